import { BULK_DATA_HINT, LIMITS } from '../../syntax/limits';
import { error, show } from '../../syntax/problem';
import { isIndex, isUnique } from '../constraints/implied';
import { checkRecordsAgainstSql } from '../constraints/records';
import { isList, isValue } from '../inspect';
import { listed } from '../lookup';
import type { Cell } from '../model';
import type { FieldSymbol, Scope, TableSymbol } from '../symbols';
import { behaviourOf } from '../types/sql-type';
import { ignoresCase } from '../types/traits';
import { LINK_HINT } from '../values/check';
import { placeOfValue } from './fit';
import { identitiesIn, identityIn, Indexes, type TableIndexes, type UniqueSet } from './indexes';

/** What is known of a table whose records have passed all checks that need no other table. */
export interface Passed {
  readonly characters: number;
  readonly indexes: TableIndexes;
}

export interface Integrity {
  readonly passed: ReadonlyMap<TableSymbol, Passed>;
  /** The tables in which a wrong cell has been cleared. */
  readonly cleared: ReadonlySet<TableSymbol>;
}

/** Checks required fields, keys, constraints and references. Of the tables that are `known` to pass, only references. */
export function checkIntegrity(scope: Scope, known: ReadonlyMap<TableSymbol, Passed>): Integrity {
  const result = { passed: new Map<TableSymbol, Passed>(), cleared: new Set<TableSymbol>() };
  const tables = scope.tables.filter(({ records }) => records.length > 0);
  const sizes = measure(scope, tables, known);
  if (!sizes) return result;
  const indexes = new Indexes(scope);
  const failed = new Set<TableSymbol>();
  const checkAlone = (table: TableSymbol, check: () => void): void => {
    const before = scope.problems.length;
    if (!known.has(table)) check();
    if (scope.problems.length > before) failed.add(table);
  };
  for (const [table, passed] of known) indexes.adopt(table, passed.indexes);
  for (const table of tables) for (const set of uniqueSetsOf(table)) checkAlone(table, () => indexes.checkUnique(set));
  for (const table of tables) {
    for (const field of table.fields) {
      if (isRequired(field)) checkAlone(table, () => checkRequired(scope, field, result.cleared));
      if (field.target) checkTargets(scope, indexes, [field], [field.target]);
    }
    // A broken statement may have defined an operator or an enum value that decides the result.
    if (!scope.lostStatement) checkAlone(table, () => checkRecordsAgainstSql(scope, table));
    for (const { model, fields, targets } of table.constraints) {
      // The script adds one that is not valid after the records, which need not meet it.
      if (model.kind !== 'foreign key' || model.notValid || !targets) continue;
      const own = fields.filter((field) => field !== undefined);
      checkTargets(scope, indexes, own, targets);
      if (model.matchFull) checkAlone(table, () => checkAllOrNone(scope, table, own));
    }
  }
  for (const [table, characters] of sizes)
    if (!failed.has(table) && (known.has(table) || !scope.lostStatement))
      result.passed.set(table, { characters, indexes: indexes.of(table) });
  return result;
}

function sizeOf(cell: Cell | undefined): number {
  if (typeof cell === 'string') return cell.length;
  return cell && isList(cell) ? cell.reduce((sum: number, item) => sum + sizeOf(item) + 1, 0) : 0;
}

/**
 * The characters in each table's records, or undefined if they are too many. Links and defaults repeat their values,
 * so a small file can give a very large script.
 */
function measure(
  scope: Scope,
  tables: readonly TableSymbol[],
  known: ReadonlyMap<TableSymbol, Passed>,
): Map<TableSymbol, number> | undefined {
  const sizes = new Map<TableSymbol, number>();
  let room: number = LIMITS.storedCharacters;
  for (const table of tables) {
    const earlier = known.get(table)?.characters;
    const size = earlier !== undefined && earlier <= room ? earlier : measureTable(scope, table, room);
    if (size === undefined) return undefined;
    sizes.set(table, size);
    room -= size;
  }
  return sizes;
}

function measureTable(scope: Scope, table: TableSymbol, room: number): number | undefined {
  const indexed = Math.max(table.model.uniques.length + 1, table.constraints.length);
  let characters = 0;
  for (const { cells, declaration } of table.records) {
    for (const cell of cells) characters += sizeOf(cell);
    // A place in each index counts too.
    characters += indexed * 16;
    if (characters <= room) continue;
    const message = 'With links and defaults filled in, the records hold more than 128 MiB.';
    return void scope.problems.push(error('limit', declaration.name, message, { hint: BULK_DATA_HINT }));
  }
  return characters;
}

/** Whether no two rows can have the same values in these fields. */
export function isUniqueTogether(table: TableSymbol, fields: readonly FieldSymbol[]): boolean {
  return uniqueSetsOf(table).some(
    (set) => set.fields.length > 0 && set.fields.every((field) => fields.includes(field)),
  );
}

function uniqueSetsOf({ fields, fieldsByName, key, model, constraints }: TableSymbol): UniqueSet[] {
  if (!model.constraints) {
    return [
      key,
      ...fields.filter((field) => field.model?.unique).map((field) => [field]),
      ...model.uniques.map((names) => names.flatMap((name) => fieldsByName.get(name) ?? [])),
    ].map((set) => ({ fields: set }));
  }
  return constraints.filter(isIndex).flatMap(({ model: index, fields: set }) => {
    const excludesEquals = index.kind === 'exclusion' && index.items.every(({ operator }) => operator === '=');
    const isPlain = set.every((field) => field !== undefined) && !index.where;
    return isPlain && (isUnique(index) || excludesEquals)
      ? { fields: set, nullsNotDistinct: index.nullsNotDistinct }
      : [];
  });
}

function isRequired({ model, domain }: FieldSymbol): boolean {
  return model?.required === true || domain?.notNull === true;
}

function checkRequired(scope: Scope, field: FieldSymbol, cleared: Set<TableSymbol>): void {
  for (const record of field.owner.records) {
    if (record.cells[field.index] !== null) continue;
    const message = `This record gives no value for ${show(field.name ?? '')}, which is ${field.owner.key.includes(field) ? 'its key' : 'required'}.`;
    scope.problems.push(
      error('missing-value', placeOfValue(record, field), message, {
        hint: 'Give it one, or give the field a default.',
      }),
    );
    cleared.add(field.owner);
    // One such error a record is enough, and keeps their number within that of the lines.
    record.cells.forEach((cell, index) => {
      const other = field.owner.fields[index];
      if (cell === null && other && isRequired(other)) record.cells[index] = undefined;
    });
  }
}

function checkTargets(
  scope: Scope,
  indexes: Indexes,
  fields: readonly FieldSymbol[],
  targets: readonly FieldSymbol[],
): void {
  const [leading] = fields;
  const table = targets[0]?.owner;
  if (!leading || !table || table.model.external || scope.brokenNames.has(table.model.name)) return;
  const index = indexes.by(targets);
  if (!index.complete || !fields.every((field, position) => spellsValuesAlike(field, targets[position]))) return;
  for (const record of leading.owner.records) {
    const identity = identityIn(record, fields);
    if (identity === undefined || index.records.has(identity)) continue;
    const parts = identitiesIn(record, fields) ?? [];
    const cell = record.cells[leading.index];
    const isCapture = typeof cell === 'string' && scope.captures.has(cell);
    const wanted = targets.map(({ name }, position) => `${show(name ?? '')} ${show(parts[position] ?? '')}`);
    scope.problems.push(
      error(
        'unknown-record',
        placeOfValue(record, leading),
        `No record of ${show(table.model.name)} has the ${wanted.join(' and the ')}.`,
        {
          hint: isCapture ? LINK_HINT : 'Add that record to this file, or link to a captured one with [name].',
        },
      ),
    );
  }
}

/** A date may refer to a timestamp, and only Postgres compares those. */
function spellsValuesAlike({ model }: FieldSymbol, target: FieldSymbol | undefined): boolean {
  if (!model || !target?.model) return false;
  const [own, other] = [model.type, target.model.type];
  return behaviourOf(own).kind === behaviourOf(other).kind && ignoresCase(own) === ignoresCase(other);
}

function checkAllOrNone(scope: Scope, table: TableSymbol, fields: readonly FieldSymbol[]): void {
  for (const record of table.records) {
    const missing = fields.find(({ index }) => record.cells[index] === null);
    if (!missing || !fields.some(({ index }) => isValue(record.cells[index] ?? null))) continue;
    const message = `With "match full", ${listed(fields.map(({ name }) => name ?? ''))} are all given or all left out.`;
    const hint = `Give ${show(missing.name ?? '')} a value.`;
    scope.problems.push(error('missing-value', placeOfValue(record, missing), message, { hint }));
  }
}
