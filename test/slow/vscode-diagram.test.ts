import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { companySchema } from '../support/company';
import { lines } from '../support/compile';
import { Diagram } from '../support/diagram';
import { startVsCode } from '../support/vscode';
import { eventually, Workbench } from '../support/workbench';

const FILES = {
  'shop.cts': lines(
    'ctsVersion@ 2',
    'include@ orders.cts',
    'Size? small, large',
    'Maker> Id%, Name',
    'Item> Id%, {Maker, ~Size',
    'Maker+ Acme',
  ),
  'orders.cts': lines('// Orders', 'Order> Id%, Day:date', 'Line> Id%, {Order, ~Item'),
  'company.cts': companySchema(60),
};
const KEYBINDINGS = [
  { key: 'alt+7', command: 'workbench.action.revertAndCloseActiveEditor' },
  { key: 'alt+8', command: 'workbench.action.focusFirstEditorGroup' },
  { key: 'alt+9', command: 'workbench.action.focusSecondEditorGroup' },
];

let vscode: Awaited<ReturnType<typeof startVsCode>>;
let window: Workbench;
let diagram: Diagram;
const complaints: string[] = [];

beforeAll(async () => {
  vscode = await startVsCode(FILES, { settings: { 'editor.quickSuggestions': false }, keybindings: KEYBINDINGS });
  window = new Workbench(vscode.page);
  diagram = new Diagram(window.diagram());
  // The workbench has complaints of its own, about the network that it lacks.
  vscode.page.on('console', (message) => {
    if (message.type() === 'error' && /webview|^blob:|^$/.test(message.location().url)) complaints.push(message.text());
  });
  vscode.page.on('pageerror', ({ stack = '' }) => /webview/.test(stack) && complaints.push(stack));
});
afterAll(() => vscode?.stop());
afterEach(async () => {
  // A diagram that becomes active takes the focus a moment later, which would close the command palette.
  await eventually(async () => {
    await window.press('Alt+7');
    return vscode.page.locator('.tabs-container .tab, iframe.webview').count();
  }).toBe(0);
  expect(complaints.splice(0)).toEqual([]);
});

async function show(file: string, table: string) {
  await window.open(file);
  await window.run('CTS: Show Diagram');
  await diagram.card(table).waitFor();
}

const selected = () => diagram.marked('.selected');
const sourceTab = () => vscode.page.locator('.editor-group-container .tab.active').first().textContent();
const selectedText = () => vscode.page.locator('.editor-instance .monaco-editor .selected-text').count();

/** Goes back to the source, which is how the status bar comes to show its cursor. */
async function cursor() {
  await eventually(selectedText).toBeGreaterThan(0);
  await window.press('Alt+8');
  return vscode.page.locator('[id="status.editor.selection"]');
}

test('the cursor selects its table, and its field', async () => {
  await show('shop.cts', 'Line');
  await window.press('Control+Home', 'ArrowDown', 'ArrowDown');
  await eventually(selected).toEqual(['Size']);
  await window.press('ArrowDown', 'ArrowDown', 'End');
  await eventually(selected).toEqual(['Item', 'Item.Size']);
  await window.press('ArrowDown');
  await eventually(selected).toEqual(['Maker']);
  await window.open('orders.cts');
  await window.press('Control+Home', 'ArrowDown');
  await eventually(selected).toEqual(['Order']);
});

test('a click leads to the source, in the right file and beside the diagram', async () => {
  await show('shop.cts', 'Line');
  await diagram.row('Order', 'Day').click();
  await eventually(sourceTab).toContain('orders.cts');
  const status = await cursor();
  await eventually(() => status.innerText()).toBe('Ln 2, Col 16 (3 selected)');
  expect(await selected()).toEqual(['Order', 'Order.Day']);
});

test('the keys work, and Enter leads to the source', async () => {
  await show('orders.cts', 'Maker');
  await window.press('Alt+9');
  await eventually(() => diagram.canvas.evaluate((canvas) => canvas.matches(':focus'))).toBe(true);
  await window.type('/mak');
  await window.press('Enter', 'f');
  await eventually(() => diagram.marked('.card')).toEqual(['Item', 'Maker']);
  await window.press('ArrowRight', 'Enter');
  await eventually(sourceTab).toContain('shop.cts');
  const status = await cursor();
  await eventually(() => status.innerText()).toBe('Ln 5, Col 5 (4 selected)');
});

test('it follows typing, keeps the other tables in place, and says when it is out of date', async () => {
  await show('company.cts', 'Invoice');
  const read = () =>
    diagram.canvas
      .locator('.card')
      .evaluateAll((all) =>
        all.map(({ dataset, offsetLeft, offsetTop }) => ({ name: dataset.name, x: offsetLeft, y: offsetTop })),
      );
  const before = await read();
  await window.press('Control+End');
  await window.type('"<b>Gift"> Id%, {Invoice');
  await diagram.card('<b>Gift').waitFor();
  await eventually(() => diagram.marked('.card.lit')).toEqual(['<b>Gift', 'Invoice']);
  const after = await read();
  const moves = before.map(({ name, x, y }) => {
    const now = after.find((card) => card.name === name)!;
    return Math.hypot(now.x - x, now.y - y);
  });
  expect(Math.max(...moves)).toBeLessThan(60);
  await window.type(', {Nobody');
  const notice = window.diagram().locator('#notice');
  await eventually(() => notice.innerText()).toMatch(/Out of date.*Nobody/);
});

test('it pans, zooms at the pointer, and follows the theme', async () => {
  await show('shop.cts', 'Line');
  const start = (await diagram.card('Item').boundingBox())!;
  const { mouse } = vscode.page;
  await mouse.move(start.x + 20, start.y + 10);
  await mouse.down();
  await mouse.move(start.x + 60, start.y + 40, { steps: 4 });
  await mouse.up();
  await mouse.move(start.x + 40, start.y + 30);
  await mouse.wheel(0, -300);
  await eventually(async () => (await diagram.card('Item').boundingBox())!.width).toBeGreaterThan(1.3 * start.width);
  const { x, y } = (await diagram.card('Item').boundingBox())!;
  expect(Math.hypot(x - start.x - 40, y - start.y - 30)).toBeLessThan(2);

  expect(await diagram.lightnessOf('Item')).toBeLessThan(0.25);
  await window.run('Preferences: Toggle between Light/Dark Themes');
  await eventually(() => diagram.lightnessOf('Item')).toBeGreaterThan(0.85);
});

test('its page runs no script but its own', async () => {
  await show('shop.cts', 'Line');
  const ranInlineScript = await window
    .diagram()
    .locator('body')
    .evaluate((body) => {
      body.append(Object.assign(document.createElement('script'), { text: 'document.body.dataset.ran = "yes"' }));
      return body.dataset.ran === 'yes';
    });
  expect(ranInlineScript).toBe(false);
  // This also shows that the other tests would hear of an error.
  await eventually(() => complaints).toEqual([expect.stringContaining('Content Security Policy')]);
  complaints.length = 0;
});
