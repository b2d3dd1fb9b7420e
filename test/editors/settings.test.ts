import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { readText } from '../support/trees';

const helix = parse(readText('editors/helix/languages.toml')).language[0];
const zed = parse(readText('editors/zed/languages/cts/config.toml'));

test('every manifest has the version of the package', () => {
  const versions = [
    JSON.parse(readText('tree-sitter.json')).metadata.version,
    parse(readText('Cargo.toml')).package.version,
    parse(readText('editors/zed/Cargo.toml')).package.version,
    parse(readText('editors/zed/extension.toml')).version,
    /^VERSION := (.*)/m.exec(readText('Makefile'))![1],
  ];
  expect([...new Set(versions)]).toEqual([JSON.parse(readText('package.json')).version]);
});

test("Helix and Zed leave TypeScript's files alone", () => {
  expect(helix['file-types']).toEqual([{ glob: 'schema.cts' }, { glob: '*.schema.cts' }]);
  expect(zed.path_suffixes).toEqual(['schema.cts']);
});

test('neither closes a brace', () => {
  expect(Object.keys(helix['auto-pairs'])).toEqual(['[', '(', '"']);
  expect(zed.brackets.map(({ start }) => start)).toEqual(['[', '(', '"']);
});

test('Zed indents only after the comma of a list', () => {
  const indents = (line: string) => new RegExp(zed.increase_indent_pattern).test(line);
  const open = ['A> Id%,', '"A b" > Id%, ', 'E? a,', 'G= B,'];
  expect([...open, 'A> Id%', 'A+ a > b,', '// A> Id%,', 'A.check@ a > b,'].filter(indents)).toEqual(open);
});
