import type { Column, SyncedCell, SyncedTable, Table } from '../../catalog/model';
import { withLinks, type PlainRows } from '../../catalog/synced';
import type { Changes } from '../../migrate/changes/model';
import { foreignKeysOf } from '../../migrate/changes/references';
import { partsOf, uniqueColumns } from '../../migrate/changes/table-parts';
import type { ColumnType } from '../../migrate/convert/column-type';
import type { Side } from '../../migrate/pairs';
import { arrayLiteral } from '../../schema/values/array-literal';
import { isSameName } from '../../sql/names';
import { quoteName, quotePath } from '../../sql/quote';
import { rolledBack, type Connection } from '../connection';
import { StatementError } from '../errors';
import { searchPathOf } from '../spell/probe';

/**
 * The rows that a database, which is on this side of the changes, has in the tables that the other side syncs. A value
 * that equals a record's is spelled like that, so that all which differs in its text is a real difference.
 */
export function readSynced(
  connection: Connection,
  searchPath: Parameters<typeof searchPathOf>[0],
  changes: Changes,
  side: Side,
): Promise<SyncedTable[]> {
  const other = side === 'old' ? 'new' : 'old';
  // Row security would hide rows in silence. Turning it off makes that an error.
  const settings = [
    `search_path = ${searchPathOf(searchPath)}`,
    'row_security = off',
    'timezone = UTC',
    'datestyle = ISO',
    'extra_float_digits = 3',
  ];
  const begin = [
    'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY',
    ...settings.map((each) => `SET LOCAL ${each}`),
  ].join('; ');
  return rolledBack(connection, begin, async () => {
    const { tables } = changes.catalogs[side];
    const plain: PlainRows[] = [];
    for (const change of changes.tables.kept) {
      const ours = changes.catalogs[other].synced?.find((each) => isSameName(each, change[other]));
      if (!ours) continue;
      const table = change[side];
      const shared = change.columns.kept.filter((pair) => ours.columns.includes(pair[other].name));
      const columns = shared.map((pair) => pair[side].name);
      const referred = tables
        .flatMap(foreignKeysOf)
        .flatMap((key) => (isSameName(key.target, table) ? key.targetColumns : []));
      const given = table.columns.filter(({ name }) => columns.includes(name) || referred.includes(name));
      const types = given.map((column) => changes.types[side].resolve(column.type));
      const rows = await readRows(connection, table, given, types);
      for (const [index, type] of types.entries()) {
        const position = ours.columns.indexOf(shared.find((pair) => pair[side] === given[index])?.[other].name ?? '');
        const spellings = await spellingsOf(
          connection,
          ours.rows.map((cells) => cells[position]),
          rows.map((row) => row[index]),
          type,
        );
        for (const row of spellings.size > 0 ? rows : []) row[index] = spellings.get(row[index]) ?? row[index] ?? null;
      }
      const wanted = ours.by.map((name) => shared.find((pair) => pair[other].name === name)?.[side].name ?? '');
      const keys = [wanted, ...partsOf(table).map((part) => uniqueColumns(part) ?? [])];
      const by = keys.find((key) => key.length > 0 && key.every((name) => columns.includes(name))) ?? [];
      plain.push({
        schema: table.schema,
        name: table.name,
        by,
        columns,
        given: given.map(({ name }) => name),
        rows,
        source: 'database',
      });
    }
    return withLinks(tables, plain);
  });
}

/** Equal values give one text. */
function asText(sql: string, { item, array }: ColumnType): string {
  if (!array && item.builtIn === 'numeric') return `trim_scale(${sql})::text`;
  return `${sql}::text`;
}

async function readRows(
  connection: Connection,
  table: Table,
  columns: readonly Column[],
  types: readonly ColumnType[],
): Promise<(string | null)[][]> {
  const list = types.map((type, index) => `${asText(quoteName(columns[index]?.name ?? ''), type)} AS "${index}"`);
  // In one order, so that the same database gives the same plan.
  const order = list.length > 0 ? ` ORDER BY ${list.map((_, index) => index + 1).join(', ')}` : '';
  const rows = await connection.query(`SELECT ${list.join(', ')} FROM ${quotePath(table)}${order}`);
  return rows.map((row) => columns.map((_, index) => row[index] ?? null));
}

/** The records' spelling of each value, by the server's. The server is asked only about values that match no row's text. */
async function spellingsOf(
  connection: Connection,
  cells: readonly (SyncedCell | undefined)[],
  stored: readonly (string | null | undefined)[],
  type: ColumnType,
): Promise<Map<string | null | undefined, string>> {
  const { item, array } = type;
  const present = new Set(stored);
  const texts = [...new Set(cells.filter((cell) => typeof cell === 'string'))].filter((text) => !present.has(text));
  if (texts.length === 0) return new Map();
  // A length or a precision would cut a value of a wider type down to one that a row has.
  const isBounded = item.kind === 'text' || item.kind === 'enum' || (!array && item.builtIn === 'numeric');
  const name = !isBounded
    ? item.spelling
    : item.builtIn === 'numeric' || item.builtIn === 'bpchar'
      ? item.builtIn
      : 'text';
  const value = asText(`CAST(value AS ${name}${array ? '[]' : ''})`, type);
  await connection.run('SAVEPOINT spelling');
  try {
    const query = `SELECT value, ${value} AS stored FROM unnest($1::text[]) value`;
    return new Map(
      (await connection.query(query, [arrayLiteral(texts)])).map((row) => [row['stored'], row['value'] ?? '']),
    );
  } catch (failure) {
    if (!(failure instanceof StatementError)) throw failure;
    // The column is about to get a type that takes these values, and its rows are then all written.
    await connection.run('ROLLBACK TO spelling');
    return new Map();
  }
}
