import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import * as api from '../src';
import { printSchema } from './support/print-schema';
import { randomSchema } from './support/random-schema';

const { analyze, compile } = api;

test('the built library exports these and no more, to ESM and CommonJS', async () => {
  const commonJs = createRequire(import.meta.url)('../dist/compiler.cjs');
  for (const library of [api, commonJs, await import('../dist/compiler.mjs')]) {
    expect(Object.keys(library).sort()).toEqual(['analyze', 'compile', 'diff', 'importSql']);
    expect((await library.compile('T> Id%')).output).toContain('CREATE TABLE "T"');
  }
});

test('analyze gives the same plain data as the json target, frozen', async () => {
  for (let seed = 0; seed < 20; seed++) {
    const source = printSchema(randomSchema(seed));
    const { schema } = await analyze(source);
    expect(schema).toStrictEqual(JSON.parse((await compile(source, { to: 'json' })).output!));
    expect(Object.isFrozen(schema!.tables[0].fields[0].type)).toBe(true);
  }
});

test('errors give diagnostics and no result', async () => {
  const diagnostics = [
    {
      severity: 'error',
      code: 'unknown-table',
      message: 'There is no table named "Usr".',
      hint: 'Did you mean "User"?',
      line: 2,
      column: 1,
      endLine: 2,
      endColumn: 4,
    },
  ];
  expect(await compile('User> Id%\nUsr+')).toStrictEqual({ output: undefined, diagnostics });
  expect(await analyze('User> Id%\nUsr+')).toStrictEqual({ schema: undefined, diagnostics });
});

test('calls at the same time do not disturb each other', async () => {
  const results = await Promise.all(
    Array.from({ length: 50 }, (_, index) => compile(`T${index}> Id%`, { to: index % 10 ? 'typescript' : 'svg' })),
  );
  results.forEach(({ output }, index) => expect(output).toMatch(new RegExp(`T${index}\\b`)));
});

test('wrong arguments reject', async () => {
  await expect(compile('', { to: 'toString' as never })).rejects.toThrow(/no target named "toString"/);
  await expect(compile('', { encoding: 'klingon' })).rejects.toThrow(RangeError);
  await expect(analyze(undefined as never)).rejects.toThrow(TypeError);
});
