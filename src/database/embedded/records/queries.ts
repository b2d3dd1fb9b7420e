import { randomUUID } from 'node:crypto';
import { quoteName, quoteQualifiedAsText, quoteText } from '../../../sql/quote';
import { qualifiedName } from '../../../catalog/lower/context';
import type { Connection } from '../../connection';
import type { Cells, Page } from './ledger';

const columnOf = ({ columns }: Page, field: number): string => quoteName(columns[field]?.name ?? '');
const typed = ({ columns }: Page, field: number, cell = 'NULL'): string => `CAST(${cell} AS ${columns[field]?.type})`;

/** Not every type has `=`. */
const sameText = (a: string, b: string): string => `${a}::text IS NOT DISTINCT FROM ${b}::text`;

/**
 * Looks for the rows that equal some records in the `unique` fields, and in the `others` too.
 * For each record that has one, it gives that row's cells of the `wanted` fields.
 */
export async function findRows(
  connection: Connection,
  page: Page,
  records: ReadonlyMap<number, Cells>,
  fields: {
    readonly unique: readonly number[];
    readonly others?: readonly number[];
    readonly wanted: readonly number[];
  },
): Promise<Map<number, Cells>> {
  if (records.size === 0) return new Map();
  const { unique, others = [], wanted } = fields;
  const all = [...unique, ...others];
  const values = [...records].map(([n, cells]) => `(${[n, ...all.map((at) => typed(page, at, cells[at]))].join()})`);
  const conditions = all.map((at, place) => {
    const [theirs, ours] = [`t.${columnOf(page, at)}`, `v.c${place}`];
    return place < unique.length ? `${theirs} = ${ours}` : sameText(theirs, ours);
  });
  const rows = await connection.query(
    `SELECT ${['v.n', ...wanted.map((at) => `t.${columnOf(page, at)}::text AS c${at}`)].join()}
    FROM (VALUES ${values.join()}) v (${['n', ...all.map((_, place) => `c${place}`)].join()})
    JOIN ${page.name} t ON ${conditions.join(' AND ')}`,
  );
  const cellOf = (text: string | null | undefined): string | undefined => (text ? quoteText(text) : undefined);
  return new Map(rows.map((row) => [Number(row['n']), page.columns.map((_, at) => cellOf(row[`c${at}`]))]));
}

const sequenceOf = ({ table, columns }: Page, field: number): string =>
  `pg_get_serial_sequence(${quoteQualifiedAsText(qualifiedName(table))}, ${quoteText(columns[field]?.name ?? '')})::regclass`;

/** Moves a field's sequence past these values, and never back. */
export async function reserve(connection: Connection, page: Page, field: number, cells: Cells): Promise<void> {
  if (page.columns[field]?.type === 'uuid' || cells.length === 0) return;
  await connection.query(
    `SELECT setval(seqrelid, v) FROM (
      SELECT seqrelid, v FROM pg_sequence, unnest(ARRAY[${cells.join()}]::bigint[]) v
      WHERE seqrelid = ${sequenceOf(page, field)} AND v BETWEEN seqmin AND seqmax AND sign(seqincrement::numeric) *
        (v - coalesce(pg_sequence_last_value(seqrelid), seqstart::numeric - seqincrement)) > 0
      ORDER BY v * sign(seqincrement::numeric) DESC LIMIT 1) furthest`,
  );
}

/** A value that the database would give a new row. */
export async function generate(connection: Connection, page: Page, field: number): Promise<string> {
  if (page.columns[field]?.type === 'uuid') return quoteText(randomUUID());
  const [row] = await connection.query(`SELECT nextval(${sequenceOf(page, field)}) AS value`);
  return quoteText(row?.['value'] ?? '');
}

export function insert(page: Page, records: readonly Cells[]): string {
  const columns = page.columns.map((_, field) => columnOf(page, field));
  const values = records.map((cells) => `(${cells.join()})`);
  return `INSERT INTO ${page.name} (${columns.join()}) OVERRIDING SYSTEM VALUE VALUES ${values.join()}`;
}

/** Sets one field of the row that `old` stands for, unless the application has changed it. It returns the row if it did. */
export function update(page: Page, key: readonly number[], old: Cells, field: number, cell: string): string {
  const conditions = [
    ...key.map((at) => `${columnOf(page, at)} = ${typed(page, at, old[at])}`),
    sameText(columnOf(page, field), typed(page, field, old[field])),
  ];
  return `UPDATE ${page.name} SET ${columnOf(page, field)} = ${cell} WHERE ${conditions.join(' AND ')} RETURNING 1`;
}

/** As in a new database, no trigger fires on the records. Foreign keys are still checked. */
export async function withoutTriggers(connection: Connection, work: () => Promise<void>): Promise<void> {
  const triggers = await connection.query(
    `SELECT format('ALTER TABLE ONLY %s DISABLE TRIGGER %I', tgrelid::regclass, tgname) AS off,
      format('ALTER TABLE ONLY %s ENABLE %s TRIGGER %I', tgrelid::regclass, CASE tgenabled WHEN 'A' THEN 'ALWAYS' END, tgname) AS on
    FROM pg_trigger JOIN pg_class c ON c.oid = tgrelid WHERE NOT tgisinternal AND tgenabled IN ('O', 'A') AND relkind IN ('r', 'p')`,
  );
  await connection.run(['SET CONSTRAINTS ALL IMMEDIATE', ...triggers.map(({ off }) => off)].join(';'));
  await work();
  if (triggers.length > 0) await connection.run(triggers.map(({ on }) => on).join(';'));
}
