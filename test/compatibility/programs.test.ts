import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../../src';
import nodeTypes from '../../src/node-types.json';
import { DIAGNOSTIC_CODES } from '../../src/syntax/codes';
import { cts, folderWith } from '../support/cli';
import { evaluate, typeErrors } from '../support/typescript';
import { FROZEN } from './frozen';

const program = readFileSync(new URL('program.ts', import.meta.url), 'utf8');

test('a program written against the release compiles with the built types', () => {
  expect(typeErrors({ 'program.ts': program })).toEqual([]);
});

test('that program gives what it gave', async () => {
  expect(await evaluate(program, { 'tree-sitter-cts/compiler': library }).run()).toEqual({
    naming: undefined,
    tables: [
      'Shop Id Name',
      'Id integer large none',
      'Name text 9 new',
      'Fee decimal 15 none',
      'Tags text unbounded none',
      'Area native box none',
      '[["1","Corner","2.5",["a"],null]]',
      'Shelf ShopId Row',
      'ShopId integer large none Id',
      'Row integer small none',
      'Size enum Size Size none',
      '[]',
    ],
    enums: ['How large: s m'],
    outputs: 10,
    refused: [undefined, '-data-loss'],
    imported: ['t'],
    diagnostics: ['E unknown-table 1:10-1:11', ''],
  });
});

test('the tree keeps every node name and field name', () => {
  for (const [name, fields] of Object.entries(FROZEN.nodes)) {
    const node = nodeTypes.find(({ type, named }) => named && type === name);
    expect(node, name).toBeDefined();
    expect(Object.keys(node!.fields ?? {}), name).toEqual(expect.arrayContaining(fields));
  }
});

test('every released diagnostic code is still there', () => {
  expect(FROZEN.codes.filter((code) => !DIAGNOSTIC_CODES.includes(code))).toEqual([]);
});

test('import writes a file that compiles', async () => {
  const scripts = FROZEN.cases.filter(({ name }) => name.startsWith('example')).map(({ results }) => results.postgres);
  for (const script of [FROZEN.dump, ...scripts]) {
    const { output, diagnostics } = await library.importSql(script, { data: true });
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    expect((await library.compile(output!)).output).toMatch(/CREATE TABLE[^]*INSERT INTO/);
  }
});

test.for([
  ['compile a.cts --to typescript --strict --no-data --encoding latin1 --output out/a.ts', 0, /^$/],
  ['compile bad.cts -o a.sql', 1, /^$/],
  ['compile missing.cts', 2, /^$/],
  ['check a.cts bad.cts --to mysql --format json', 1, /"file": ?"bad.cts"/],
  ['fmt --check b.cts', 1, /^/],
  ['diff a.cts b.cts', 1, /^$/],
  ['diff a.cts b.cts --allow-data-loss', 0, /DROP COLUMN/],
  ['import dump.sql --data', 0, /\+ 7/],
] as const)('cts %s', ([command, status, stdout]) => {
  const cwd = folderWith({
    'a.cts': 'T> Id%, A\n',
    'b.cts': 'T>Id%\n',
    'bad.cts': 'T> {U\n',
    'dump.sql': 'CREATE TABLE t (id int PRIMARY KEY); INSERT INTO t VALUES (7);',
  });
  expect(cts(command.split(' '), { cwd })).toMatchObject({ status, stdout: expect.stringMatching(stdout) });
});
