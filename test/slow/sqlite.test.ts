import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { installPackages } from '../../scripts/lib/debian.mjs';
import { outputOf } from '../support/compile';
import { parseArray, testDialect } from '../support/other-databases';
import { doubleQuoted } from '../support/round-trip';
import { v2 } from '../support/version-2';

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

test('version 2: partial and expression indexes, deferred references and set default hold', async () => {
  const source = v2(
    'P> Id% ;; P+ ;; P+',
    'T> Id%, Mail, Gone?!=false, ~P, Home%=1, rowid, At#',
    'T.uniqueIndex@ lower(Mail) where not Gone ;; T.PId.deferrable@ deferred ;; T.At.onUpdate@ now',
    'T.foreignKey@ Home references P(Id) on delete set default',
    'T+ Ann, , , 2 ;; T+ ann, true',
  );
  rmSync(file, { force: true });
  sqlite(await outputOf(source, { to: 'sqlite' }));
  expect(() => sqlite("INSERT INTO T (Mail) VALUES ('ANN');")).toThrow(/UNIQUE/);
  const changes =
    'BEGIN; INSERT INTO T (PId) VALUES (3); INSERT INTO P VALUES (3); COMMIT; DELETE FROM P WHERE Id = 2;';
  const settings = 'PRAGMA foreign_keys = ON; PRAGMA recursive_triggers = ON;';
  expect(sqlite(`${settings} ${changes} SELECT Home, At IS NULL FROM T;`)).toBe('1|0\n1|1\n1|1\n');
});
