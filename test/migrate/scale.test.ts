import { expect, test } from 'vitest';
import { diff } from '../../src';
import { migrationOf } from '../support/migration';

const TABLES = 10_000;
const each = (line: (number: number) => string) =>
  Array.from({ length: TABLES }, (_, number) => line(number)).join('\n');
const old = each((number) => `T${number}> Id:int32, Name^, {T${(number + 1) % TABLES}`);

test('10,000 tables can pass their names round a ring, and widen their keys', async () => {
  const next = each(
    (number) => `T${number}> Id%, Name^, {T${(number + 1) % TABLES}\nT${number}.was@ T${(number + 1) % TABLES}`,
  );
  const sql = await migrationOf(old, next);
  expect(sql.match(/^ALTER TABLE \S+ RENAME TO/gm)).toHaveLength(TABLES + 1);
  expect(sql.match(/RENAME COLUMN/g)).toHaveLength(TABLES);
  expect(sql).not.toContain('DROP');
});

test('10,000 drops each get their suggestion', async () => {
  const { diagnostics } = await diff(old, old.replaceAll('T', 'U'));
  expect(diagnostics).toHaveLength(TABLES);
  expect(diagnostics.at(-1)!.hint).toContain('U9999.was@ T9999');
});

test('a check as long as a line can be is read to its end', async () => {
  const check = `T.check@ length('顧${"ab''".repeat(100_000)}${'c'.repeat(500_000)}') > a`;
  expect(await migrationOf(`T> a:int16\n${check}`, `T> a$\n${check}`)).toContain('DROP CONSTRAINT');
});
