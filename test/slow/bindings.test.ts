import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { installPackages } from '../../scripts/lib/debian.mjs';
import { nodeTreeSitter } from '../../scripts/lib/tools.mjs';
import { folderWith, ROOT } from '../support/cli';
import { cargo, succeed } from '../support/programs';
import { CORPUS, EXAMPLE_TEXTS, readText, wasmParser } from '../support/trees';

const require = createRequire(import.meta.url);

let runtime: string;
beforeAll(() => {
  installPackages('g++', 'make', 'pkgconf');
  runtime = nodeTreeSitter();
});

/** Every node in document order, with its field, its place and its depth. */
function nodesOf(parser, source: string) {
  const cursor = parser.parse(source).walk();
  const nodes = [];
  for (;;) {
    nodes.push([
      cursor.currentDepth,
      cursor.currentFieldName ?? '',
      cursor.nodeType,
      cursor.startIndex,
      cursor.endIndex,
    ]);
    if (cursor.gotoFirstChild()) continue;
    while (!cursor.gotoNextSibling()) if (!cursor.gotoParent()) return nodes;
  }
}

describe('Node', () => {
  let Parser, Cts, parser;
  beforeAll(() => {
    succeed('npm', ['run', 'build:native']);
    [Parser, Cts] = [require(runtime), require(ROOT)];
    parser = new Parser();
    parser.setLanguage(Cts);
  });

  test('parses an example, and has its fields and queries', () => {
    const { rootNode } = parser.parse(readText('examples/helpdesk.cts'));
    expect(rootNode.descendantsOfType('table_declaration').map((table) => table.nameNode.text)).toContain('Ticket');
    for (const name of ['HIGHLIGHTS_QUERY', 'INJECTIONS_QUERY', 'LOCALS_QUERY', 'TAGS_QUERY'])
      expect(new Parser.Query(Cts, Cts[name]).matches(rootNode), name).not.toEqual([]);
  });

  test('gives the same trees as the WASM, on the corpus and on each of its beginnings', () => {
    const beginnings = CORPUS.flatMap((source) => Array.from(source, (_, length) => source.slice(0, length)));
    for (const source of [...CORPUS, ...EXAMPLE_TEXTS, ...beginnings])
      expect(nodesOf(parser, source), source).toEqual(nodesOf(wasmParser, source));
  });

  test('the example in docs/bindings.md type-checks and runs', () => {
    const example = /```js\n(.*?)```/s.exec(readText('docs/bindings.md'))![1];
    const cwd = folderWith({ 'use.mjs': example, 'typed.mts': example });
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(runtime, join(cwd, 'node_modules/tree-sitter'));
    symlinkSync(ROOT, join(cwd, 'node_modules/tree-sitter-cts'));
    const flags = '--strict --noEmit --module nodenext --skipLibCheck typed.mts'.split(' ');
    succeed(join(ROOT, 'node_modules/.bin/tsc'), flags, { cwd });
    expect(succeed('node', ['use.mjs'], { cwd })).toBe('table_declaration\n');
  });
});

test('C: the installed library parses an example, and uninstalls', () => {
  const folder = folderWith();
  const prefix = join(folder, 'prefix');
  const settings = [`PREFIX=${prefix}`, `BUILD=${folder}`];
  succeed('make', ['install', ...settings]);

  const env = { ...process.env, PKG_CONFIG_PATH: join(prefix, 'lib/pkgconfig'), LD_LIBRARY_PATH: join(prefix, 'lib') };
  const flags = succeed('pkgconf', ['--cflags', '--libs', 'tree-sitter-cts'], { env }).trim().split(' ');
  const library = join(runtime, 'vendor/tree-sitter/lib');
  const program = join(folder, 'parse');
  const sources = ['bindings/c/tests/parse.c', join(library, 'src/lib.c')];
  succeed('cc', [`-I${library}/include`, `-I${library}/src`, ...sources, ...flags, '-o', program]);
  const [source] = EXAMPLE_TEXTS;
  expect(succeed(program, [source], { env })).toBe(`${wasmParser.parse(source)!.rootNode}\n`);

  succeed('make', ['uninstall', ...settings]);
  expect(readdirSync(prefix, { recursive: true, withFileTypes: true }).filter((entry) => !entry.isDirectory())).toEqual(
    [],
  );
});

test('Rust: the tests pass, and the crate holds all that it needs', () => {
  expect(cargo(['test'])).toContain('parses_an_example ... ok');
  cargo(['package', '--allow-dirty']);
});
