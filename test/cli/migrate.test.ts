import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cts, folderWith } from '../support/cli';

test('migrate new writes a pair beside the schema, then nothing, and refuses a loss at its place', () => {
  const cwd = folderWith({ 'db/schema.cts': 'Note> Id%, Text' });
  const create = (...args: string[]) => cts(['migrate', 'new', ...args], { cwd });
  const { status, stdout } = create('add notes');
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/^db.migrations.(\d{14}_add_notes)\.up\.sql\n.*\1\.down\.sql\n$/),
  ]);
  expect(create('again')).toMatchObject({ status: 0, stdout: '' });
  writeFileSync(join(cwd, 'db/schema.cts'), 'Note> Id%');
  expect(create('less')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/add_notes\.up\.sql:7:5: error\[data-loss\][^]*--allow-data-loss\.\n$/),
  });
  expect(readdirSync(join(cwd, 'db/migrations'))).toHaveLength(2);
});

test.each([
  [[], 'is followed by one of'],
  [['stauts'], 'Did you mean "status"?'],
  [['new', '../up'], 'A name has'],
  [['new', 'a', '--dir', 'schema.cts'], 'Cannot use schema.cts'],
  [['up'], 'There is no folder migrations'],
  [['up', 'postgres://app:secret@localhost/shop'], 'takes only options'],
])('migrate %s is wrong usage', (args, message) => {
  const cwd = folderWith({ 'schema.cts': 'Note> Id%' });
  const { status, stderr } = cts(['migrate', ...args], { cwd });
  expect([status, stderr.includes('secret'), existsSync(join(cwd, 'migrations'))]).toEqual([2, false, false]);
  expect(stderr).toContain(message);
});
