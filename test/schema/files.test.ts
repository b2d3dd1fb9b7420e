import { describe, expect, test } from 'vitest';
import { analyze, compile, diff, type Loader } from '../../src';
import { problemsFor } from '../../src/emit/compile';
import { toDiagnostics } from '../../src/schema/diagnostics';
import { joinFiles } from '../../src/schema/files/join';
import { loadFiles } from '../../src/schema/files/load';
import { resolvePath } from '../../src/schema/files/paths';
import type { ParsedFile } from '../../src/schema/files/set';
import { resolve, type Analysis } from '../../src/schema/resolve';
import { loadSqlParser } from '../../src/sql/parser';
import { SyntaxDocument } from '../../src/syntax/document';
import { loadParser } from '../../src/syntax/parser';
import { sqlOfLines } from '../../src/syntax/sql-text';
import { lines, outputOf } from '../support/compile';
import { randomChange } from '../support/mutate-source';
import { Random, seeds } from '../support/random';

type Files = Record<string, string | Uint8Array>;

const v2 = (...parts: string[]) => lines('ctsVersion@ 2', ...parts);
const from = (files: Files) => ({ path: 'a.cts', loader: (path: string) => files[path] });

async function findings(source: string, files: Files) {
  const { diagnostics } = await analyze(source, from(files));
  return diagnostics.map(({ file, line, column, code }) => `${file}:${line}:${column} ${code}`);
}

test('included lines count as if they stood there, captures too', async () => {
  const [head, first, middle, second, tail] = [
    'P> Id%, Name\nC> Id%, ~P\nP+ one|p',
    'C+ [p]\nP+ two|p',
    'C+ [p]\nP+ three|p',
    'C+ [p]\nP+ four|p\nD> Id%, {C',
    'C+ [p]\nE> Id%',
  ];
  const files = { 'x/b.cts': `${first}\ninclude@ ../c.cts\n${middle}`, 'c.cts': second };
  expect(await outputOf(v2(head, 'include@ x/b.cts', tail), from(files))).toBe(
    await outputOf(v2(head, first, second, middle, tail)),
  );
});

test('each file is asked for once, and loops are harmless', async () => {
  const files: Files = {
    'b.cts': 'include@ a.cts, ./x/../b.cts, "c, d.cts"\nB> Id%',
    'c, d.cts': 'include@ b.cts\nC> Id%',
  };
  const asked: string[] = [];
  const loader: Loader = async (path) => (asked.push(path), files[path]);
  const { schema } = await analyze(v2('include@ b.cts', 'include@ b.cts'), { path: './a.cts', loader });
  expect(schema!.tables.map(({ name }) => name)).toEqual(['C', 'B']);
  expect(asked).toEqual(['b.cts', 'c, d.cts']);
});

test("a loader's real path tells files apart, and starts their includes", async () => {
  const loader: Loader = (path) =>
    path === 'real/c.cts' ? 'C> Id%' : { path: 'real/b.cts', content: 'include@ c.cts\nB> Id%' };
  const { schema } = await analyze(v2('include@ link.cts, other.cts'), { loader });
  expect(schema!.tables.map(({ name }) => name)).toEqual(['C', 'B']);
});

test.each([
  [undefined, 'b.cts', 'b.cts'],
  ['db/a.cts', '../../x//./b.cts', '../x/b.cts'],
  ['/db/a.cts', '../../b.cts', '/b.cts'],
  ['db/a.cts', '/b.cts', '/b.cts'],
  ['C:/db/a.cts', '../../b.cts', 'C:/b.cts'],
  ['https://example.org/db/a.cts', '../b.cts', 'https://example.org/b.cts'],
])('in %s, %s is %s', (base, written, path) => {
  expect(resolvePath(base, written)).toBe(path);
});

test('version 1 reads nothing', async () => {
  const loader = () => expect.unreachable();
  expect((await analyze('include@ b.cts\nA> Id%', { loader })).schema!.tables).toHaveLength(1);
});

test('an SQL file is one block of SQL lines', async () => {
  const set = await loadFiles(v2('include@ v.SQL'), undefined, from({ 'v.SQL': "| a\r\n\r\n  'b\rc' // d\n" }));
  const blocks = set.declarations.flatMap((line) => (line.kind === 'sql' ? sqlOfLines(set.text, line).text : []));
  expect(blocks).toEqual(["| a\n\n  'b\rc' // d"]);
});

test('each file has its own encoding', async () => {
  const files = { 'b.cts': Buffer.from('\uFEFFZoë> Id%', 'utf16le'), 'c.cts': Buffer.from('\nNoël> Id%', 'latin1') };
  const { schema, diagnostics } = await analyze(v2('include@ b.cts, c.cts'), from(files));
  expect(schema!.tables.map(({ name }) => name)).toEqual(['Zoë', 'Noël']);
  expect(diagnostics).toMatchObject([{ code: 'encoding', file: 'c.cts', line: 2, column: 3 }]);
});

test('the later duplicate is the mistake, and points into the other file', async () => {
  const { diagnostics } = await analyze(v2('include@ b.cts', 'T> Id%'), from({ 'b.cts': '\r\r\r T> Id%\r' }));
  expect(diagnostics).toMatchObject([{ file: 'a.cts', line: 3, related: { file: 'b.cts', line: 4, column: 2 } }]);
});

describe('a mistake is at its place', () => {
  test.each<[string, string, Files, string[]]>([
    ['a missing file, without follow-on errors', 'include@ b.cts\nT> {U, ...G', {}, ['a.cts:2:10 cannot-include']],
    ['a backslash', 'include@ x\\b.cts', {}, ['a.cts:2:10 invalid-annotation']],
    ['an empty path', 'include@ b.cts,', {}, ['a.cts:2:10 invalid-annotation']],
    ['binary data', 'include@ b.cts\nT> {U', { 'b.cts': new Uint8Array(99) }, ['b.cts:1:1 encoding']],
    ['TypeScript', 'include@ b.cts', { 'b.cts': '\nexport const a = 1;' }, ['b.cts:2:1 typescript-file']],
    ['a control character', 'include@ b.cts', { 'b.cts': '// \x01' }, ['b.cts:1:4 control-character']],
    [
      'a list that would go on in the next file',
      'include@ b.cts, c.cts',
      { 'b.cts': 'B> Id%,', 'c.cts': '  Name' },
      ['c.cts:1:3 syntax'],
    ],
    ['another version', 'include@ b.cts', { 'b.cts': 'ctsVersion@ 1.3' }, ['b.cts:1:13 conflicting-setting']],
    [
      'a setting only in a part',
      'include@ b.cts',
      { 'b.cts': 'naming@ snake_case' },
      ['b.cts:1:1 conflicting-setting'],
    ],
    ['none in a repeated setting', 'include@ b.cts\nnaming@ snake_case', { 'b.cts': v2('naming@ "snake_case"') }, []],
  ])('%s', async (_, source, files, expected) => {
    expect(await findings(v2(source), files)).toEqual(expected);
  });

  test('bytes count together', async () => {
    const files = { 'b.cts': new Uint8Array(64 * 1024 * 1024 - 10) };
    expect(await findings(v2('include@ b.cts, c.cts', 'wrong'), files)).toEqual(['a.cts:2:10 limit']);
  });

  test('lines count together', async () => {
    const source = v2('include@ b.sql, c.sql');
    const { diagnostics } = await analyze(source, { loader: () => '\n'.repeat(1_000_000) });
    expect(diagnostics).toMatchObject([{ file: 'c.sql', line: 999_999, message: expect.stringMatching(/^Together/) }]);
  });

  test('a chain of files ends', async () => {
    let files = 0;
    const { diagnostics } = await analyze(v2('include@ 0'), { loader: () => `include@ ${++files}` });
    expect(diagnostics).toMatchObject([{ code: 'limit', message: 'The schema has more than 10,000 files.' }]);
  }, 30_000);
});

test('without a loader, or with one that fails, an include is an error', async () => {
  const source = v2('include@ b.cts');
  const [refused] = (await compile(source)).diagnostics;
  expect(refused).toMatchObject({ code: 'cannot-include', line: 2 });
  expect(refused).not.toHaveProperty('file');
  const { diagnostics } = await compile(source, { loader: () => Promise.reject(new Error('it is locked')) });
  expect(diagnostics).toMatchObject([{ message: 'Cannot include "b.cts": it is locked.' }]);
});

test.each([{ loader: 'b.cts' }, { path: 1 }, { loader: () => 1 }, { loader: () => null }])(
  '%o rejects',
  async (options) => {
    await expect(compile(v2('include@ b.cts'), options as never)).rejects.toThrow(TypeError);
  },
);

test('each side of a diff has its own files', async () => {
  const source = v2('include@ b.cts');
  const sides = { old: from({ 'b.cts': 'T> Id%, Gone' }), new: from({ 'b.cts': 'T> Id%' }) };
  expect((await diff(source, source, sides)).diagnostics).toMatchObject([
    { code: 'data-loss', source: 'old', file: 'b.cts' },
  ]);
});

test('documents that are edited and joined again give what fresh ones do', async () => {
  const parser = await loadParser();
  await loadSqlParser();
  const parse = (path: string, text: string) => ({ path, name: path, document: new SyntaxDocument(parser, text) });
  const analyzeOpen = (open: ParsedFile[], previous?: Analysis) => {
    const joining = joinFiles(open[0]);
    let step = joining.next();
    while (!step.done) {
      const { path, written } = step.value;
      const missing = { severity: 'error', code: 'cannot-include', span: written, message: path } as const;
      step = joining.next(open.find((file) => file.path === path) ?? missing);
    }
    return resolve(step.value, previous);
  };
  const resultOf = (analysis: Analysis) =>
    JSON.stringify([analysis.schema, toDiagnostics(analysis.scope.files, problemsFor(analysis))]);

  for (const seed of seeds(40)) {
    const random = new Random(seed);
    const open = [
      parse(
        'a',
        v2('Shelf> Id%, Label!, Floor%', 'Shelf+ top, 1|s', 'include@ b', 'Loan> Id%, {Book, Due:date', 'Loan+ [k]'),
      ),
      parse(
        'b',
        lines('Book> Id%, {Shelf, Title, ~Kind', 'include@ c', 'Book.Title.maxLength@ 9', 'Book+ [s], Tides, map|k'),
      ),
      parse('c', lines('Kind? novel, map', 'Note> Id%, ~Book, Text, Text', 'Shelf+ low, 2|s')),
    ];
    let analysis = analyzeOpen(open);
    for (let step = 0; step < 8; step++) {
      const { document } = random.pick(open);
      const { text, ...span } = randomChange(random, document.text);
      document.edit(span, text);
      analysis = analyzeOpen(open, analysis);
      const fresh = analyzeOpen(open.map(({ path, document }) => parse(path, document.text)));
      expect(resultOf(analysis), `seed ${seed}`).toBe(resultOf(fresh));
    }
  }
}, 0);
