import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'smol-toml';
import { beforeAll, expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/cli';
import { cargo, CARGO_TARGET, succeed } from '../support/programs';

const EXTENSION = join(ROOT, 'editors/zed/dist');

const manifest = () => parse(readFileSync(join(EXTENSION, 'extension.toml'), 'utf8'));

beforeAll(() => {
  succeed(process.execPath, ['editors/zed/prepare.mjs']);
  expect(succeed(process.execPath, ['editors/zed/prepare.mjs'])).toContain(EXTENSION);
});

test('the prepared folder holds what its manifest names', () => {
  const { snippets, grammars, language_servers: servers } = manifest();
  const language = parse(readFileSync(join(EXTENSION, 'languages/cts/config.toml'), 'utf8'));
  expect(snippets).toBe(`./snippets/${language.name.toLowerCase()}.json`);
  expect(existsSync(join(EXTENSION, snippets))).toBe(true);
  expect(Object.keys(grammars)).toEqual([language.grammar]);
  expect(servers.cts.languages).toEqual([language.name]);
});

test('git fetches the grammar in the way that Zed asks for it', () => {
  const { repository, rev } = manifest().grammars.cts;
  const cwd = folderWith();
  succeed('git', ['init'], { cwd });
  succeed('git', ['fetch', '--depth', '1', repository, rev], { cwd });
  succeed('git', ['checkout', rev], { cwd });
  expect(readFileSync(join(cwd, 'src/parser.c'), 'utf8')).toContain('tree_sitter_cts(void)');
});

test('the crate compiles against zed_extension_api without a warning', () => {
  cargo(['rustc', '--', '--deny', 'warnings'], { cwd: EXTENSION });
  expect(existsSync(join(CARGO_TARGET, 'debug/libzed_cts.so'))).toBe(true);
});
