import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { push } from '../../src/database';
import { cts, folderWith } from '../support/cli';
import { useServer } from '../support/live';
import { v2 } from '../support/push';
import { POSTGRES_VERSIONS } from '../support/servers';

/** Enough for COPY. */
const ROWS = 1200;
const TEXTS = ['a\tb', 'back\\slash', 'two\nlines', '\\N', '\\.', 'Grüße 日本 🙂', ' "it\'s" ', '\\x41\\'];

/** Each field, with the cells that the rows have in turn. */
const COLUMNS: [string, string[]][] = [
  ['Note', TEXTS],
  ['Short:text(3)', ['abc', 'ü']],
  ['Padded:char(3)', ['a']],
  ['Big%', ['-9223372036854775808', '9223372036854775807', '0']],
  ['Small:int16', ['-32768']],
  ['Price$', ['12.50', '-0.0001', '1,200.50']],
  ['Ratio:float', ['1e21', 'NaN', '-Infinity', '0.1']],
  ['Single:real', ['21.5']],
  ['Flag?', ['yes', 'false']],
  ['At#', ['2024-02-29 23:59:59.000001', '31 Jan 2024 9:30']],
  ['Instant:timestamptz', ['2024-01-31 09:30:00', '2024-01-31T09:30+02:00']],
  ['Day:date', ['0001-01-01']],
  ['Opens@', ['9:30 PM']],
  ['Span:interval', ['1 day 02:00']],
  ['Host:inet', ['10.0.0.7']],
  ['Token:uuid', ['123E4567-E89B-42D3-A456-426614174000']],
  ['Data:json', [JSON.stringify({ 'a\t': TEXTS }), 'null', '""']],
  ['Bytes*', ['\\x005c0a09ff', '\\x', 'ü\\']],
  ['Tags[]', [JSON.stringify([...TEXTS, '', '\r', 'NULL', '{,}']), '[]']],
  ['Blobs*[]', ['["\\\\x00ff"]']],
  ['Counts%[]', ['[1, -2]']],
  ['Kind~Kind', ['small', 'a\\b']],
];

const SCHEMA = v2(
  'Kind? small, "a\\\\b"',
  `Item> Id%, Next~Item, Made#=now, Double%, ${COLUMNS.map(([field]) => field).join(', ')}`,
  'Item.Double.computed@ Id * 2',
  'Item.records@ items.csv',
  'Item.sync@ true',
);

const csvOf = (rows: string[][]) =>
  rows.map((cells) => `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join()}\n`).join('');

/** After its cells, each column has an empty one. Another `shift` changes nearly every cell. */
function items(first: number, shift = 0) {
  const header = ['Id', 'Next', ...COLUMNS.map(([field]) => /^\w+/.exec(field)![0])];
  const rows = Array.from({ length: ROWS }, (_, index) => [
    String(first + index),
    String(first + ((index + 1) % ROWS)),
    ...COLUMNS.map(([, cells]) => cells[(index + shift) % (cells.length + 1)] ?? ''),
  ]);
  return csvOf([header, ...rows]);
}

const ALL = "SELECT to_jsonb(i) - 'made', made IS NULL, data IS NULL FROM item i ORDER BY id";

describe.each(POSTGRES_VERSIONS)('PostgreSQL %i', (version) => {
  const databaseWith = useServer(version);

  test('a push stores what the CSV file says, at first and after a change of its synced records', () => {
    const cwd = folderWith({ 'schema.cts': SCHEMA, 'items.csv': items(1) });
    const { url, psql } = databaseWith();
    const pushed = () => cts(['push', '--db', url, '--yes', '--allow-data-loss'], { cwd });
    const byScript = () => databaseWith(cts(['compile', 'schema.cts'], { cwd }).stdout).psql(ALL);

    expect(pushed()).toMatchObject({ status: 0, stdout: expect.stringContaining('1,200 records are sent with COPY') });
    const first = (column: string, rows: number) =>
      JSON.parse(psql(`SELECT to_json(array_agg(${column} ORDER BY id)) FROM item WHERE id <= ${rows}`));
    expect(first('note', TEXTS.length + 1)).toEqual([...TEXTS, null]);
    expect(first('to_json(tags)', 3)).toEqual([[...TEXTS, '', '\r', 'NULL', '{,}'], [], null]);
    expect(first("encode(bytes, 'hex')", 4)).toEqual(['005c0a09ff', '', 'c3bc5c', null]);
    expect(first('data', 3)).toEqual([{ 'a\t': TEXTS }, null, '']);
    expect(psql(ALL)).toBe(byScript());
    expect(pushed().stderr).toContain('needs no change');

    writeFileSync(join(cwd, 'items.csv'), items(4, 1));
    expect(pushed().status).toBe(0);
    expect(psql(ALL)).toBe(byScript());
    expect(pushed().stderr).toContain('needs no change');
    expect(psql('INSERT INTO item DEFAULT VALUES RETURNING id')).toBe(String(ROWS + 4));
  });

  test('a record that the server refuses is named by its line, and nothing is applied', async () => {
    const rows = (last: string[]) =>
      csvOf([['Host', 'Seen'], ['', '2024-01-31'], ...Array(ROWS).fill(['::1', '2024-01-31']), last]);
    const schema = v2('Visit> Id%, Host:inet, Seen:date=now', 'Visit.records@ visits.csv');
    const cwd = folderWith({ 'schema.cts': schema, 'visits.csv': rows(['nowhere', '2024-01-31']) });
    const { url, psql } = databaseWith();
    const { status, stderr } = cts(['push', '--db', url, '--yes'], { cwd });
    expect([status, stderr]).toEqual([1, expect.stringMatching(`visits.csv:${ROWS + 3}: .*"nowhere"`)]);
    expect(psql("SELECT to_regclass('visit')")).toBe('');

    // Only one row leaves its date to the database, which COPY cannot say.
    writeFileSync(join(cwd, 'visits.csv'), rows(['::2', '']));
    expect((await push(url, { schema: join(cwd, 'schema.cts') })).output).toContain("'::2', DEFAULT");
    expect(psql('SELECT count(seen), count(DISTINCT seen) FROM visit')).toBe(`${ROWS + 2}|2`);
  });
});
