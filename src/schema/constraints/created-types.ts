import type { Node } from 'libpg-query';
import { nameKey, PUBLIC } from '../../sql/names';
import { allOf, as, objectsIn, strings } from '../../sql/nodes';
import { error, show, type Span } from '../../syntax/problem';
import { spellValue } from '../../syntax/quoting';
import { evaluatorOf } from '../expressions/evaluate';
import { isList, isValue } from '../inspect';
import { listed } from '../lookup';
import type { Cell, FieldType } from '../model';
import { placeOfValue } from '../records/fit';
import type { FieldSymbol, Scope, StatementSymbol, TableSymbol } from '../symbols';
import { isBuiltIn, readSqlType } from '../types/sql-type';

// Checks values against the enums and the domains that SQL lines create.

/** Null for a type that another statement alters. */
const definitionsIn = new WeakMap<Scope, ReadonlyMap<string, StatementSymbol | null>>();

/** The statements that create the type and, if it is a domain, those under it. */
function definitionsOf(scope: Scope, type: FieldType): StatementSymbol[] {
  if (type.kind !== 'native' || scope.statements.length === 0) return [];
  const { schema = PUBLIC, name, array } = readSqlType(type.name);
  if (array || isBuiltIn(readSqlType(type.name))) return [];
  let definitions = definitionsIn.get(scope);
  if (!definitions) {
    const found = new Map<string, StatementSymbol | null>();
    for (const statement of scope.statements) {
      const { action, address } = statement;
      if (action === 'finish' || (address?.kind !== 'TYPE' && address?.kind !== 'DOMAIN')) continue;
      found.set(nameKey(address), action === 'alter' || found.has(nameKey(address)) ? null : statement);
    }
    definitionsIn.set(scope, (definitions = found));
  }
  const own = definitions.get(nameKey({ schema, name }));
  return own ? [own, ...(type.base ? definitionsOf(scope, type.base) : [])] : [];
}

/** The values of a type that is an SQL line's enum, or a domain over one. */
function labelsOf(definitions: readonly StatementSymbol[]): ReadonlySet<string> | undefined {
  const created = as('CreateEnumStmt', definitions.at(-1)?.node);
  return created && new Set(strings(created.vals));
}

function checkLabels(scope: Scope, field: FieldSymbol, labels: ReadonlySet<string>, cell: Cell, at: () => Span): void {
  if (!isValue(cell)) return;
  const wrong = (isList(cell) ? cell : [cell]).map(String).find((item) => !labels.has(item));
  if (wrong === undefined) return;
  const candidates = (): Iterable<string> => labels;
  scope.problems.push(
    error('unknown-value', at(), `Field ${show(field.name ?? '')}: its enum has no value ${show(wrong)}.`, {
      hint: `Its values are ${listed(labels)}.`,
      ...(!isList(cell) && { misspelt: { word: wrong, candidates, spell: spellValue, keepsHint: true } }),
    }),
  );
}

export function checkDefaultOfCreatedType(scope: Scope, field: FieldSymbol): void {
  const { model, node } = field;
  if (model?.default?.kind !== 'value') return;
  const labels = labelsOf(definitionsOf(scope, model.type));
  if (labels) checkLabels(scope, field, labels, model.default.value, () => node.default ?? node);
}

export function checkCreatedTypes(scope: Scope, { fields, records }: TableSymbol): void {
  for (const field of fields) {
    const { model, index } = field;
    if (!model) continue;
    const definitions = definitionsOf(scope, model.type);
    const labels = labelsOf(definitions);
    // A wrong default has its own error.
    const byDefault = model.default?.kind === 'value' ? model.default.value : null;
    for (const record of labels ? records : []) {
      const cell = record.cells[index] ?? null;
      if (labels && cell !== byDefault) checkLabels(scope, field, labels, cell, () => placeOfValue(record, field));
    }
    if (!model.array) for (const definition of definitions) checkDomain(scope, field, definition);
  }
}

function checkDomain(scope: Scope, field: FieldSymbol, { node, span, address }: StatementSymbol): void {
  const roots = allOf('Constraint', as('CreateDomainStmt', node)?.constraints).flatMap(({ contype, raw_expr: root }) =>
    contype === 'CONSTR_CHECK' && root ? [root] : [],
  );
  if (roots.length === 0) return;
  const root: Node = { BoolExpr: { boolop: 'AND_EXPR', args: roots } };
  // The only column that it can name is VALUE.
  const columns = new Map(allOf('ColumnRef', objectsIn(root) as Node[]).map((column) => [column, field]));
  const evaluate = evaluatorOf(scope, { root, columns, types: new Map() });
  const message = `Field ${show(field.name ?? '')}: this value breaks a check of the domain ${show(address?.name ?? '')}.`;
  const details = { hint: 'Change the value, or loosen the check.', related: { span, message: 'The domain is here.' } };
  for (const record of field.owner.records)
    if (evaluate(record.cells) === false)
      scope.problems.push(error('constraint', placeOfValue(record, field), message, details));
}
