import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { installPackages } from '../../scripts/lib/debian.mjs';
import { companySchema } from '../support/company';
import { outputOf } from '../support/compile';
import { Diagram } from '../support/diagram';
import { TENANTS } from '../support/tenants';

const eventually = <Value>(read: () => Promise<Value> | Value) => expect.poll(read, { timeout: 20_000 });
const folder = mkdtempSync(join(tmpdir(), 'cts-html-'));
const address = pathToFileURL(join(folder, 'schema.html')).href;

let browser: Browser;
let page: Page;
let diagram: Diagram;
let complaints: string[];

beforeAll(async () => {
  installPackages('chromium', 'fonts-dejavu-core');
  browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });
});
afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});
afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

async function open(source: string, { hash = '', ...options }: BrowserContextOptions & { hash?: string } = {}) {
  writeFileSync(new URL(address), await outputOf(source, { to: 'html' }));
  page = await browser.newPage({ viewport: { width: 1440, height: 900 }, offline: true, ...options });
  diagram = new Diagram(page);
  complaints = [];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', ({ message }) => complaints.push(message));
  page.on(
    'request',
    (request) => /^(blob:|data:|file:.*schema\.html)/.test(request.url()) || complaints.push(request.url()),
  );
  await page.goto(address + hash);
  await page.locator('.canvas[aria-busy="false"]').waitFor();
}

async function press(...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

const entry = (id: string) => page.locator(`[id="${id}"]`);
const isInView = (id: string) =>
  entry(id).evaluate(
    (element) => element.getBoundingClientRect().top > 0 && element.getBoundingClientRect().top < innerHeight,
  );

async function cardsOutsideCanvas() {
  const { x, y, width, height } = (await diagram.canvas.boundingBox())!;
  return Object.entries(await diagram.places())
    .filter(([, at]) => at.x < x || at.y < y || at.right > x + width || at.bottom > y + height)
    .map(([name]) => name);
}

test('it draws targets, enums, namespaces, external tables and compound keys', async () => {
  await open(TENANTS);
  expect(await cardsOutsideCanvas()).toEqual([]);
  expect(await diagram.row('Task', 'Assignee').innerText()).toMatch(/FK\s+Assignee\s+→ User/);
  expect(await diagram.row('Task', '(OrgId, ProjectId)').innerText()).toContain('→ Project');
  expect(await diagram.card('Priority').innerText()).toMatch(/enum\s+low\s+normal\s+high/);
  expect(await diagram.card('User').innerText()).toContain('auth · external');
  expect(await diagram.canvas.locator('.link').count()).toBe(8);
  const clipped = diagram.canvas.locator('.name, .type, small');
  expect(await clipped.evaluateAll((all) => all.filter((text) => text.scrollWidth > text.clientWidth).length)).toBe(0);
  await page.locator('.namespace', { hasText: 'auth' }).hover();
  expect(await diagram.marked('.card:not(.faded)')).toEqual(['User']);
});

test('a drag pans and is no click, and the wheel zooms at the pointer', async () => {
  await open(TENANTS);
  const start = (await diagram.places()).Org;
  await page.mouse.move(start.x + 20, start.y + 10);
  await page.mouse.down();
  await page.mouse.move(start.x + 140, start.y - 50, { steps: 4 });
  await page.mouse.up();
  const { x, y } = (await diagram.places()).Org;
  expect([x - start.x, y - start.y].map(Math.round)).toEqual([120, -60]);
  expect(await diagram.marked('.selected')).toEqual([]);

  const fitted = await diagram.zoom();
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -400);
  await eventually(() => diagram.zoom()).toBeGreaterThan(1.5 * fitted);
  const zoomed = (await diagram.places()).Org;
  expect(Math.hypot(zoomed.x - x, zoomed.y - y)).toBeLessThan(2);
  await diagram.button('Fit').click();
  await eventually(() => diagram.zoom()).toBeCloseTo(fitted);
});

test('on a phone, a finger pans, two zoom, and a tap selects', async () => {
  await open(TENANTS, { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await diagram.card('Task').tap();
  await eventually(() => diagram.marked('.card.selected')).toEqual(['Task']);
  const screen = await page.context().newCDPSession(page);
  const swipe = async (...moments: number[][]) => {
    for (const [index, fingers] of [...moments, []].entries()) {
      const type = index === 0 ? 'touchStart' : fingers.length > 0 ? 'touchMove' : 'touchEnd';
      await screen.send('Input.dispatchTouchEvent', { type, touchPoints: fingers.map((x, id) => ({ x, y: 300, id })) });
    }
  };
  const [before, fitted] = [(await diagram.places()).Org.x, await diagram.zoom()];
  await swipe([100], [140], [180]);
  await eventually(async () => (await diagram.places()).Org.x - before).toBeCloseTo(80, 0);
  await swipe([150, 250], [120, 280], [100, 300]);
  await eventually(() => diagram.zoom()).toBeCloseTo(2 * fitted, 1);
});

test('pointing at a field or a line lights both ends', async () => {
  await open(TENANTS);
  await diagram.row('Task', '(OrgId, ProjectId)').hover();
  expect(await diagram.marked('.row.lit')).toEqual([
    'Project.Id',
    'Project.OrgId',
    'Task.(OrgId, ProjectId)',
    'Task.OrgId',
    'Task.ProjectId',
  ]);
  await diagram.row('User', 'Id').hover();
  expect(await diagram.marked('.row.lit')).toEqual(['Audit.Actor', 'Org.Owner', 'Task.Assignee', 'User.Id']);
  await diagram.row('Priority', 'low').hover();
  expect(await diagram.marked('.lit')).toEqual(['Priority', 'Task', 'Task.Priority']);

  const line = diagram.canvas.locator('.lines:not(.lit) .link', { hasText: 'Audit.Actor' }).locator('.line');
  const { x, y } = await line.evaluate((path: SVGPathElement) => {
    const { x, y } = path.getPointAtLength(path.getTotalLength() - 12).matrixTransform(path.getScreenCTM()!);
    return { x, y };
  });
  await page.mouse.move(x, y);
  expect(await diagram.marked('.row.lit')).toEqual(['Audit.Actor', 'User.Id']);
  await page.locator('h1').hover();
  expect(await diagram.marked('.lit')).toEqual([]);
});

test('the diagram, the dictionary and the address lead to each other', async () => {
  await open(TENANTS, { hash: '#Org/Slug' });
  expect(await diagram.marked('.selected')).toEqual(['Org', 'Org.Slug']);
  await diagram.row('Audit', 'Details').click();
  expect(page.url()).toBe(`${address}#Audit/Details`);
  expect(await isInView('Audit/Details')).toBe(true);
  await entry('Audit/Actor').getByRole('link').click();
  await eventually(() => diagram.marked('.selected')).toEqual(['User', 'User.Id']);
  await page.goBack();
  await eventually(() => diagram.marked('.selected')).toEqual(['Audit', 'Audit.Details']);
  await diagram.row('Project', 'OrgId').getByText('→ Org').click();
  expect(await diagram.marked('.selected')).toEqual(['Org']);

  await page.getByText('Dictionary', { exact: true }).click();
  expect(await diagram.canvas.isVisible()).toBe(false);
  await entry('Org').getByRole('link', { name: 'Task.OrgId' }).click();
  await page.getByText('Diagram', { exact: true }).click();
  await eventually(() => diagram.marked('.selected')).toEqual(['Task', 'Task.OrgId']);
  await eventually(cardsOutsideCanvas).toEqual([]);
});

test('the keyboard alone reaches every table and field', async () => {
  await open(TENANTS);
  await press('Tab', 'Tab', 'o', 'r', 'g', 'Enter');
  expect(await diagram.marked('.selected')).toEqual(['Org']);
  await press('ArrowLeft', 'PageDown', 'PageDown', 'Enter');
  expect(await diagram.marked('.selected')).toEqual(['User', 'User.Email']);
  expect(await page.locator('[aria-live]').textContent()).toBe('Email: text, required');
  expect(page.url()).toBe(`${address}#User/Email`);

  const reached = new Set();
  for (let column = 0; column < 4; column++) {
    for (const key of ['ArrowUp', 'ArrowUp', 'ArrowDown', 'ArrowDown', 'ArrowRight']) {
      await press(key);
      reached.add((await diagram.marked('.card.selected'))[0]);
    }
  }
  expect(reached.size).toBe(6);

  const [fitted, { Org }] = [await diagram.zoom(), await diagram.places()];
  await press('Shift+ArrowRight');
  expect((await diagram.places()).Org.x).toBeCloseTo(Org.x - 80);
  await press('+', '+');
  await eventually(() => diagram.zoom()).toBeCloseTo(1.96 * fitted);
  await press('0');
  await eventually(() => diagram.zoom()).toBeCloseTo(fitted);
  await press('n');
  await eventually(() => diagram.marked('.row')).toEqual([]);
  await press('Escape');
  expect(await diagram.marked('.selected')).toEqual([]);
});

test('among 60 tables, search finds a field, and focus shows the neighbours', async () => {
  await open(companySchema(60));
  const overview = await diagram.places();
  await page.getByRole('combobox').click();
  await page.keyboard.type('refundn');
  expect(await diagram.marked('.card:not(.faded)')).toEqual(['RefundNote']);
  await page.keyboard.type('ote.auth');
  await page.getByRole('option', { name: 'RefundNote.Author' }).click();
  await eventually(() => diagram.marked('.card')).toEqual(['Refund', 'RefundNote', 'User']);
  expect(await diagram.marked('.row.lit')).toEqual(['RefundNote.Author', 'User.Id']);

  await diagram.card('Refund').locator('.title').dblclick();
  await eventually(() => diagram.marked('.card')).toEqual(expect.arrayContaining(['Company', 'RefundLine']));
  await press('Escape');
  await eventually(() => diagram.places()).toEqual(overview);
  await press('f');
  await diagram.button(/^Focus: Refund/).click();
  await eventually(() => diagram.places()).toEqual(overview);
});

test('400 tables fit a laptop with their names whole, 9 pixels or more', async () => {
  await open(companySchema(400));
  expect(await diagram.marked('.card')).toHaveLength(401);
  expect(await cardsOutsideCanvas()).toEqual([]);
  expect(14 * (await diagram.zoom())).toBeGreaterThan(9);
  const names = diagram.canvas.locator('.name');
  expect(await names.evaluateAll((all) => all.filter((name) => name.scrollWidth > name.clientWidth).length)).toBe(0);
  await diagram.button('Fields').click();
  await diagram.card('Invoice').locator('.poster').click();
  await press('PageDown');
  await diagram.row('Invoice', 'Id').waitFor();
});

test('a link to a table of a large schema opens the dictionary too', async () => {
  await open(companySchema(201), { hash: '#Ticket' });
  expect(await diagram.marked('.selected')).toEqual(['Ticket']);
  expect(await isInView('Ticket/Id')).toBe(true);
});

test('search reaches the tables that are too many to draw', async () => {
  await open(Array.from({ length: 1600 }, (_, index) => `T${index}> Id%, Up~T${index >> 1}`).join('\n'));
  expect(await page.getByRole('status').innerText()).toContain('Only 1500 of 1600');
  await page.getByRole('combobox').fill('T1599');
  await press('Enter');
  await eventually(() => diagram.marked('.card')).toEqual(['T1599', 'T799']);
});

test('it follows the theme', async () => {
  await open(TENANTS, { colorScheme: 'light' });
  expect(await diagram.lightnessOf('Org')).toBeGreaterThan(0.9);
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await diagram.lightnessOf('Org')).toBeLessThan(0.2);
});

test('markup in a schema stays text', async () => {
  const name = '</script><img src=x onerror=console.log(1)>';
  await open(`"${name}"> Id%, "<!--"\n"${name}".description@ <script>console.log(2)</script>`);
  await diagram.row(name, '<!--').click();
  expect(await page.locator('tr.current th').innerText()).toBe('<!--');
  await press('/', 'i', 'm', 'g');
  expect(await page.getByRole('option').allInnerTexts()).toEqual([name]);
  expect(await page.locator('img').count()).toBe(0);
});

test('an empty schema says so', async () => {
  await open('');
  await diagram.canvas.click();
  await press('ArrowDown', 'PageDown', 'f', 'Enter', 'n', '0');
  expect(await page.getByRole('status').innerText()).toBe('There are no tables yet.');
});
