import { error, show, type Span } from '../../syntax/problem';
import { flagOf } from '../annotations/arguments';
import { listed } from '../lookup';
import type { IndexConstraint } from '../model';
import { isUniqueInSql } from '../sql-lines/provided';
import {
  knownAnnotation,
  placeOf,
  type ConstraintSymbol,
  type FieldSymbol,
  type Scope,
  type TableSymbol,
} from '../symbols';
import { plainIndex } from './indexes';
import { nameOf, refuseConstraint } from './refuse';

type Fields = readonly (FieldSymbol | undefined)[];

/** A field's reference, or a `foreignKey@`. */
export interface Referral {
  readonly fields: readonly FieldSymbol[];
  readonly targets: readonly FieldSymbol[];
  readonly span: Span;
  readonly isStated: boolean;
}

export function referralsOf({ references, constraints }: TableSymbol): Referral[] {
  const own = references.flatMap((field) =>
    field.model?.reference && field.target
      ? { fields: [field], targets: [field.target], span: placeOf(field), isStated: false }
      : [],
  );
  const stated = constraints.flatMap(({ fields, targets, span }) =>
    targets ? { fields: fields.filter((field) => field !== undefined), targets, span, isStated: true } : [],
  );
  return [...own, ...stated];
}

const isSameSet = (a: Fields, b: Fields): boolean =>
  a.length === b.length && a.every((field) => b.includes(field)) && b.every((field) => a.includes(field));

export function isIndex(symbol: ConstraintSymbol): symbol is ConstraintSymbol & { readonly model: IndexConstraint } {
  return 'items' in symbol.model;
}

export function isUnique({ kind }: ConstraintSymbol['model']): boolean {
  return kind === 'primary key' || kind === 'unique' || kind === 'unique index';
}

/** The constraint of each `^`, unless the key or a `unique@` is that already. */
export function markedUniques(table: TableSymbol, others: readonly ConstraintSymbol[]): ConstraintSymbol[] {
  const isServed = (field: FieldSymbol): boolean =>
    others.some(({ model, fields }) => isUnique(model) && model.kind !== 'unique index' && isSameSet(fields, [field]));
  return table.fields
    .filter((field) => field.isMarkedUnique && !isServed(field))
    .map((field) => plainIndex('unique', [field], placeOf(field)));
}

/** The unique constraint that a foreign key needs of its target, if the target lacks it. */
export function uniqueFor(scope: Scope, { targets, span, isStated }: Referral): ConstraintSymbol | undefined {
  const table = targets[0]?.owner;
  if (!targets[0] || !table || table.lostConstraint) return undefined;
  const serving = table.constraints
    .filter(isIndex)
    .filter(({ model, fields }) => isUnique(model) && !model.where && isSameSet(fields, targets));
  if (serving.some(({ model }) => !model.deferrable) || isUniqueInSql(scope, table, targets)) return undefined;
  const names = listed(targets.map(nameOf));
  const owner = show(table.model.name);
  if (serving.length > 0) {
    const message = `The constraint that makes ${names} unique in ${owner} is deferrable, so a foreign key cannot refer to it.`;
    return refuseConstraint(scope, span, message, 'Remove "deferrable" there, or add a uniqueIndex@ beside it.');
  }
  if (table.key.length === 0) {
    const message = `${owner} has no key, so only its unique fields can be referred to.`;
    return void scope.problems.push(error('keyless-reference', span, message, { hint: `Make ${names} unique.` }));
  }
  if (!isStated && table.key.includes(targets[0])) {
    const message = `${names} is only a part of the key of ${owner}, so it does not name one record.`;
    const hint = 'Mark it ^ if it is unique by itself, or refer to the whole key with foreignKey@.';
    return void scope.problems.push(error('compound-key-reference', span, message, { hint }));
  }
  return plainIndex('unique', targets, span);
}

/** An index for each foreign key whose fields no other index starts with. */
export function impliedIndexes(scope: Scope, table: TableSymbol, referrals: readonly Referral[]): ConstraintSymbol[] {
  if (!scope.schema.indexesReferences || table.model.external) return [];
  const wanted = referrals.filter(({ fields }) => fields.every((field) => indexFlagOf(scope, field) !== false));
  const existing = table.constraints
    .filter(isIndex)
    .filter(({ model }) => !model.where && !model.method)
    .map(({ fields }) => fields);
  const needed = new Set<Referral>();
  for (const referral of wanted.toSorted((a, b) => b.fields.length - a.fields.length)) {
    const { fields } = referral;
    if (existing.some((items) => isSameSet(items.slice(0, fields.length), fields))) continue;
    existing.push(fields);
    needed.add(referral);
  }
  return wanted.filter((referral) => needed.has(referral)).map(({ fields, span }) => plainIndex('index', fields, span));
}

export function indexFlagOf(scope: Scope, field: FieldSymbol): boolean | undefined {
  const annotation = knownAnnotation(field, 'index');
  return annotation && flagOf(scope, annotation);
}
