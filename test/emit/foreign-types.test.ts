import { expect, test } from 'vitest';
import { analyze } from '../../src';
import { findingsOf, outputOf } from '../support/compile';

test.each([
  ['"integer"', '5000000000'],
  ['"date"', '0000-00-00'],
  ['"boolean"', '2'],
  ['"varchar(2)"', 'abc'],
])('%s with %s is an error for Postgres alone', async (type, value) => {
  const source = `T> Id%, A:${type}\nT+ ${value}`;
  const [finding] = await findingsOf(source);
  expect(finding).toMatch(/^2 [\w-]+$/);
  for (const to of ['sqlite', 'mysql', 'typescript', 'zod', 'json'] as const)
    expect(await findingsOf(source, { to }), to).toEqual([`${finding} (warning)`]);
  expect((await analyze(source)).schema?.tables[0].records).toEqual([['1', value]]);
  expect(await findingsOf(`${source}\nctsVersion@ 2`, { to: 'sqlite' })).toEqual([finding]);
});

test('the other quoted types keep their meaning', async () => {
  const script = await outputOf('T> Id%, A:"date"=now, B:"numeric"\nT+ 0000-00-00, 19.99', { to: 'mysql' });
  expect(script).toContain('`A` date NULL DEFAULT (CURRENT_DATE)');
  expect(script).toContain('`B` DECIMAL(65, 30)');
});

test('what MySQL is sure to refuse stays an error', async () => {
  expect(await findingsOf('T> Id%, A:"integer"\nT+ many', { to: 'mysql' })).toEqual(['2 invalid-value']);
  expect(await findingsOf('T> Id%, A:"jsonb"\nT+ {', { to: 'mysql' })).toEqual(['2 invalid-value']);
});
