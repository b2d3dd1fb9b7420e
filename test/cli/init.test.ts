import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { cts, folderWith } from '../support/cli';

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

function filesForTsc(folder: string) {
  const { config } = ts.readConfigFile(join(folder, 'tsconfig.json'), ts.sys.readFile);
  return ts.parseJsonConfigFileContent(config, ts.sys, folder).fileNames.map((path) => basename(path));
}

test('a new folder gets a clean schema with an output, which tsc does not see', () => {
  const parent = folderWith();
  expect(cts(['init', 'shop'], { cwd: parent })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('cts dev'),
  });
  const cwd = join(parent, 'shop');
  expect(cts(['generate'], { cwd }).stderr).toBe(`cts: Wrote ${join('src', 'db.ts')}.\n`);
  expect(cts(['fmt', '--check', 'db/schema.cts'], { cwd }).status).toBe(0);
  expect(filesForTsc(cwd)).toEqual(['db.ts']);
  expect(read(cwd, '.gitignore')).toBe('.cts-dev/\n');
});

test.each(['schema.cts', 'db/schema.cts'])('with a %s, nothing is written', (schema) => {
  const cwd = folderWith({ [schema]: 'Mine> Id%' });
  expect(cts(['init'], { cwd }).status).toBe(1);
  expect(read(cwd, schema)).toBe('Mine> Id%');
  expect(readdirSync(cwd)).toHaveLength(1);
});

test.each([
  '{\n  // Ours.\n  "compilerOptions": { "outDir": "out" },\n}\n',
  '\uFEFF{ /* Ours. */ "exclude": ["out"] }',
  '{ "include": ["src"] } // Ours.',
])('a project keeps all that it has: %j', (tsconfig) => {
  const cwd = folderWith({ 'tsconfig.json': tsconfig, '.gitignore': 'out', 'src/db.ts': 'mine', 'out/old.ts': '' });
  expect(cts(['init'], { cwd }).status).toBe(0);
  cts(['generate'], { cwd });
  expect(filesForTsc(cwd)).toEqual(['db-2.ts', 'db.ts']);
  expect(read(cwd, 'tsconfig.json')).toContain('Ours.');
  expect(read(cwd, 'src/db.ts')).toBe('mine');
  expect(read(cwd, '.gitignore')).toBe('out\n.cts-dev/\n');
});

test.each(['{ "extends": "./base.json" }', '{ broken'])('the tsconfig %s is left to its owner', (tsconfig) => {
  const cwd = folderWith({ 'tsconfig.json': tsconfig });
  expect(cts(['init'], { cwd }).stderr).toContain('Add "db/**/*.cts" under "exclude"');
  expect(read(cwd, 'tsconfig.json')).toBe(tsconfig);
});
