import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/cli';
import { CORPUS, EXAMPLE_TEXTS, queryAt, readText, wasmParser } from '../support/trees';
import { DOCUMENTED } from './documented-captures';

const [STANDARD, NEOVIM, HELIX, ZED] = Object.keys(DOCUMENTED);
const ODDITIES = 'A> Id, B + C\nG= D + E\nA+ [Draft] Plan\nB> Id, Tags[]=[a]';
const TREES = [...CORPUS, ...EXAMPLE_TEXTS, ODDITIES].map(rootOf);

function rootOf(source: string) {
  return wasmParser.parse(source)!.rootNode;
}

/** For each match that has this capture, the text from its first node to its last. */
function spans(path: string, name: string, source: string) {
  return queryAt(path)
    .matches(rootOf(source))
    .map(({ captures }) => captures.filter((capture) => capture.name === name).map(({ node }) => node))
    .filter((nodes) => nodes.length > 0)
    .map((nodes) => source.slice(nodes[0].startIndex, nodes.at(-1)!.endIndex));
}

test('the derived files are current', () => {
  const { status, stderr } = spawnSync(process.execPath, [join(ROOT, 'scripts/editors/derive.mjs'), '--check']);
  expect({ status, stderr: String(stderr) }).toEqual({ status: 0, stderr: '' });
});

describe.each(Object.entries(DOCUMENTED))('%s', (folder, files) => {
  test('holds the queries that its reader knows', () => {
    const present = readdirSync(join(ROOT, folder)).filter((name) => name.endsWith('.scm'));
    expect(present.map((name) => name.replace('.scm', '')).sort()).toEqual(Object.keys(files).sort());
  });

  test.each(Object.entries(files))('%s has documented captures, and no pattern that never matches', (name, known) => {
    const query = queryAt(`${folder}/${name}.scm`);
    expect(query.captureNames.filter((capture) => !capture.startsWith('_') && !known.includes(capture))).toEqual([]);

    const used = new Set(TREES.flatMap((tree) => query.matches(tree).map((match) => match.patternIndex)));
    expect([...Array(query.patternCount()).keys()].filter((index) => !used.has(index))).toEqual([]);
  });
});

describe('highlights', () => {
  const query = queryAt(`${STANDARD}/highlights.scm`);

  test('no stretch of text is captured twice', () => {
    expect(CORPUS.length).toBeGreaterThan(20);
    for (const tree of TREES) {
      const ranges = query.captures(tree).map(({ node }) => `${node.startIndex}-${node.endIndex}`);
      expect([...new Set(ranges)], tree.text).toEqual(ranges);
    }
  });

  test('all of a valid schema is captured', () => {
    for (const source of EXAMPLE_TEXTS) {
      const rest = source.split('');
      for (const { node } of query.captures(rootOf(source))) rest.fill(' ', node.startIndex, node.endIndex);
      expect(rest.join('').trim()).toBe('');
    }
  });

  function capturesOf(folder: string, parts: string[]) {
    const source = 'Tone? calm\nBook> Id%, Title!, {Shelf, ...Audit\nBook+ words, 3|first\nnaming@ x';
    const captures = queryAt(`${folder}/highlights.scm`).captures(rootOf(source));
    return parts.map((part) => captures.find(({ node }) => node.text === part)!.name);
  }

  test.each([NEOVIM, HELIX, ZED])('%s tells the parts of a schema apart', (folder) => {
    const names = capturesOf(folder, 'Tone calm Book Id % Title ! { Audit words 3 first naming'.split(' '));
    expect([...new Set(names)]).toEqual(names);
  });

  test('docs/queries.md lists the captures as they are', () => {
    const rows = readText('docs/queries.md').match(/^\| [a-z ]+( \| `[^`]+`){5} \|$/gm)!;
    const table = rows.map((row) => row.split('`').filter((_, index) => index % 2 === 1));
    const column = (index: number) => table.map((row) => row[index]);
    expect([STANDARD, NEOVIM, HELIX, ZED].map((folder) => capturesOf(folder, column(0)))).toEqual(
      [1, 2, 3, 4].map(column),
    );
  });
});

test('JSON and unquoted SQL are injected', () => {
  const source = 'A.check@ a < b, c // why\nA.B.DefaultSQL@ now()\nA.check@ "a < b"\nA.checked@ no\nE.was@ {"a": "b"}';
  const found = queryAt(`${STANDARD}/injections.scm`)
    .matches(rootOf(source))
    .map(({ setProperties, captures }) => [setProperties!['injection.language'], captures.at(-1)!.node.text]);
  expect(found).toEqual([
    ['sql', 'a < b, c'],
    ['sql', 'now()'],
    ['json', '{"a": "b"}'],
  ]);
});

test('SQL lines are injected with their line ends, and so are expressions', () => {
  const source = '| a -- b\n|\nA.index@ n: a desc\nA.B.computed@ "a b" * c\nA.exclude@ "a"\nA.Computed@ no\n| c';
  expect(spans(`${STANDARD}/injections.scm`, 'injection.content', source)).toEqual([
    ' a -- b\n',
    '\n',
    'n: a desc',
    '"a b" * c',
    ' c',
  ]);
});

test.each([
  ['class.around', ['A> X + Y,\n  Z!=1', 'E? a, b', 'G= P, Q']],
  ['class.inside', ['X + Y,\n  Z!=1', 'a, b', 'P, Q']],
  ['function.around', ['A+ 1, "b, c"|n', 'A.index@ X, Y', 'A& "{X}"', '| a\n| b']],
  ['function.inside', ['1, "b, c"|n', 'X, Y', '"{X}"', '| a\n| b']],
  ['parameter.inside', ['X + Y', 'Z!=1', 'a', 'b', 'P', 'Q', '1', '"b, c"']],
  ['parameter.around', ['X + Y,', 'Z!=1', 'a,', 'b', 'P,', 'Q', '1,', '"b, c"']],
  ['comment.around', ['// note']],
])('the text object %s', (name, expected) => {
  const source = 'A> X + Y,\n  Z!=1 // note\nE? a, b\nG= P, Q\nA+ 1, "b, c"|n\nA.index@ X, Y\nA& "{X}"\n| a\n| b';
  expect(spans(`${HELIX}/textobjects.scm`, name, source)).toEqual(expected);
});

test('only a list that ends in a comma asks Helix to indent the next line', () => {
  const source = 'A> X, Y\nB> X,\nC> X,\n  Y\nE? a,\nG= P,\nA+ 1,\n';
  expect(spans(`${HELIX}/indents.scm`, 'extend', source)).toEqual(['B> X,', 'E? a,', 'G= P,']);
});

test("Zed's outline names declarations, their members and captured records", () => {
  const source = 'E? a\nG= P\nA> {B + Y%, Kind~E, ...G\nA+ 1|first\nA+ 2\n';
  expect(spans(`${ZED}/outline.scm`, 'name', source).join(' ')).toBe('E a G P A {B Y Kind ...G first');
});

test("Zed's outline names what SQL lines create", () => {
  expect(spans(`${ZED}/outline.scm`, 'name', '| CREATE VIEW v AS\n|   SELECT 1;')).toEqual([' CREATE VIEW v AS\n']);
});

test("Zed's brackets pair a brace only in a display format", () => {
  const source = 'A> {B, C\nA& "{C}"\nA+ [x], y}\n';
  expect(spans(`${ZED}/brackets.scm`, 'close', source).sort()).toEqual(['"', ']', '}']);
});
