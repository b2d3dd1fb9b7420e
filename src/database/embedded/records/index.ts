import { reportInto } from '../../../emit/compile';
import type { Table } from '../../../schema/model';
import type { Analysis } from '../../../schema/resolve';
import type { Problem } from '../../../syntax/problem';
import { rollBack, type Connection, type Row } from '../../connection';
import { describeError, StatementError } from '../../errors';
import { isGenerated, Keys } from './keys';
import { Ledger, type Cells, type Entry, type Page } from './ledger';
import { placeRecords, placesOf, type Placement } from './place';
import { insert, update, withoutTriggers } from './queries';

export interface RecordCounts {
  readonly added: number;
  readonly changed: number;
}

interface Placed {
  readonly page: Page;
  readonly index: number;
  readonly cells: Cells;
  readonly placement: Placement;
}

type Warn = (record: Placed, message: string) => void;

const HINT = 'cts dev --reset makes the database again from the schema, without the rows that were added since.';

/**
 * Gives a database the records that it has not had yet, and the edits to those that it has. It deletes no row, and
 * replaces no value that the application wrote. `isSeeded` says that the migration has just loaded them all.
 */
export async function addRecords(
  connection: Connection,
  analysis: Analysis,
  isSeeded: boolean,
): Promise<RecordCounts & { readonly problems: Problem[] }> {
  const problems: Problem[] = [];
  const report = reportInto(problems, analysis);
  const warn: Warn = ({ page, index }, message) =>
    report.warning('records-not-migrated', { table: page.table, record: index }, message, HINT);
  await connection.run('BEGIN');
  try {
    const ledger = await Ledger.read(connection, analysis.schema.tables);
    const keys = new Keys(analysis);
    const records = await placeAll(connection, ledger.pages, keys, isSeeded);
    for (const record of records.filter(({ placement }) => placement.kind === 'taken'))
      warn(
        record,
        'The database has a row with the same key or unique value. That row is kept, and is used for this record.',
      );
    const fresh = records.filter(({ placement }) => placement.kind === 'new');
    const edited = records.filter((record) => editedFields(record, keys).length > 0);
    let [failed, changed] = [new Set<Placed>(), 0];
    if (fresh.length + edited.length > 0)
      await withoutTriggers(connection, async () => {
        failed = await insertAll(connection, fresh, warn);
        for (const record of edited) if (await edit(connection, record, keys, warn)) changed++;
      });
    const given = records.filter((record) => !failed.has(record));
    await ledger.write(ledger.pages.map((page) => ({ ...page, entries: entriesOf(page, given, keys) })));
    await connection.run('COMMIT');
    return { added: isSeeded ? records.length : fresh.length - failed.size, changed, problems };
  } catch (failure) {
    await rollBack(connection);
    throw failure;
  }
}

/** Parents come first, since a link is compared by the real key that it leads to. */
async function placeAll(
  connection: Connection,
  pages: readonly Page[],
  keys: Keys,
  isSeeded: boolean,
): Promise<Placed[]> {
  const waiting = new Map(pages.map((page) => [page.table, page]));
  const placed = new Set<Table>();
  const placements = new Map<Page, Placement[]>();
  const visit = async (table: Table): Promise<void> => {
    const page = waiting.get(table);
    if (!page) return;
    waiting.delete(table);
    for (const parent of keys.parentsOf(table)) await visit(parent);
    placements.set(page, isSeeded && !table.sync ? [] : await placeRecords(connection, page, keys, placed));
    placed.add(table);
  };
  for (const { table } of pages) await visit(table);
  return [...placements].flatMap(([page, found]) =>
    keys
      .cellsOf(page.table)
      .map((cells, index) => ({ page, index, cells, placement: found[index] ?? { kind: 'present' } })),
  );
}

/** Gives the records that the database refuses. They are tried again at the next save. */
async function insertAll(connection: Connection, records: readonly Placed[], warn: Warn): Promise<Set<Placed>> {
  const left = new Set(records);
  if (left.size === 0) return left;
  // In one statement, records may link to each other in any order.
  const inserts = [...new Set(records.map(({ page }) => page))].map((page, number) => {
    const rows = records.filter((record) => record.page === page).map(({ cells }) => cells);
    return `i${number} AS (${insert(page, rows)})`;
  });
  if (Array.isArray(await attempt(connection, `WITH ${inserts.join()} SELECT`))) return new Set();
  const failures = new Map<Placed, StatementError>();
  for (let before = Infinity; left.size < before;) {
    before = left.size;
    for (const record of left) {
      const result = await attempt(connection, insert(record.page, [record.cells]));
      if (Array.isArray(result)) left.delete(record);
      else failures.set(record, result);
    }
  }
  for (const [record, failure] of failures)
    if (left.has(record)) warn(record, `This record was not added. ${describeError(failure)}`);
  return left;
}

function editedFields({ page, cells, placement }: Placed, keys: Keys): number[] {
  if (placement.kind !== 'known') return [];
  const old = placement.entry.cells;
  return page.table.fields.flatMap((field, at) =>
    isGenerated(field) || cells[at] === (old[at] ?? keys.blanksOf(page.table)[at]) ? [] : at,
  );
}

/** Gives whether it changed the row. */
async function edit(connection: Connection, record: Placed, keys: Keys, warn: Warn): Promise<boolean> {
  const { page, cells, placement } = record;
  if (placement.kind !== 'known') return false;
  const key = placesOf(page.table, page.table.key);
  const blanks = keys.blanksOf(page.table);
  const old = placement.entry.cells.map((cell, at) => cell ?? (key.includes(at) ? cells[at] : blanks[at]));
  let isChanged = false;
  for (const at of editedFields(record, keys)) {
    const canFind = key.length > 0 && [at, ...key].every((field) => old[field] !== 'DEFAULT');
    const result = canFind ? await attempt(connection, update(page, key, old, at, cells[at] ?? 'NULL')) : [];
    const name = page.table.fields[at]?.name;
    if (!Array.isArray(result)) warn(record, `The row did not get this record's ${name}. ${describeError(result)}`);
    else if (result.length > 0) [isChanged, old[at]] = [true, cells[at]];
    else if (placement.entry.cells[at] !== undefined)
      warn(record, `The row did not get this record's ${name}, since the application may have changed or deleted it.`);
  }
  return isChanged;
}

function entriesOf(page: Page, records: readonly Placed[], keys: Keys): Entry[] {
  const own = records.filter((record) => record.page === page);
  const matched = new Set(own.map(({ placement }) => placement.kind === 'known' && placement.entry));
  const blanks = keys.blanksOf(page.table);
  const gone = page.table.sync ? [] : page.entries.filter((entry) => !matched.has(entry));
  return [
    ...own.map(({ cells }) => ({ cells, isGone: false })),
    ...gone.map(({ cells }) => ({ cells: cells.map((cell, at) => cell ?? blanks[at]), isGone: true })),
  ];
}

async function attempt(connection: Connection, sql: string): Promise<Row[] | StatementError> {
  try {
    return (await connection.run(`SAVEPOINT record; ${sql}; RELEASE record`))[1] ?? [];
  } catch (failure) {
    if (!(failure instanceof StatementError)) throw failure;
    await connection.run('ROLLBACK TO record; RELEASE record');
    return failure;
  }
}
