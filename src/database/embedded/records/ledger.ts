// Which records a database has been given. The file cannot tell: a record's generated key depends on its place in the
// file, and the application may have taken that key, or changed or deleted the row.
import { qualifiedName } from '../../../catalog/lower/context';
import type { Table } from '../../../schema/model';
import { quotePath } from '../../../sql/quote';
import type { Connection, Row } from '../../connection';

/** In the database, so that it changes together with the rows. Dumps, imports and plans all skip this namespace. */
const LEDGER = 'information_schema.cts_dev_records';

/** An SQL literal, `NULL` or `DEFAULT` for each field, with the keys that the database really has. */
export type Cells = (string | undefined)[];

export interface Entry {
  /** Undefined for a field that is new, or has a new type. */
  readonly cells: Cells;
  /** Whether the file no longer has the record. Its row stays, and the record may come back. */
  readonly isGone: boolean;
}

interface LiveColumn {
  readonly name: string;
  readonly number: number;
  readonly type: string;
}

/** A table with records, as the database has it. */
export interface Page {
  readonly table: Table;
  /** As SQL. */
  readonly name: string;
  readonly oid: string;
  /** One for each field. */
  readonly columns: readonly LiveColumn[];
  readonly entries: readonly Entry[];
}

type Stored = Omit<Page, 'table'>;

const COLUMNS = `
  SELECT name, id::oid AS oid, (
    SELECT json_agg(c) FROM (
      SELECT attname AS name, attnum AS number, format_type(atttypid, atttypmod) AS type
      FROM pg_attribute WHERE attrelid = id AND attnum > 0 AND NOT attisdropped) c) AS columns
  FROM json_to_recordset($1) t (name text, namespace text, relation text), to_regclass(format('%I.%I', namespace, relation)) id`;

export class Ledger {
  private constructor(
    private readonly connection: Connection,
    private readonly rows: readonly Row[],
    /** Of the tables that have records, or had some. */
    readonly pages: readonly Page[],
  ) {}

  static async read(connection: Connection, tables: readonly Table[]): Promise<Ledger> {
    const [, rows = []] = await connection.run(
      `CREATE TABLE IF NOT EXISTS ${LEDGER} (page text NOT NULL); SELECT ctid AS place, page FROM ${LEDGER}`,
    );
    const stored = rows.map(({ page }) => JSON.parse(page ?? '') as Stored);
    const names = tables.map(qualifiedName);
    const wanted = names.map((name) => ({ name: quotePath(name), namespace: name.schema, relation: name.name }));
    const live = new Map((await connection.query(COLUMNS, [JSON.stringify(wanted)])).map((row) => [row['name'], row]));
    const oids = new Set([...live.values()].map(({ oid }) => oid));
    const pages = tables.flatMap((table): Page | [] => {
      const name = quotePath(qualifiedName(table));
      const { oid, columns: json } = live.get(name) ?? {};
      if (!oid || !json) return [];
      // A renamed table keeps its oid, and one that a migration makes again keeps its name.
      const old =
        stored.find((page) => page.oid === oid) ?? stored.find((page) => page.name === name && !oids.has(page.oid));
      if (!old && table.records.length === 0) return [];
      const all = JSON.parse(json) as LiveColumn[];
      const columns = table.fields.flatMap(({ sqlName }) => all.find((column) => column.name === sqlName) ?? []);
      return { table, name, oid, columns, entries: old ? entriesFor(table, columns, old, old.oid === oid) : [] };
    });
    return new Ledger(connection, rows, pages);
  }

  async write(pages: readonly Page[]): Promise<void> {
    const texts = pages.map(({ name, oid, columns, entries }) => JSON.stringify({ name, oid, columns, entries }));
    const [wanted, stored] = [new Set(texts), new Set(this.rows.map(({ page }) => page))];
    const outdated = this.rows.filter(({ page }) => !wanted.has(page ?? '')).map(({ place }) => `"${place}"`);
    const added = texts.filter((text) => !stored.has(text));
    if (outdated.length > 0)
      await this.connection.query(`DELETE FROM ${LEDGER} WHERE ctid = ANY ($1)`, [`{${outdated.join()}}`]);
    for (const text of added) await this.connection.query(`INSERT INTO ${LEDGER} VALUES ($1)`, [text]);
  }
}

/** Frees the room of its outdated rows, since PGlite has no autovacuum. */
export async function vacuumLedger(connection: Connection): Promise<void> {
  await connection.run(`VACUUM ${LEDGER}`);
}

/** The stored entries, with their cells in the order of today's fields. */
function entriesFor({ fields }: Table, columns: readonly LiveColumn[], old: Stored, isSameTable: boolean): Entry[] {
  const numbers = new Set(isSameTable ? columns.map(({ number }) => number) : []);
  const places = columns.map(({ name, number, type }, index) => {
    const kept = isSameTable ? old.columns.find((column) => column.number === number) : undefined;
    const before = kept ?? old.columns.find((column) => column.name === name && !numbers.has(column.number));
    const isKey = fields[index]?.generated === true || fields[index]?.reference !== undefined;
    return before && (before.type === type || isKey) ? old.columns.indexOf(before) : -1;
  });
  return old.entries.map(({ cells, isGone }) => ({ cells: places.map((place) => cells[place] ?? undefined), isGone }));
}
