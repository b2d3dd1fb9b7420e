import { SyncedTables } from '../../catalog/synced';
import type { Report } from '../../emit/target';
import { isList, isValue } from '../../schema/inspect';
import type { Cell, Scalar, Table, Value } from '../../schema/model';
import type { Analysis } from '../../schema/resolve';
import { show } from '../../syntax/problem';
import type { Changes } from '../changes/model';
import { mapBoth, type Both } from '../pairs';
import { declarationOf } from './catalogs';
import type { SchemaMatch } from './model';

/** Notes, once a table, that its records differ: the migration leaves them alone. */
export function reportRecords(match: SchemaMatch, analyses: Both<Analysis>, report: Report): void {
  const note = (table: Table, record: number): void =>
    report.warning(
      'records-not-migrated',
      record < table.records.length ? { table, record } : table,
      `The records of ${show(table.name)} have changed, and a migration leaves records out.`,
      'To update the database too, use sync@, or add the INSERT, UPDATE or DELETE yourself.',
    );
  const tables = match.schemas.new.tables.filter(({ sync }) => !sync);
  for (const table of match.tables.added(tables)) if (table.records.length > 0) note(table, 0);
  for (const pair of match.tables.among(tables)) {
    const record = firstChanged(pair, match, analyses);
    if (record !== undefined) note(pair.new, record);
  }
}

/** A record has changed if both its text and its values have: the schema alone can change either one. */
function firstChanged(
  { old, new: table }: Both<Table>,
  match: SchemaMatch,
  analyses: Both<Analysis>,
): number | undefined {
  const [oldTexts, texts] = [textsOf(old, analyses.old), textsOf(table, analyses.new)];
  const shared = Math.min(old.records.length, table.records.length);
  const oldPlaces = new Map(old.fields.map((field, place) => [field, place]));
  const differs = (record: number): boolean =>
    table.fields.some((field, place) => {
      const cell = table.records[record]?.[place] ?? null;
      const was = match.fields.oldOf(field);
      if (!was)
        return (
          isValue(cell) &&
          !field.generated &&
          !isSame(cell, field.default?.kind === 'value' ? field.default.value : null)
        );
      const before = old.records[record]?.[oldPlaces.get(was) ?? -1] ?? null;
      const enumeration = match.lookups.old.enumOf(was);
      const values = enumeration && match.values.get(enumeration);
      return !isSame(values && isValue(before) ? renameIn(before, values) : before, cell);
    });
  for (let record = 0; record < shared; record++)
    if (oldTexts[record] !== texts[record] && differs(record)) return record;
  return old.records.length === table.records.length ? undefined : shared;
}

function renameIn(value: Value, renamed: ReadonlyMap<string, string>): Value {
  const rename = (item: Scalar): Scalar => renamed.get(String(item)) ?? item;
  return isList(value) ? value.map(rename) : rename(value);
}

function isSame(a: Cell, b: Cell): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

/** What follows the table's name in each of its records. */
function textsOf({ name }: Table, { scope }: Analysis): string[] {
  const symbol = scope.types.get(name);
  if (symbol?.kind !== 'table') return [];
  return symbol.records.map(({ declaration }) => scope.text.slice(declaration.name.end, declaration.end));
}

/** Without a database to read, it is not known which rows a table has when it is first synced. */
export function reportFirstSyncs({ catalogs, tables }: Changes, report: Report): void {
  const synced = mapBoth(catalogs, (catalog) => new SyncedTables(catalog));
  for (const { old, new: table } of tables.kept) {
    const owner = declarationOf(table);
    if (owner && synced.new.named(table) && synced.old.named(old)?.source !== 'records')
      report.warning(
        'records-not-migrated',
        { owner, annotation: 'sync' },
        `${show(owner.name)} is synced from now on. Its records are inserted or updated, but rows without a record are kept.`,
        'If a database has such rows, delete them or add their records. cts diff with its url shows them.',
      );
  }
}
