import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/cli';
import { cargo, CARGO_TARGET, succeed } from '../support/programs';
import { EXAMPLE_TEXTS } from '../support/trees';

const INSTALL = [join(ROOT, 'editors/helix/install.mjs')];

const homeWith = (files = {}) => ({ ...process.env, XDG_CONFIG_HOME: folderWith(files) });

test('installing twice adds the language once, beside the settings that were there', () => {
  const env = homeWith({ 'helix/languages.toml': '[[language]]\nname = "rust"\nauto-format = false' });
  succeed(process.execPath, INSTALL, { env });
  succeed(process.execPath, INSTALL, { env });
  expect(parse(readFileSync(join(env.XDG_CONFIG_HOME, 'helix/languages.toml'), 'utf8'))).toMatchObject({
    language: [
      { name: 'rust', 'auto-format': false },
      { name: 'cts', 'language-servers': ['cts'] },
    ],
    'language-server': { cts: { command: 'cts', args: ['lsp'] } },
    grammar: [{ name: 'cts', source: { path: resolve(ROOT) } }],
  });
});

test('installing without a compiler says so in one line', () => {
  const { status, stderr } = spawnSync(process.execPath, INSTALL, { env: { ...homeWith(), PATH: folderWith() } });
  expect([status, String(stderr)]).toEqual([1, expect.stringMatching(/^.*C compiler.*\n$/)]);
});

test("Helix's highlighter reads what was installed", () => {
  const env = homeWith();
  succeed(process.execPath, INSTALL, { env });
  cargo(['build', '--manifest-path', 'test/slow/helix-highlighter/Cargo.toml']);
  const highlight = (input: string) =>
    succeed(join(CARGO_TARGET, 'debug/helix-highlighter'), [join(env.XDG_CONFIG_HOME, 'helix/runtime')], { input })
      .trimEnd()
      .split('\n')
      .map((line) => line.split('\t'));

  const source = 'Tone? calm\nBook> Id%, Title!, ~Tone, ...Audit\nBook+ "a\\n", 3|first\nBook.was@ Tome // note\n';
  const words = highlight(source).filter(([scope]) => !/^punctuation|^keyword$/.test(scope));
  expect(words.map((word) => word.join(' '))).toEqual([
    'type.enum Tone',
    'type.enum.variant calm',
    'type Book',
    'variable.builtin Id',
    'type.builtin %',
    'variable.other.member Title',
    'keyword.storage.modifier !',
    'operator ~',
    'type.enum Tone',
    'namespace Audit',
    'type Book',
    'string "a',
    'constant.character.escape \\n',
    'string "',
    'constant.numeric 3',
    'label first',
    'type Book',
    'attribute was',
    'string Tome',
    'comment // note',
  ]);

  const visible = (text: string) => text.replace(/\s/g, '');
  for (const example of EXAMPLE_TEXTS)
    expect(
      visible(
        highlight(example)
          .map(([, text]) => text)
          .join(''),
      ),
    ).toBe(visible(example));
});
