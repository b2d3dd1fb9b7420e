import { BULK_DATA_HINT, LIMITS } from '../../syntax/limits';
import { error, firstOne, show } from '../../syntax/problem';
import { isList, isValue } from '../inspect';
import { listed } from '../lookup';
import type { Cell } from '../model';
import type { FieldSymbol, RecordSymbol, Scope, TableSymbol } from '../symbols';
import { LINK_HINT } from '../values/check';
import { identityOf } from '../values/compare';
import { placeOfValue } from './fit';

/** The records of a table by their values in some fields. Where a mistake hides a value, it is not `complete`. */
interface Index {
  readonly records: Map<string, RecordSymbol>;
  complete: boolean;
}

/** Checks required fields, keys, unique constraints and references. */
export function checkIntegrity(scope: Scope): void {
  const tables = scope.tables.filter(({ records }) => records.length > 0);
  if (!fitsInMemory(scope, tables)) return;
  const indexes = new Map<FieldSymbol, Index>();
  for (const table of tables) {
    for (const fields of uniqueSetsOf(table)) {
      const index = indexBy(scope, table, fields);
      if (fields.length === 1 && fields[0]) indexes.set(fields[0], index);
    }
  }
  for (const table of tables) {
    for (const field of table.fields) {
      if (field.model?.required) checkRequired(scope, field);
      if (field.target) checkTargets(scope, field, field.target, indexes.get(field.target));
    }
  }
}

function sizeOf(cell: Cell | undefined): number {
  if (typeof cell === 'string') return cell.length;
  return cell && isList(cell) ? cell.reduce((sum: number, item) => sum + sizeOf(item) + 1, 0) : 0;
}

/** Links and defaults repeat their values, so a small file can stand for a vast script. */
function fitsInMemory(scope: Scope, tables: readonly TableSymbol[]): boolean {
  let characters = 0;
  for (const table of tables) {
    const indexed = table.model.uniques.length + 1;
    for (const { cells, declaration } of table.records) {
      for (const cell of cells) characters += sizeOf(cell);
      // A place in each index counts too.
      characters += indexed * 16;
      if (characters <= LIMITS.storedCharacters) continue;
      scope.problems.push(
        error('limit', declaration.name, 'With links and defaults filled in, the records hold more than 128 MiB.', {
          hint: BULK_DATA_HINT,
        }),
      );
      return false;
    }
  }
  return true;
}

function uniqueSetsOf({ fields, fieldsByName, keyLength, model }: TableSymbol): FieldSymbol[][] {
  return [
    fields.slice(0, keyLength),
    ...fields.filter((field) => field.model?.unique).map((field) => [field]),
    ...model.uniques.map((names) => names.flatMap((name) => fieldsByName.get(name) ?? [])),
  ];
}

/** Undefined if the cell can equal no other: NULL never does, and what raw SQL gives is not known. */
function cellIdentity(cell: Cell | undefined, { model }: FieldSymbol): string | undefined {
  if (!model || cell === undefined || cell === null) return undefined;
  if (isValue(cell)) return identityOf(cell, model.type);
  return model.default?.kind === 'now' ? 'now' : undefined;
}

function indexBy(scope: Scope, table: TableSymbol, fields: readonly FieldSymbol[]): Index {
  const index: Index = { records: new Map(), complete: true };
  const [leading] = fields;
  if (!leading) return index;
  for (const record of table.records) {
    const parts = fields.map((field) => cellIdentity(record.cells[field.index], field));
    if (record.cells[leading.index] === undefined) index.complete = false;
    if (parts.includes(undefined)) continue;
    const identity = parts.length === 1 ? (parts[0] ?? '') : JSON.stringify(parts);
    const first = index.records.get(identity);
    if (first) reportRepeat(scope, record, first, leading, fields);
    else index.records.set(identity, record);
  }
  return index;
}

function reportRepeat(
  scope: Scope,
  record: RecordSymbol,
  first: RecordSymbol,
  leading: FieldSymbol,
  fields: readonly FieldSymbol[],
): void {
  const isKey =
    fields.length === leading.owner.keyLength && fields.every((field, position) => field.index === position);
  const names = listed(fields.map(({ name }) => name ?? ''));
  scope.problems.push(
    error(
      isKey ? 'duplicate-key' : 'not-unique',
      placeOfValue(record, leading),
      `Another record of ${show(leading.owner.model.name)} has the same ${names}.`,
      {
        hint: isKey
          ? 'Each record needs a key of its own.'
          : 'No two records may share this: it is declared unique, or a reference points to it.',
        related: firstOne(placeOfValue(first, leading)),
      },
    ),
  );
}

function checkRequired(scope: Scope, field: FieldSymbol): void {
  for (const record of field.owner.records) {
    if (record.cells[field.index] !== null) continue;
    const message = `This record gives no value for ${show(field.name ?? '')}, which is ${field.index < field.owner.keyLength ? 'its key' : 'required'}.`;
    scope.problems.push(
      error('missing-value', placeOfValue(record, field), message, {
        hint: 'Give it one, or give the field a default.',
      }),
    );
    // One such error a record is enough, and keeps their number within that of the lines.
    record.cells.forEach((cell, index) => {
      if (cell === null && field.owner.fields[index]?.model?.required) record.cells[index] = undefined;
    });
  }
}

function checkTargets(scope: Scope, field: FieldSymbol, target: FieldSymbol, index: Index | undefined): void {
  const hasDoubts = index ? !index.complete : target.owner.records.length > 0;
  if (hasDoubts || scope.spoiledNames.has(target.owner.model.name)) return;
  for (const record of field.owner.records) {
    const cell = record.cells[field.index];
    const identity = cellIdentity(cell, field);
    if (identity === undefined || index?.records.has(identity)) continue;
    const isCapture = typeof cell === 'string' && scope.captures.has(cell);
    scope.problems.push(
      error(
        'unknown-record',
        placeOfValue(record, field),
        `No record of ${show(target.owner.model.name)} has the ${show(target.name ?? '')} ${show(identity)}.`,
        {
          hint: isCapture ? LINK_HINT : 'Add that record to this file, or link to a captured one with [name].',
        },
      ),
    );
  }
}
