import { changed } from '../../import/notes';
import { LIMITS } from '../../syntax/limits';
import { quoteName, quotePath } from '../../sql/quote';
import { show } from '../../syntax/problem';
import type { Connection } from '../connection';
import type { Builder, ReadTable, ServerOrigin } from './builder';
import { asJson, fromJson } from './query';

const ROWS_AT_ONCE = 5000;

/** Reads all rows, and where each sequence stands. Gives false as soon as they are too many for a file. */
export async function addRows(connection: Connection, builder: Builder): Promise<boolean> {
  // Row security would hide rows in silence. This makes it an error.
  await connection.run('SET LOCAL row_security = off');
  let room = LIMITS.fileBytes;
  for (const table of builder.tables.values()) {
    if (table.state.partitionBy === undefined) room -= await addTableRows(connection, builder, table, room);
    if (room < 0) return false;
  }
  await addNextValues(connection, builder);
  return true;
}

/** Gives the number of characters read. */
async function addTableRows(connection: Connection, builder: Builder, table: ReadTable, room: number): Promise<number> {
  const { state } = table;
  const columns = state.columns.filter(({ computed }) => !computed);
  const key = state.parts.find((part) => part.kind === 'primary key');
  const order = key && 'elements' in key ? key.elements.map(({ column = '' }) => `t.${quoteName(column)}`) : ['t.ctid'];
  const list = columns.map((column, index) => `t.${quoteName(column.name)} AS "${index}"`).join(', ');
  const { origin: span } = builder.part('pg_class', (state.origin as ServerOrigin).oid);
  const fetching = `FETCH ${ROWS_AT_ONCE} FROM cts_rows`;
  let script = `DECLARE cts_rows NO SCROLL CURSOR FOR SELECT ${list} FROM ONLY ${quotePath(state)} t ORDER BY ${order.join(', ')}; ${fetching}`;
  let size = 0;
  for (let isFull = true; isFull && size <= room; script = fetching) {
    const rows = (await connection.run(script)).at(-1) ?? [];
    for (const row of rows) {
      const cells = state.columns.map(({ computed }): string | null | { sql: undefined } =>
        computed ? { sql: undefined } : null,
      );
      columns.forEach(({ slot }, index) => (size += 1 + ((cells[slot] = row[index] ?? null)?.length ?? 0)));
      state.records.push({ span, cells });
      size++;
    }
    isFull = rows.length === ROWS_AT_ONCE;
  }
  await connection.run('CLOSE cts_rows');
  return size;
}

async function addNextValues(connection: Connection, { database }: Builder): Promise<void> {
  const sequences = [...database.members].filter((member) => member.kind === 'sequence');
  const oids = sequences.map(({ origin }) => (origin as ServerOrigin).oid);
  const [allowed] = await connection.run(
    asJson(`SELECT has_sequence_privilege(id, 'SELECT') AS "isAllowed" FROM unnest('{${oids.join()}}'::oid[]) id`),
  );
  const readable = fromJson<{ isAllowed: boolean }>(allowed).flatMap(({ isAllowed }, index) => {
    const sequence = sequences[index];
    if (sequence && !isAllowed)
      database.notes.add(
        changed(
          sequence.origin as ServerOrigin,
          `The role may not read the sequence ${show(sequence.name)}, so it continues after the highest value in the rows.`,
        ),
      );
    return sequence && isAllowed ? sequence : [];
  });
  if (readable.length === 0) return;
  const results = await connection.run(
    readable.map((each) => `SELECT last_value, is_called FROM ${quotePath(each)}`).join(';'),
  );
  readable.forEach((sequence, index) => {
    const [row] = results[index] ?? [];
    sequence.next =
      BigInt(row?.['last_value'] ?? sequence.start) + (row?.['is_called'] === 't' ? sequence.increment : 0n);
  });
}
