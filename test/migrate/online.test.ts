import { expect, test } from 'vitest';
import { diff } from '../../src';
import { outputOf } from '../support/compile';
import { emptyDatabase, expectHistory } from '../support/history';
import { blocksWhileScanning, ONLINE_CHANGES } from '../support/online';

test.each(ONLINE_CHANGES)('$name blocks nobody for long, up or down', async ({ old, next, rows }) => {
  const versions = await Promise.all([old, next].map(async (source) => ({ source, script: await outputOf(source) })));
  const [, { up, down }] = await expectHistory(await emptyDatabase(), versions, true, rows);
  for (const script of [up, down]) expect(blocksWhileScanning(script), script).toBe(false);
  const { output } = await diff(old, next, { online: true, allowDataLoss: true });
  expect(blocksWhileScanning(output!), output).toBe(false);
  expect((await diff(old, next, { allowDataLoss: true })).output).not.toMatch(/^--|CONCURRENTLY/m);
});

const statementsOf = async (old: string, next: string) =>
  (await diff(old, next, { online: true })).output!.match(/^(CREATE|DROP|ALTER|UPDATE).*/gm)!.join('\n');

test('an old unique constraint goes in the transaction that makes the new one', async () => {
  const { output } = await diff('T> Id%, A\nT.unique@ Id, A', 'T> Id%, A, B\nT.unique@ A, B', { online: true });
  expect(output!.split('BEGIN;').at(-1)).toMatch(/DROP CONSTRAINT[^]*USING INDEX/);
});

test('nulls are filled before the check that would refuse an update of their rows, and after it', async () => {
  expect(await statementsOf('T> Id%, A', 'T> Id%, A!=x')).toMatch(
    /DEFAULT 'x';\nUPDATE.*\n.*NOT VALID;\nUPDATE.*\n.*VALIDATE/,
  );
});

test('a new table is made as it is', async () => {
  expect(await statementsOf('', 'A> Id%\nB> Id%, {A, Name^\nB.index@ AId')).not.toMatch(/CONCURRENTLY|VALID/);
});

test('what has no online form keeps its hazards', async () => {
  const { output } = await diff('T> Id%, N:int32', 'T> Id%, N%', { online: true });
  expect(output).toContain('-- Lock: ACCESS EXCLUSIVE on "T", which blocks reads and writes.\n-- Rewrite:');
});
