import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cts, folderWith, ROOT } from '../support/cli';
import { importedWithSameRows } from './support';

const PAGE = readFileSync(join(ROOT, 'docs/import.md'), 'utf8');
const block = (language: string) => PAGE.split(`\`\`\`${language}\n`)[1].split('```')[0];

test('the example in docs/import.md gives what the page shows, and the same rows', async () => {
  const cwd = folderWith({ 'garden.sql': block('sql') });
  const { status, stderr } = cts(['import', 'garden.sql', '--data', '-o', 'garden.cts'], { cwd });
  expect(status).toBe(0);
  expect(readFileSync(join(cwd, 'garden.cts'), 'utf8')).toBe(block('cts'));
  expect(stderr).toBe(block('text'));
  await importedWithSameRows(block('sql'));
});
