import { show, type Span } from '../../syntax/problem';
import { readIndex, type IndexClause, type IndexOption } from '../clauses/index-clause';
import { readClause } from '../clauses/read';
import { resolveExpression } from '../expressions';
import { MOST_INDEXED_FIELDS } from '../fields/expand';
import { listed } from '../lookup';
import type { IndexConstraint } from '../model';
import type { AnnotationSymbol, ConstraintSymbol, FieldSymbol, Scope, TableSymbol } from '../symbols';
import { isBareField, resolveItems, type Item } from './items';
import { checkMethod } from './methods';
import { checkDistinct, checkStored, findFields, nameOf, refuseConstraint } from './refuse';

type Kind = IndexConstraint['kind'];

export const INDEX_KINDS: ReadonlyMap<string | undefined, Kind> = new Map<string, Kind>([
  ['primaryKey', 'primary key'],
  ['unique', 'unique'],
  ['uniqueIndex', 'unique index'],
  ['index', 'index'],
  ['exclude', 'exclusion'],
]);

const FORBIDDEN_OPTIONS: Readonly<Record<Kind, readonly IndexOption[]>> = {
  'primary key': ['nulls not distinct', 'where'],
  unique: [],
  'unique index': ['deferrable'],
  index: ['deferrable'],
  exclusion: ['nulls not distinct'],
};

/** A key, a unique constraint or an index that has nothing but its fields. */
export function plainIndex(kind: Kind, fields: readonly FieldSymbol[], span: Span): ConstraintSymbol {
  return { model: { kind, items: fields.map((field) => ({ field: nameOf(field) })) }, span, fields };
}

export function statedIndex(
  scope: Scope,
  table: TableSymbol,
  annotation: AnnotationSymbol,
  stated: Kind,
): ConstraintSymbol | undefined {
  const clause = readClause(scope, annotation, readIndex, table);
  if (!clause) return undefined;
  const before = scope.problems.length;
  const items = resolveItems(scope, table, clause.items);
  const include = findFields(scope, table, clause.include ?? []);
  const where = clause.where && resolveExpression(scope, table, clause.where, 'where');
  if (!items || !include || (clause.where && !where)) return undefined;
  const { name, places, parameters, deferrable, nullsNotDistinct } = clause;
  const { span } = annotation;
  const method = clause.method ?? (stated === 'exclusion' ? 'gist' : 'btree');
  const kind = stated === 'unique' && (where || !items.every(isBareField)) ? 'unique index' : stated;
  const model: IndexConstraint = {
    kind,
    ...(name && { name: name.text }),
    items: items.map((item) => item.model),
    ...(method !== 'btree' && { method }),
    ...(include.length > 0 && { include: include.map(nameOf) }),
    ...(nullsNotDistinct && { nullsNotDistinct }),
    ...(parameters && { parameters }),
    ...(where && { where: where.sql }),
    ...(deferrable && { deferrable }),
  };
  for (const field of include) checkStored(scope, field, places.include ?? span);
  for (const [field, place] of where?.fields ?? []) checkStored(scope, field, place);
  checkOptions(scope, kind, clause);
  checkItems(scope, kind, items, include.length, span);
  if (scope.problems.length === before) checkMethod(scope, model, clause, items, span);
  if (kind === 'primary key' && scope.problems.length === before) checkIsKey(scope, table, items, span);
  if (scope.problems.length > before) return undefined;
  return {
    model,
    span: annotation.declaration,
    nameSpan: name,
    fields: items.map(({ field }) => field),
    condition: where?.tree,
    expressions: items.map(({ tree }) => tree),
  };
}

function checkOptions(scope: Scope, kind: Kind, { places, deferrable }: IndexClause): void {
  for (const option of FORBIDDEN_OPTIONS[kind]) {
    const place = places[option];
    if (!place) continue;
    if (option !== 'deferrable') {
      const noun = kind === 'exclusion' ? 'An exclusion constraint' : 'A primary key';
      refuseConstraint(scope, place, `${noun} cannot have ${show(option)}.`, 'Remove it.');
    } else if (deferrable) {
      const hint = 'Only a constraint can be deferrable: a unique@ of plain fields without "where", or an exclude@.';
      refuseConstraint(scope, place, 'An index cannot be deferrable.', hint);
    }
  }
}

function checkItems(scope: Scope, kind: Kind, items: readonly Item[], included: number, span: Span): void {
  if (items.length + included > MOST_INDEXED_FIELDS)
    return refuseConstraint(scope, span, `An index can have at most ${MOST_INDEXED_FIELDS} fields.`, 'List fewer.');
  for (const item of items) {
    const { operator, span: place } = item.clause;
    if (kind === 'exclusion' && !operator)
      refuseConstraint(scope, place, 'Each item of exclude@ needs an operator.', 'For example: RoomId with =');
    else if (kind !== 'exclusion' && operator)
      refuseConstraint(
        scope,
        place,
        'Only an item of exclude@ can have an operator.',
        'Remove "with" and the operator.',
      );
    else if (kind === 'primary key' && !isBareField(item))
      refuseConstraint(scope, place, 'A primary key can have only plain fields.', 'Use uniqueIndex@ for this.');
  }
  if (kind !== 'primary key' && kind !== 'unique') return;
  const places = items.map(({ clause }) => clause.span);
  checkDistinct(
    scope,
    items.flatMap(({ field }) => field ?? []),
    places,
  );
}

function checkIsKey(scope: Scope, { key, model, declaration }: TableSymbol, items: readonly Item[], span: Span): void {
  if (declaration.noKey || key.length === 0) return;
  if (key.length === items.length && items.every(({ field }, index) => field === key[index])) return;
  const hint = `List only those fields, or start the table with - to give it another key.`;
  refuseConstraint(scope, span, `The key of ${show(model.name)} is ${listed(key.map(nameOf))}.`, hint);
}
