import type { Report } from '../../emit/target';
import { isValue } from '../../schema/inspect';
import type { Cell, Table } from '../../schema/model';
import type { Analysis } from '../../schema/resolve';
import { show } from '../../syntax/problem';
import { renameIn } from '../changes/columns';
import type { Changes, TableChange } from '../changes/schema';
import type { Both } from '../match/pairs';

/** Notes, once a table, that its records differ: the migration leaves them alone. */
export function reportRecords({ tables, addedTables }: Changes, analyses: Both<Analysis>, report: Report): void {
  const note = (table: Table, record: number): void =>
    report.warning(
      'records-not-migrated',
      record < table.records.length ? { table, record } : table,
      `The records of ${show(table.name)} have changed, and a migration leaves records out.`,
      'If the database should follow, add the INSERT, UPDATE or DELETE yourself.',
    );
  for (const { table } of addedTables) if (table.records.length > 0) note(table, 0);
  for (const change of tables) {
    const record = firstChanged(change, analyses);
    if (record !== undefined) note(change.new.table, record);
  }
}

/** A record has changed if both its text and its values have: the schema alone can change either one. */
function firstChanged(change: TableChange, analyses: Both<Analysis>): number | undefined {
  const [old, table] = [change.old.table, change.new.table];
  const [oldTexts, texts] = [textsOf(old, analyses.old), textsOf(table, analyses.new)];
  const shared = Math.min(old.records.length, table.records.length);
  const columns = new Map(change.columns.map((column) => [column.new, column]));
  const oldPlaces = new Map(old.fields.map((field, place) => [field, place]));
  const differs = (record: number): boolean =>
    table.fields.some((field, place) => {
      const cell = table.records[record]?.[place] ?? null;
      const column = columns.get(field);
      if (!column)
        return (
          isValue(cell) &&
          !field.generated &&
          !isSame(cell, field.default?.kind === 'value' ? field.default.value : null)
        );
      const before = old.records[record]?.[oldPlaces.get(column.old) ?? -1] ?? null;
      return !isSame(column.renamedValues && isValue(before) ? renameIn(before, column.renamedValues) : before, cell);
    });
  for (let record = 0; record < shared; record++)
    if (oldTexts[record] !== texts[record] && differs(record)) return record;
  return old.records.length === table.records.length ? undefined : shared;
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
