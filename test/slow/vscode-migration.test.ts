import { execFileSync } from 'node:child_process';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { lines } from '../support/compile';
import { Folder } from '../support/history';
import { startVsCode } from '../support/vscode';
import { eventually, Workbench } from '../support/workbench';

const LIBRARY = lines('ctsVersion@ 2', 'naming@ snake_case', 'Reader> Id%, Name, Phone', 'Loan> Id%, {Reader');

let vscode: Awaited<ReturnType<typeof startVsCode>>;
let window: Workbench;

beforeAll(async () => {
  const history = new Folder();
  await history.add(LIBRARY);
  const files = {
    'library.cts': LIBRARY,
    ...Object.fromEntries([...history.files].map(([name, text]) => [`migrations/${name}`, text])),
    'shop/shop.cts': lines('ctsVersion@ 2', 'include@ items.cts', 'Maker> Id%, Name'),
    'shop/items.cts': lines('Item> Id%, {Maker'),
  };
  vscode = await startVsCode(files, { settings: { 'editor.quickSuggestions': false } });
  window = new Workbench(vscode.page);
  git('init');
  git('add', '.');
  git('commit', '-m', 'Start');
});
afterAll(() => vscode?.stop());
afterEach(() => window.reset());

const git = (...args: string[]) =>
  execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
    cwd: vscode.folder,
    stdio: 'pipe',
  });
const source = (file: string) => window.textOf(window.editor(`[data-uri$="/${file}"]:not([data-uri^="cts-preview"])`));
const preview = () => window.textOf(window.editor('[data-uri^="cts-preview"]'));

/** Renames the first name of the third line. */
async function renameTable(name: string) {
  await window.press('Control+Home', 'ArrowDown', 'ArrowDown');
  // F2 does nothing until the server has started.
  await eventually(async () => {
    await window.press('F2');
    return vscode.page.locator('.rename-box input:focus').count();
  }).toBe(1);
  await window.type(name);
  await window.press('Enter');
}

test('F2 writes the hint, and the preview shows the rename, a loss and an error', async () => {
  await window.open('library.cts');
  await renameTable('Member');
  await eventually(() => source('library.cts')).toContain('Member> Id%, Name, Phone\nMember.was@ Reader\n');
  await window.run('CTS: Preview Migration');
  await eventually(preview).toMatch(/^-- From the history \(1 migration\)[^]*"reader" RENAME TO "member"/);
  expect(await preview()).not.toContain('DATA LOSS');
  await window.press('Control+Home', 'ArrowDown', 'ArrowDown', 'End', ...Array(7).fill('Backspace'));
  await eventually(preview).toMatch(/--allow-data-loss[^]*DATA LOSS[^]*"Reader.Phone"/);
  await window.type(':what');
  await vscode.page.locator('.codelens-decoration', { hasText: 'Out of date. library.cts:3' }).waitFor();
});

test('without a history, a quick fix adds the hint, and the preview starts at the last commit', async () => {
  await vscode.page.getByRole('treeitem', { name: 'shop' }).first().click();
  await window.open('shop.cts');
  await renameTable('Brand');
  await eventually(() => window.notifications()).toContain('If a database has "Maker"');
  await window.run('CTS: Preview Migration');
  await eventually(preview).toMatch(/^-- From the last commit[^]*DATA LOSS at shop.cts:3 in the commit/);
  await window.press('Control+Period');
  await vscode.page.locator('.action-widget', { hasText: '"Brand" was "Maker"' }).waitFor();
  await window.press('Enter');
  await eventually(preview).toMatch(/"Maker" RENAME TO "Brand"/);
  expect(await preview()).not.toContain('DATA LOSS');
  await window.run('File: Save All Files');
  await eventually(() => git('diff', '--name-only').toString()).toBe('shop/items.cts\nshop/shop.cts\n');
  git('commit', '-am', 'Rename');
  await eventually(preview).toContain('The database needs no change.');
});
