import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { treeSitterCli } from '../../scripts/lib/tree-sitter-cli.mjs';
import { folderWith, ROOT } from '../support/cli';
import { succeed } from '../support/programs';

function treeSitter(...args: string[]) {
  const folder = folderWith();
  symlinkSync(ROOT, join(folder, 'tree-sitter-cts'));
  writeFileSync(join(folder, 'config.json'), JSON.stringify({ 'parser-directories': [folder] }));
  return succeed(treeSitterCli(), [...args, '--config-path', join(folder, 'config.json'), 'examples/helpdesk.cts']);
}

test('tree-sitter highlight finds the queries', () => {
  expect(treeSitter('highlight', '--html', '--css-classes')).toMatch(/<span class=.type.>Ticket<\/span>/);
});

test('tree-sitter tags finds the queries', () => {
  expect(treeSitter('tags')).toMatch(/^\s*Ticket\s+\| class\s+def/m);
});
