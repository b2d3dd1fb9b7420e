import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { context, type BuildContext } from 'esbuild';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { toHash } from '../../playground/src/link';
import { installPackages } from '../../scripts/lib/debian.mjs';
import { root, run } from '../../scripts/lib/run.mjs';
import { TARGET_NAMES, TARGETS } from '../../src/emit/targets';
import { outputOf } from '../support/compile';
import { Diagram } from '../support/diagram';
import { PlaygroundPage } from '../support/playground';

const eventually = <Value>(read: () => Promise<Value> | Value) => expect.poll(read, { timeout: 90_000 });
const RECIPES = readFileSync(join(root, 'examples/recipes.cts'), 'utf8');
const SHOP = 'ctsVersion@ 2\nMaker> Id%, Name!\nToy> Id%, {Maker, Title\nMaker+ Oda|oda\nToy+ [oda], Kite\n';

let browser: Browser;
let server: BuildContext;
let address: string;
let page: Page;
let site: PlaygroundPage;
let requests: string[];
let complaints: string[];

beforeAll(async () => {
  installPackages('chromium', 'fonts-dejavu-core');
  run(process.execPath, ['playground/build.mjs']);
  server = await context({});
  // Serving the folder above puts the site under a base path.
  const { port } = await server.serve({ host: '127.0.0.1', port: 0, servedir: join(root, 'playground') });
  address = `http://127.0.0.1:${port}/dist/`;
  browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });
});
afterAll(async () => {
  await browser?.close();
  await server?.dispose();
});
afterEach(async () => {
  await page.context().close();
  expect(complaints).toEqual([]);
  expect(requests.filter((url) => !url.startsWith(address) && !/^(blob|data):/.test(url))).toEqual([]);
});

async function open(hash = '', options: BrowserContextOptions = {}) {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const visit = await browser.newContext({ viewport: { width: 1360, height: 800 }, permissions, ...options });
  [requests, complaints] = [[], []];
  visit.on('request', (request) => requests.push(request.url()));
  visit.on('response', (response) => response.status() >= 400 && complaints.push(response.url()));
  visit.on('console', (message) => complaints.push(message.text()));
  visit.on('weberror', (failure) => complaints.push(failure.error().message));
  page = await visit.newPage();
  site = new PlaygroundPage(page);
  await page.goto(address + hash);
  await eventually(() => site.summary()).not.toBe('Checking…');
}

const linkTo = (text: string, rest = {}) => toHash({ files: [{ path: 'schema.cts', text }], ...rest });
const hasLoaded = (pattern: RegExp) => requests.some((url) => pattern.test(url));
const paneText = () => site.pane.innerText();

test('it opens with a coloured example, hints and a diagram, and loads nothing heavy', async () => {
  await open();
  const diagram = new Diagram(page);
  expect(await site.text()).toBe(RECIPES);
  expect(await site.editor.locator('.cts-type').allTextContents()).toContain('Recipe');
  await site.editor.locator('.hint[data-label="Minutes:"]').first().waitFor();

  await diagram.row('Recipe', 'Minutes').click();
  await site.editor.focus();
  await page.keyboard.type('Hours');
  await diagram.row('Recipe', 'Hours').waitFor();
  await site.editor.getByText('Email').hover();
  await eventually(() => page.locator('.hover').allInnerTexts()).toEqual([expect.stringContaining('UNIQUE')]);
  expect(hasLoaded(/pglite|libpg-query|elk/)).toBe(false);

  await page.getByLabel('Hints').uncheck();
  await eventually(() => site.editor.locator('.hint').count()).toBe(0);
  await page.reload();
  await eventually(() => site.text()).toContain('Hours%');
});

test('Tab accepts a completion and Enter does not, and quick fixes work by mouse and keys', async () => {
  await open(await linkTo(SHOP));
  const offered = () =>
    page.locator('.cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) li').allInnerTexts();
  await site.typeAtEnd('Shop> Id%, ~Mak');
  await eventually(offered).toEqual([expect.stringContaining('Maker')]);
  await site.press('Tab');
  await page.keyboard.type(', ~Make');
  await eventually(offered).toEqual([expect.stringContaining('Maker')]);
  await site.press('Enter');
  expect(await site.text()).toBe(`${SHOP}Shop> Id%, ~Maker, ~Make\n`);

  await eventually(() => site.summary()).toBe('1 error');
  await site.editor.locator('.cm-lintRange-error').hover();
  await page.locator('.cm-diagnosticAction', { hasText: /create.*table/i }).click();
  await eventually(() => site.text()).toMatch(/^Make> /m);
  await eventually(() => site.summary()).toBe('No problems');

  await site.replaceText(`${SHOP}Shop>Id%,~Makr`);
  await eventually(() => site.summary()).toBe('1 error');
  await site.press('Escape', 'Control+.');
  await site.press((await page.locator('.cm-panel-lint .cm-diagnosticAction u').first().innerText()).toLowerCase());
  await eventually(() => site.text()).toContain('~Maker');
  await site.button('Format').click();
  await eventually(() => site.text()).toContain('Shop> Id%, ~Maker');
});

test('each target gives what the compiler gives, and an error leads to its place', async () => {
  await open();
  await site.tab('Output').click();
  await eventually(() => site.pane.locator('option').allTextContents()).toEqual(
    TARGET_NAMES.map((name) => TARGETS[name].title),
  );
  for (const to of TARGET_NAMES) {
    await page.getByLabel('Target').selectOption(to);
    await page.locator('[role=tabpanel][aria-busy=false]:visible').waitFor({ timeout: 90_000 });
    const [download] = await Promise.all([page.waitForEvent('download'), site.button('Download').click()]);
    expect(readFileSync(await download.path(), 'utf8'), to).toBe(await outputOf(RECIPES, { to }));
  }
  await site.typeAtEnd('Menu> Id%, ~Nothing\n');
  await site.pane.getByRole('button', { name: /^recipes.cts:/ }).click();
  await eventually(() => page.evaluate(() => String(getSelection()))).toBe('Nothing');
  expect(await site.button('Copy').isDisabled()).toBe(true);
});

test('the console holds the records and extensions, follows the text, and stops a runaway query', async () => {
  await open();
  await site.tab('SQL console').click();
  await eventually(() => site.cells()).toContain('night@kitchen.example');

  await site.replaceText(`${SHOP.replace('Name!', 'Name:citext!')}| CREATE EXTENSION IF NOT EXISTS citext;\n`);
  await eventually(() => site.cells()).toEqual(['1', 'Oda']);
  await site.query(`INSERT INTO "Maker" ("Name") VALUES ('<b>Bo</b>'); SELECT "Id" FROM "Maker" WHERE "Name" = 'ODA'`);
  await eventually(() => site.cells()).toEqual(['1']);
  await site.query(`CREATE EXTENSION pg_trgm; SELECT "Name", similarity('a', 'a'), NULL FROM "Maker" WHERE "Id" = 2`);
  await eventually(() => site.cells()).toEqual(['<b>Bo</b>', '1', 'NULL']);
  await site.query('SELECT nothing');
  await eventually(paneText).toContain('column "nothing" does not exist');
  await site.query('SELECT generate_series(1, 2000)');
  await eventually(paneText).toContain('The first 500 of 2,000 rows');

  await site.query('DO $$ BEGIN LOOP END LOOP; END $$');
  await eventually(paneText).toContain('Running…');
  await site.typeAtEnd('// Still typing.\n');
  expect(await site.text()).toContain('// Still typing.');
  await site.button('Stop').click();
  await eventually(paneText).toContain('Stopped.');
  await site.query('SELECT count(*), 7 FROM "Maker"');
  await eventually(() => site.cells()).toEqual(['1', '7']);
});

test('a link holds the text, which stays text, and its SQL runs only on a click', async () => {
  const markup = '<img src=x onerror=console.error(1)> 雪';
  const text = `${SHOP}Maker.description@ "${markup}"\nMaker+ "${markup}"\n`;
  await open(await linkTo(text, { pane: 'console', query: 'SELECT "Name" FROM "Maker"' }));
  await eventually(paneText).toContain('none of its SQL has run');
  await site.editor.getByText('Maker').first().hover();
  await eventually(() => page.locator('.hover').allInnerTexts()).toEqual([expect.stringContaining(markup)]);

  await site.typeAtEnd('// Mine.');
  await site.button('Share').click();
  await page.getByText('The link is copied.').waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.goto('about:blank');
  await page.goto(address);
  await eventually(paneText).toContain('none of its SQL has run');
  await site.openExample('ferries');
  await site.tab('Diagram').click();
  await page.goto(link);
  await eventually(() => site.text()).toBe(`${text}// Mine.`);
  await eventually(paneText).toContain('none of its SQL has run');
});

test('Run loads a shared schema', async () => {
  await open(await linkTo(SHOP, { pane: 'console', query: 'SELECT "Title" FROM "Toy"' }));
  await eventually(paneText).toContain('none of its SQL has run');
  await site.button('Reset').click();
  await site.typeAtEnd('Toy+ [oda], Top\n');
  await site.tab('Output').click();
  await eventually(paneText).toContain('Top');
  await site.tab('SQL console').click();
  expect(await paneText()).toContain('none of its SQL has run');
  expect(hasLoaded(/database\.js|pglite/)).toBe(false);
  await site.button('Run').click();
  await eventually(() => site.cells()).toEqual(['Kite', 'Top']);
});

test('it imports SQL, which can be undone, and migrates from the pinned version', async () => {
  await open(await linkTo(SHOP));
  await site.button('Import SQL').click();
  await page.keyboard.insertText('CREATE TABLE pet (;');
  await site.button('Import').click();
  await page.getByText('Nothing was imported.').waitFor();
  await page
    .getByRole('textbox', { name: 'SQL' })
    .fill('CREATE TABLE pet (id int PRIMARY KEY); GRANT ALL ON pet TO vet;');
  await site.button('Import').click();
  await page.locator('dialog').getByText('privileges are left out').waitFor();
  await site.button('Done').click();
  expect(await site.text()).toMatch(/^pet> id/im);
  await site.button('Undo').click();
  expect(await site.text()).toBe(SHOP);

  await site.tab('Migration').click();
  await eventually(paneText).toContain('This version is pinned.');
  await site.replaceText(SHOP.replace('Title', 'Title, Colour'));
  await eventually(paneText).toContain('ADD COLUMN "Colour"');
  await site.button('Pin this version').click();
  await eventually(paneText).toContain('This version is pinned.');
  await site.replaceText(SHOP);
  await eventually(paneText).toContain('There is no migration');
  await page.getByLabel('Allow data loss').check();
  await eventually(paneText).toContain('DROP COLUMN "Colour"');
});

test('each example compiles, and so does a schema in several files', async () => {
  await open(await linkTo('ctsVersion@ 2\ninclude@ parts/toys.cts\n', { pane: 'output' }));
  expect(await site.summary()).toBe('1 error');
  for (const [path, text] of [
    ['parts/toys.cts', 'Toy> Id%, Title\nToy.records@ toys.csv\n'],
    ['parts/toys.csv', 'Title\nSpinning top\n'],
  ]) {
    await site.button('Add a file').click();
    await page.keyboard.type(`${path}\n`);
    await page.keyboard.insertText(text);
  }
  await eventually(paneText).toContain('Spinning top');
  await eventually(() => site.summary()).toBe('No problems');
  await site.button('Remove file').click();
  await eventually(() => site.summary()).toBe('1 error');

  await site.button('Examples').click();
  const names = await page.locator('dialog strong').allTextContents();
  await site.press('Escape');
  expect(names).toContain('helpdesk');
  for (const name of names.slice(0, -1)) {
    await site.openExample(name);
    await eventually(() => site.pane.getByRole('button', { name: 'Copy' }).isEnabled()).toBe(true);
    await eventually(() => site.summary()).toBe('No problems');
  }
});

test('a phone shows one view at a time, keys reach them all, and a cut link says so', async () => {
  await open((await linkTo(SHOP)).slice(0, -12), { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
  await page.getByText('This link cannot be read.').waitFor();
  expect(await site.pane.count()).toBe(0);
  await site.editor.click();
  await site.press('Tab', 'Tab', 'Tab', 'Tab', 'ArrowRight');
  await new Diagram(page).card('Recipe').waitFor();
  expect(await site.editor.isVisible()).toBe(false);
  await site.press('ArrowRight');
  await eventually(paneText).toContain('CREATE TABLE');
  const rightEdges = await page
    .locator('button:visible')
    .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().right));
  expect(Math.max(...rightEdges)).toBeLessThanOrEqual(360);
});

test('the lines in the help form a schema', async () => {
  await open();
  await site.button('Help').click();
  const lines = await page.locator('dialog code').allTextContents();
  expect(await outputOf(lines.join('\n'))).toContain('Low Tide');
});

test('its own server listens on loopback', async () => {
  const serving = spawn(process.execPath, ['playground/serve.mjs'], { cwd: root });
  try {
    const [line] = await once(serving.stdout, 'data');
    const [own] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(line))!;
    await open();
    expect(await (await fetch(own)).text()).toContain('<title>CTS playground</title>');
  } finally {
    serving.kill();
  }
});
