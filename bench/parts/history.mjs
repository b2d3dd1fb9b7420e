import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, sideBySide } from '../processes.mjs';
import { cost, round, row } from '../report.mjs';

/** Each run writes the same migration, since this removes the last run's first. */
const RESET = `const fs = require('node:fs'), dir = process.argv.at(-1);
for (const name of fs.readdirSync(dir)) if (name.includes('_next.')) fs.rmSync(dir + '/' + name);`;

/** Of each five migrations, one makes a table, and the others add a column and an index, rename one, or widen one. */
function statementsOf(number) {
  const table = `t${Math.floor(number / 5)}`;
  return [
    `CREATE TABLE ${table} (id BIGSERIAL PRIMARY KEY, name TEXT NOT NULL, size INTEGER NULL, seen TIMESTAMPTZ NULL);`,
    `ALTER TABLE ${table} ADD COLUMN note TEXT NULL;\nCREATE INDEX ${table}_note_idx ON ${table} (note);`,
    `ALTER TABLE ${table} RENAME COLUMN name TO title;`,
    `ALTER TABLE ${table} ALTER COLUMN size TYPE BIGINT;`,
    `ALTER TABLE ${table} ADD CONSTRAINT ${table}_size_check CHECK (size > 0);`,
  ][number % 5];
}

/** The arguments for `migrate new` of one more table, after so many migrations. */
function migrateNew(folder, count) {
  const [dir, schema, reset] = [`history${count}`, `history${count}.cts`, 'reset.cjs'].map((name) =>
    join(folder, name),
  );
  mkdirSync(dir);
  for (let number = 1; number <= count; number++) {
    const header = `-- cts:migration ${JSON.stringify({ format: 1, after: number > 1 ? [String(number - 1)] : [] })}`;
    writeFileSync(join(dir, `${number}_step.up.sql`), `${header}\n\nBEGIN;\n${statementsOf(number - 1)}\nCOMMIT;\n`);
    writeFileSync(join(dir, `${number}_step.down.sql`), '');
  }
  const tables = Array.from(
    { length: count / 5 },
    (_, index) =>
      `t${index}> id%, title!, size%, seen:timestamptz, note\nt${index}.index@ note\nt${index}.check@ size > 0`,
  );
  writeFileSync(schema, ['ctsVersion@ 2', ...tables, 'more> id%'].join('\n'));
  writeFileSync(reset, RESET);
  return ['-r', reset, CLI, 'migrate', 'new', 'next', '--schema', schema, '--dir', dir];
}

export default function measure(folder) {
  const [young, old] = sideBySide([migrateNew(folder, 5), migrateNew(folder, 500)], 9, folder);
  row(
    '`migrate new` after 500 migrations',
    cost(old),
    `after 5: ${cost(young)}`,
    `${round(old.ms / young.ms)} × the time`,
  );
}
