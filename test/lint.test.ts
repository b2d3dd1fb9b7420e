import { Linter } from 'eslint';
import { join } from 'node:path';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';
import { noMutualImports } from '../scripts/lib/no-mutual-imports.mjs';
import { folderWith } from './support/cli';

const SOURCE = "// The import is on line 2.\nimport { b } from './b';";

function linesReported(files: Record<string, string>) {
  const cwd = folderWith({ 'a.ts': SOURCE, ...files });
  const config = {
    files: ['**/*.ts'],
    languageOptions: { parser: ts.parser },
    plugins: { local: { rules: { mutual: noMutualImports } } },
    rules: { 'local/mutual': 2 },
  };
  return new Linter({ cwd }).verify(SOURCE, config, join(cwd, 'a.ts')).map(({ line }) => line);
}

test.each([
  { 'b.ts': "import { a } from './a';" },
  { 'b.ts': "import type { A } from './a.js';" },
  { 'b.ts': "export * from './a';" },
  { 'b.ts': "type A = import('./a').A;" },
  { 'b/index.ts': "await import('../a');" },
])('two files must not import each other: %j', (files) => {
  expect(linesReported(files)).toEqual([2]);
});

test('a comment, a package and a namesake in another folder are no import of the file', () => {
  const other = "// import '../a';\nimport 'a';\nimport './a.json';\nimport './a';";
  expect(linesReported({ 'b/index.ts': other, 'b/a.ts': '', 'b/a.json': '' })).toEqual([]);
});
