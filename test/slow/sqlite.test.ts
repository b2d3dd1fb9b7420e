import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { installPackages } from '../../scripts/lib/debian.mjs';
import { parseArray, testDialect } from '../support/other-databases';
import { doubleQuoted } from '../support/round-trip';

const folder = mkdtempSync(join(tmpdir(), 'cts-sqlite-'));
const file = join(folder, 'test.db');
const sqlite = (input: string) =>
  execFileSync('sqlite3', ['-bail', '-cmd', 'PRAGMA synchronous = OFF', file], {
    input,
    encoding: 'utf8',
    stdio: 'pipe',
  });
const rowsOf = (output: string) =>
  output
    .split('\n')
    .filter(Boolean)
    .map((row) => row.split('|'));

beforeAll(() => installPackages('sqlite3'));
afterAll(() => rmSync(folder, { recursive: true }));

testDialect({
  target: 'sqlite',
  load(script) {
    rmSync(file, { force: true });
    sqlite(script);
  },
  query: async (sql) => rowsOf(sqlite(`PRAGMA foreign_keys = ON; ${sql};`)),
  read({ sqlName, fields }) {
    // Hex keeps the shell from touching the text.
    const columns = fields
      .map((field) => doubleQuoted(field.sqlName))
      .map((column) => `typeof(${column}) || ' ' || hex(${column})`);
    return rowsOf(sqlite(`SELECT ${columns.join(', ')} FROM ${doubleQuoted(sqlName)};`)).map((row) =>
      row.map((cell, index) => {
        const [storage, hex] = cell.split(' ');
        const text = Buffer.from(hex, 'hex').toString();
        if (fields[index].array && storage !== 'null') return parseArray(text, fields[index].type.kind);
        return storage === 'null' ? null : storage === 'blob' ? hex : text;
      }),
    );
  },
});
