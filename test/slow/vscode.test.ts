import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { TARGETS } from '../../src/emit/targets';
import { lines } from '../support/compile';
import { startVsCode } from '../support/vscode';
import { eventually, Workbench } from '../support/workbench';

const SHOP = lines('//Stock', 'Size? small, large', 'Maker> Id%, Name', 'Item> Id%, {Maker, ~Size', 'Maker+ Acme|acme');
const MODULE = lines("import fs = require('node:fs');", 'export const answer = 42;');
const TYPING = lines(
  'Note> Id%, Body, BodyText',
  'NoteTag> Id%',
  'OrderLine> Id%',
  'Size? small, smaller',
  'Box> Id%, ~Size',
);
const FILES = {
  'shop.cts': SHOP,
  'module.cts': MODULE,
  'mine.pinned.cts': MODULE,
  'typing.cts': TYPING,
  'names.cts': lines('naming@ snake_case', 'Organisation> Id%, Slug^'),
  'notes.txt': 'notes',
  'library.cts': lines(
    'ctsVersion@ 2',
    'naming@ snake_case',
    'include@ loans.cts, reports.sql',
    'State? out, back',
    'Reader> Id%, Name!',
  ),
  'loans.cts': lines('Reader+ Mina', 'Loan> Id%, {Reader!, ~State=out, Due:date'),
  'reports.sql': lines('CREATE VIEW overdue AS', '  SELECT due FROM loan WHERE due < current_date;'),
  'generating.cts': lines('ctsVersion@ 2', 'output@ kysely generated/db.ts'),
  'saved/stock.cts': 'Stock> Id%\n',
};
const SETTINGS = {
  'files.associations': { '*.pinned.cts': 'cts' },
  'cts.compileOnSave': { postgres: '${name}.sql', zod: 'out/${name}.zod.ts' },
};
const KEYBINDINGS = [
  { key: 'alt+8', command: 'extension.createSqlScript' },
  { key: 'alt+9', command: 'extension.createTypescript' },
];

let vscode: Awaited<ReturnType<typeof startVsCode>>;
let window: Workbench;

async function start(options: Parameters<typeof startVsCode>[1]) {
  vscode = await startVsCode(FILES, options);
  window = new Workbench(vscode.page);
}

const shop = () => window.editor('[data-uri$="/shop.cts"]');
const untitled = () => window.editor('[data-uri^="untitled:"]');

/** Opens the file, waits for the server's first answer, and goes to the end. */
async function editShop() {
  await window.open('shop.cts');
  await eventually(() => window.textOf(shop())).toMatch(/Name:\s*Acme/);
  await window.press('Control+End');
}

describe('in a trusted workspace', () => {
  beforeAll(() => start({ settings: SETTINGS, keybindings: KEYBINDINGS }));
  afterAll(() => vscode?.stop());
  afterEach(() => window.reset());

  test('a schema is CTS, in colour, with hints', async () => {
    await editShop();
    expect(await window.language()).toBe('CTS');
    const colours = () =>
      Promise.all(['//Stock', 'Item', 'Id', '%', 'small', 'Acme'].map((word) => window.colourOf(shop(), word)));
    await eventually(async () => new Set(await colours()).size).toBe(6);
  });

  test('the server refines the colours: a number in a text field is text', async () => {
    await editShop();
    await window.type('Maker+ 007');
    const text = await window.colourOf(shop(), 'Acme');
    await eventually(() => window.colourOf(shop(), '007')).toBe(text);
  });

  test.each([
    ['CTS: Compile to SQL Script (Postgres)', 'CREATE TABLE "Unsaved"', /SQL/],
    ['CTS: Compile to TypeScript', 'interface IUnsaved', /TypeScript/],
  ])('%s compiles the unsaved text', async (command, output, language) => {
    await editShop();
    await window.type('Unsaved> Id%');
    await window.run(command);
    await eventually(() => window.textOf(untitled())).toContain(output);
    await eventually(() => window.language()).toMatch(language);
  });

  test.each([
    ['Alt+8', 'CREATE TABLE "Item"'],
    ['Alt+9', 'interface IItem'],
  ])("the keybinding %s to the original's command works", async (key, output) => {
    await editShop();
    await window.press(key);
    await eventually(() => window.textOf(untitled())).toContain(output);
  });

  test('"Compile to…" lists every target', async () => {
    await editShop();
    await window.run('CTS: Compile to…');
    const labels = vscode.page.locator('.quick-input-list .monaco-list-row .label-name');
    await eventually(() => labels.allInnerTexts()).toEqual(Object.values(TARGETS).map(({ title }) => title));
    await window.choose('Diagram (Mermaid)');
    await eventually(() => window.textOf(untitled())).toContain('erDiagram');
  });

  test('with an error there is no output, and a way to its place', async () => {
    await editShop();
    await window.type('Order> Id%, {Nobody');
    await window.press('Escape', 'Control+Home');
    await window.run('CTS: Compile to SQL Script (Postgres)');
    await eventually(() => window.notifications()).toContain('shop.cts:6:14: There is no table named "Nobody".');
    await vscode.page.getByRole('button', { name: 'Go to Error' }).click();
    await eventually(() => vscode.page.locator('[id="status.editor.selection"]').innerText()).toContain('Ln 6, Col 20');
    expect(await untitled().count()).toBe(0);
  });

  test('with no CTS file active, the message says so', async () => {
    await window.run('CTS: Compile to TypeScript');
    await eventually(() => window.notifications()).toContain('No CTS file is active.');
    await window.open('notes.txt');
    await window.run('CTS: Compile to TypeScript');
    await eventually(() => window.notifications()).toContain('notes.txt is open as plaintext, not as CTS.');
  });

  test('a snippet, once; Enter after a name; a comment; a brace that stays alone', async () => {
    await editShop();
    await window.type('ctst');
    await window.suggestion('ctst').waitFor();
    expect(await vscode.page.locator('.suggest-widget .monaco-list-row', { hasText: 'ctst' }).count()).toBe(1);
    await window.press('Tab');
    await window.type('Order');
    await window.press('Escape', 'Escape', 'End');
    await window.type(', {Item,');
    await window.press('Enter');
    await window.type('Id2');
    await window.suggestion('integer').waitFor();
    await window.press('Enter');
    await window.type('done');
    await window.press('Escape', 'Control+/');
    await eventually(() => window.textOf(shop())).toMatch(/\nOrder> Id%, Name, \{Item,\n {2}Id2\n\/\/ done$/);
  });

  describe('key by key, with the suggestions showing', () => {
    const editor = () => window.editor('[data-uri$="/typing.cts"]');

    /** Presses each <Key>, waits at each «label» until it is suggested, and types the rest. */
    async function play(script: string) {
      await window.open('typing.cts');
      await window.press('Control+End');
      for (const [, key, label, text] of script.matchAll(/<([\w+]+)>|«(.*?)»|([^<«]+)/g)) {
        if (key) await window.press(key);
        else if (label) await window.suggestion(label).waitFor();
        else await window.type(text);
      }
    }

    /** Inlay hints are left out. */
    const typed = async () => (await window.textOf(editor())).replace(/Size:\s?/g, '').slice(TYPING.length);

    test.each([
      ['ctsa«ctsa»<Tab>Note«NoteTag»<Tab>Body«BodyText»<Tab>was«was»<Tab>Text', 'Note.Body.was@ Text'],
      ['ctsd«ctsd»<Tab>Box«Box»<Tab>smal«smaller»<Tab>mine', 'Box+ smal|mine'],
      ['ctsl«ctsl»<Tab>Note«NoteTag»<Tab>Bo«BodyText»<Tab> // end', 'Note& "{Bo}" // end'],
      ['ctst«ctst»<Tab>Pay<Tab>Code«integer»<Tab>{Order«OrderLine»<Tab>, Sum', 'Pay> Code, {Order, Sum'],
      ['ctse«ctse»<Tab>Kind<Tab>one<Tab>two', 'Kind? one, two'],
      ['ctsa«ctsa»<Tab>Box<Tab>Si«Size»<Shift+Tab>Note', 'Note.Si.description@ text'],
      ['ctsa«ctsa»<Tab>Ord«OrderLine»<Shift+Enter><Tab>Id', 'OrderLine.Id.description@ text'],
    ])('Tab moves between placeholders: %s', async (script, text) => {
      await play(script);
      await eventually(typed).toBe(text);
    });

    test.each([
      ['Payment> Id%, {Order«OrderLine»<Enter>x', 'Payment> Id%, {Order\nx'],
      ['Payment> Id%, At:timestamp«timestamptz»<Enter>x', 'Payment> Id%, At:timestamp\nx'],
      ['Box+ smal«smaller»<Enter>x', 'Box+ smal\nx'],
      ['ctsl«ctsl»<Tab>Note<Tab>Body«BodyText»<Enter>x', 'Note& "{Body}"\nx'],
      ['ctst«ctst»<Tab>Pay<Tab><Enter>x', 'Pay> Id%, Name\nx'],
      ['Box+ «smaller»<Enter>x', 'Box+ \nx'],
      ['ctst«ctst»<Tab>Pay<Tab><Tab>Sum,<Enter>Day', 'Pay> Id%, Sum,\n  Day'],
      [
        'ctst«ctst»<Tab>Pay<Tab><Tab>{Order«OrderLine»<Enter>ctse«ctse»<Tab>Kind',
        'Pay> Id%, {Order\nKind? first, second',
      ],
    ])('Enter ends the line and changes no text: %s', async (script, text) => {
      await play(script);
      await eventually(typed).toBe(text);
    });

    test('outside a snippet, Tab takes the suggestion', async () => {
      await play('Payment> Id%, {Order«OrderLine»<Tab>');
      await eventually(typed).toBe('Payment> Id%, {OrderLine');
    });
  });

  test('hover has the names of the script', async () => {
    await window.open('names.cts');
    await window.press('Control+End');
    await window.type('Organisation+ acme');
    await eventually(() => window.textOf(window.editor('[data-uri$="/names.cts"]'))).toMatch(/Slug:\s*acme/);
    await window.run('Show or Focus Hover');
    await eventually(async () => (await vscode.page.locator('.monaco-hover').allInnerTexts()).join()).toMatch(
      /CONSTRAINT\s"organisation_slug_key"\sUNIQUE/,
    );
  });

  test('completion knows the field of a value', async () => {
    await editShop();
    await window.type('Item+ ');
    await window.suggestion('[acme]').click();
    await window.type(', ');
    await window.suggestion('large').click();
    await eventually(() => window.textOf(shop())).toMatch(/Item\+ MakerId:\s*\[acme\], Size:\s*large/);
  });

  test('a diagnostic, and its quick fix', async () => {
    await editShop();
    await window.type('Order> Id%, {Itme');
    await window.press('Escape');
    await shop().locator('.squiggly-error').waitFor();
    await vscode.page.locator('.codicon[class*="lightbulb"], .codicon[class*="light-bulb"]').first().waitFor();
    await window.press('Control+.');
    await vscode.page.locator('.action-widget').getByText('Change to "Item"').waitFor();
    await window.press('Enter');
    await eventually(() => window.textOf(shop())).toContain('Order> Id%, {Item');
    await shop().locator('.squiggly-error').waitFor({ state: 'detached' });
  });

  describe('version 2', () => {
    const editorOf = (name) => window.editor(`[data-uri$="/${name}"]`);
    const problems = () => vscode.page.locator('[id="status.problems"]').getAttribute('aria-label');
    const preview = () => window.editor('[data-uri^="cts-preview:"]');

    async function edit(name) {
      await window.open(name);
      // The hint shows that the server has found the part's schema.
      if (name === 'loans.cts') await eventually(() => window.textOf(editorOf(name))).toMatch(/Name:\s*Mina/);
      await window.press('Control+End');
    }

    test('a part completes from its schema, and the preview has the unsaved text of all files', async () => {
      await edit('loans.cts');
      await window.type('Fine> Id%, {Rea');
      await window.suggestion('Reader').waitFor();
      await window.press('Tab', 'Enter');
      await window.type('Loan.index@ Due where State = ');
      await window.suggestion("'out'").click();
      await eventually(() => window.textOf(editorOf('loans.cts'))).toMatch(
        /\{Reader\nLoan.index@ Due where State = 'out'$/,
      );

      await edit('library.cts');
      await window.run('CTS: Open Preview');
      await window.choose('TypeScript');
      await eventually(() => window.textOf(preview())).toContain('interface IFine');
      await edit('reports.sql');
      await window.type('DROP VIEW overdue');
      await eventually(problems).toContain('Errors: 1');
      await eventually(() => preview().locator('.codelens-decoration').allInnerTexts()).toEqual([
        expect.stringMatching(/Out\sof\sdate.*reports.sql:3:1/),
      ]);
    });

    test('an SQL line is checked and compiled, and F2 reaches it and the other files', async () => {
      await edit('loans.cts');
      await window.type('| CREATE VIEW soon AS SELECT id FROM loan ORDER BY');
      await editorOf('loans.cts').locator('.squiggly-error').waitFor();
      await window.type(' due;');
      await editorOf('loans.cts').locator('.squiggly-error').waitFor({ state: 'detached' });
      await window.press('Escape', 'ArrowLeft', 'ArrowLeft', 'F2');
      await vscode.page.locator('.rename-box input:focus').waitFor();
      await window.type('DueOn');
      await window.press('Enter');
      await eventually(() => window.textOf(editorOf('loans.cts'))).toMatch(/DueOn:date\n.* ORDER BY due_on;$/);
      await window.run('CTS: Compile to SQL Script (Postgres)');
      await untitled().waitFor();
      await window.press('Control+End');
      await eventually(() => window.textOf(untitled())).toContain('SELECT due_on AS due FROM loan WHERE due_on <');
    });

    test('saving a part writes the targets of its schema', async () => {
      await edit('loans.cts');
      await window.type('\nShelf> Id%\n');
      await window.press('Control+S');
      const script = join(vscode.folder, 'library.sql');
      await eventually(() => existsSync(script) && readFileSync(script, 'utf8')).toMatch(/"shelf"[^]*VIEW overdue/);
      expect(readdirSync(vscode.folder)).not.toContain('loans.sql');
    });

    test('a quick fix adds the version line', async () => {
      await editShop();
      await window.type('Log> -, Line');
      await window.press('Escape', 'Home', ...Array(5).fill('ArrowRight'));
      await shop().locator('.squiggly-error').waitFor();
      await vscode.page.locator('.codicon[class*="lightbulb"], .codicon[class*="light-bulb"]').first().waitFor();
      await window.press('Control+.');
      await vscode.page.locator('.action-widget').getByText('Add ctsVersion@ 2').waitFor();
      await window.press('Enter');
      await eventually(() => window.textOf(shop())).toMatch(/^ctsVersion@ 2\n\/\/Stock/);
      await shop().locator('.squiggly-error').waitFor({ state: 'detached' });
    });
  });

  test('the preview follows typing, and says when it is out of date', async () => {
    const preview = window.editor('[data-uri^="cts-preview:"]');
    await editShop();
    await window.run('CTS: Open Preview');
    await window.choose('TypeScript');
    await eventually(() => window.textOf(preview)).toContain('interface IItem');
    await window.type('Order> Id%');
    await eventually(() => window.textOf(preview)).toContain('interface IOrder');
    await window.type(', {Nobody');
    await eventually(() => preview.locator('.codelens-decoration').allInnerTexts()).toEqual([
      expect.stringMatching(/Out\sof\sdate.*Nobody/),
    ]);
    expect(await window.textOf(preview)).toContain('interface IOrder');
  });

  test('saving writes what output@ names, but only inside the workspace', async () => {
    const output = join(vscode.folder, 'generated/db.ts');
    await window.open('generating.cts');
    await window.press('Control+End');
    await window.type('Crate> Id%\n');
    await window.press('Control+S');
    await eventually(() => existsSync(output) && readFileSync(output, 'utf8')).toContain('Crate');
    await window.type('output@ zod ../outside.ts\n');
    await window.press('Control+S');
    await vscode.page.getByText('lies outside the working directory or workspace').first().waitFor();
    expect(existsSync(join(vscode.folder, '../outside.ts'))).toBe(false);
  });

  test('saving writes the chosen targets, and nothing after an error', async () => {
    const written = (name) =>
      existsSync(join(vscode.folder, 'saved', name)) && readFileSync(join(vscode.folder, 'saved', name), 'utf8');
    await vscode.page.getByRole('treeitem', { name: 'saved' }).click();
    await window.open('stock.cts');
    await window.type('Shelf> Id%\n');
    await window.press('Control+S');
    await eventually(() => written('out/stock.zod.ts')).toContain('Shelf');
    const script = written('stock.sql');
    expect(script).toContain('CREATE TABLE "Shelf"');
    await window.type('Bin>\n');
    await window.press('Control+S');
    await vscode.page.getByText('CTS: wrote nothing, since stock.cts has errors').waitFor();
    expect(written('stock.sql')).toBe(script);
  });

  test("a TypeScript module opens as TypeScript, but the user's choice stands, after a reload too", async () => {
    const staysCts = async () => {
      await eventually(() => window.page.locator('.editor-instance .squiggly-error').count()).toBeGreaterThan(0);
      await vscode.page.waitForTimeout(3000);
      expect(await window.language()).toBe('CTS');
    };
    await window.open('mine.pinned.cts');
    await staysCts();
    await window.open('module.cts');
    await eventually(() => window.language()).toContain('TypeScript');
    await window.run('Change Language Mode');
    await window.choose('CTS');
    await staysCts();
    await Promise.all([vscode.page.waitForEvent('load'), window.run('Developer: Reload Window')]);
    await staysCts();
  });
});

describe('in an untrusted workspace', () => {
  const settings = { ...SETTINGS, '[cts]': { 'editor.acceptSuggestionOnEnter': 'on' } };
  beforeAll(() => start({ settings, isTrusted: false }));
  afterAll(() => vscode?.stop());

  test('all works, but saving writes nothing', async () => {
    await editShop();
    await vscode.page.locator('[id="status.workspaceTrust"]').waitFor();
    await window.type('Order> Id%');
    await window.press('Control+S');
    await eventually(() => readFileSync(join(vscode.folder, 'shop.cts'), 'utf8')).toContain('Order');
    await window.run('CTS: Compile to SQL Script (Postgres)');
    await eventually(() => window.textOf(untitled())).toContain('CREATE TABLE "Order"');
    expect(readdirSync(vscode.folder)).not.toContain('shop.sql');
  });

  test('a user can let Enter take suggestions, in a snippet too', async () => {
    await window.open('typing.cts');
    await window.press('Control+End');
    await window.type('ctsa');
    await window.suggestion('ctsa').waitFor();
    await window.press('Enter');
    await window.type('Ord');
    await window.suggestion('OrderLine').waitFor();
    await window.press('Enter');
    await eventually(() => window.textOf(window.editor('[data-uri$="/typing.cts"]'))).toBe(
      `${TYPING}OrderLine.Name.description@ text`,
    );
  });
});
