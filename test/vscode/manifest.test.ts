import { expect, test } from 'vitest';
import { TARGETS } from '../../src/emit/targets';
import { diagnostics } from '../../src/service';
import snippets from '../../src/service/snippets.json';
import configuration from '../../vscode/language-configuration.json';
import manifest from '../../vscode/package.json';
import { diagramPage } from '../../vscode/src/diagram-page';
import { open } from '../support/editor';
import { readText } from '../support/trees';

const { commands, configuration: settings } = manifest.contributes;

test('the setting lists every target', () => {
  expect(settings.properties['cts.compileOnSave'].properties).toEqual(
    Object.fromEntries(
      Object.entries(TARGETS).map(([name, { title }]) => [name, { type: 'string', description: title }]),
    ),
  );
});

test('the snippets expand to valid CTS', () => {
  const expanded = Object.values(snippets).map(({ prefix, body }) => [prefix, body.replace(/\$\{\d:(.*?)\}/g, '$1')]);
  expect(expanded.map(([prefix]) => prefix).sort()).toEqual(['ctsa', 'ctsd', 'ctse', 'ctsl', 'ctst']);
  const document = open(expanded.map(([, text]) => text).join('\n'));
  expect(document.syntax.declarations.map(({ kind }) => kind)).toEqual([
    'table',
    'enum',
    'record',
    'annotation',
    'display',
  ]);
  expect(diagnostics(document)).toEqual([]);
});

test('no pair holds a brace', () => {
  const { brackets, autoClosingPairs, surroundingPairs } = configuration;
  expect([brackets, autoClosingPairs.map(Object.values), surroundingPairs].flat(3)).not.toContain('{');
});

test("the diagram's page may load only its own two files", () => {
  const page = diagramPage((name) => name);
  const [, nonce] = /nonce="(.*?)"/.exec(page)!;
  expect(page).toContain(
    `content="default-src 'none'; base-uri 'none'; form-action 'none'; worker-src blob:; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'"`,
  );
  expect(diagramPage((name) => name)).not.toContain(nonce);
});

test.each(['docs/vscode.md', 'vscode/README.md'])('%s names every command, setting and snippet', (path) => {
  const names = [
    ...commands.map(({ title }) => `CTS: ${title}`),
    ...Object.keys(settings.properties),
    ...Object.values(snippets).map(({ prefix }) => prefix),
  ];
  expect(names.filter((name) => !readText(path).includes(name))).toEqual([]);
});

test("the store page's example has no mistakes", () => {
  const [, example] = /```cts\n(.*?)```/s.exec(readText('vscode/README.md'))!;
  expect(diagnostics(open(example))).toEqual([]);
});
