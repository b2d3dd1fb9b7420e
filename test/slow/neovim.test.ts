import { mkdtempSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { currentNeovim } from '../../scripts/lib/tools.mjs';
import { cts, folderWith, ROOT } from '../support/cli';
import { blocks } from '../support/docs';
import { debianNeovim, inNeovim } from '../support/neovim';
import { EXAMPLE_TEXTS } from '../support/trees';

const SHOP = 'Tone? calm\nBook> Id%, Title!, ~Tone\nBook+ Tides, calm|tides\nBook.description@ One copy // note\n';
const shop = { 'shop.cts': SHOP };

const SCHEMAS = [
  ...EXAMPLE_TEXTS,
  '# notes\n\n  Größe? klein\n',
  '"Order Details" > Id%\n',
  'naming@ snake_case\n',
  'export> Id%, type\n',
  '| CREATE VIEW v AS SELECT 1;\n',
  'Log> -, Line\n',
  'Audit= Created#\nBook> Id%, ...Audit\n',
  'a line of prose\nBook+ one; two;\n',
];
const TYPESCRIPT = [
  'import fs = require("fs");\n',
  '// Book> Id%\nexport = { a: 1 }\n',
  '/*\nBook> Id%\n*/\n',
  '#!/usr/bin/env node\na > b ? c() : d()\n',
  '"use strict"\na + b\n',
  'const total =\n  a + b\n',
  'module.exports = a\n  ? b\n  : c\n',
  'interface Book {\n  title?: string\n}\n',
  '@sealed\nclass A {}\n',
  'ready && start()\n',
  'type Tone =\n  | "calm"\n',
];

const data = mkdtempSync(join(tmpdir(), 'cts-'));
afterAll(() => rmSync(data, { recursive: true }));

describe.each([
  ['Neovim 0.11', currentNeovim],
  ["Debian's Neovim", debianNeovim],
])('%s', (_, install) => {
  let program: string;
  beforeAll(() => void (program = install()));
  const run = (lua: string, files: Record<string, string> = shop, session = {}) =>
    inNeovim(program, lua, { data, files, ...session });

  /** For each file, whether it opens as CTS. */
  function claims(files: Record<string, string>) {
    const opens = Object.keys(files).map(
      (name) => `vim.cmd('edit ${name}') table.insert(all, vim.bo.filetype == 'cts')`,
    );
    return run(`local all = {} ${opens.join('\n')} return all`, files);
  }

  test('tells the two kinds of .cts apart by their content, whatever their name', () => {
    const named = (texts: string[], suffix: string) => Object.fromEntries(texts.map((text, n) => [n + suffix, text]));
    expect(claims(named(SCHEMAS, '.cts'))).toEqual(SCHEMAS.map(() => true));
    expect(claims(named(TYPESCRIPT, '.schema.cts'))).toEqual(TYPESCRIPT.map(() => false));
  });

  test('goes by the name of an empty file, and looks again when it is written', () => {
    expect(claims({ 'schema.cts': '', 'a.schema.cts': '', 'myschema.cts': '' })).toEqual([true, true, false]);
    expect(run(`vim.cmd('edit new.cts') press('iBook> Id%<Esc>:write<CR>') return vim.bo.filetype`)).toBe('cts');
  });

  test('highlights until the file type changes', () => {
    const result = run(`
      vim.cmd('edit shop.cts')
      local active = function() return vim.treesitter.highlighter.active[vim.fn.bufnr()] ~= nil end
      local before = { active(), vim.bo.commentstring, vim.fn.exists(':CtsCompile') }
      vim.cmd('set filetype=text')
      return { before, { active(), vim.fn.exists(':CtsCompile') }, #notices }`);
    expect(result).toEqual([[true, '// %s', 2], [false, 0], 0]);
  });

  test('compiles every query', () => {
    const counts = run(`
      vim.cmd('edit shop.cts')
      return vim.tbl_map(function(path)
        local get = vim.treesitter.query.get or vim.treesitter.query.get_query
        return #get('cts', vim.fn.fnamemodify(path, ':t:r')).captures
      end, vim.api.nvim_get_runtime_file('queries/cts/*.scm', true))`);
    expect(counts).toHaveLength(6);
    expect(counts).not.toContain(0);
  });

  test('indents after the comma of a list, and nowhere else', () => {
    const typed = 'iA> Id%,<CR>B,<CR>C<CR>E? a, // why<CR>b<CR>A+ 1,<CR>A+ 2<Esc>';
    expect(run(`vim.cmd('edit schema.cts') press('${typed}') return text()`)).toBe(
      'A> Id%,\n  B,\n  C\nE? a, // why\n  b\nA+ 1,\nA+ 2',
    );
  });

  test('reindents without joining or splitting declarations', () => {
    const files = { 'a.cts': '   A> Id%,\n      // note\n B,\nC> Id%\n    D> Id%\n | a\n|   b\n' };
    expect(run(`vim.cmd('edit a.cts') press('gg=G') return text()`, files)).toBe(
      'A> Id%,\n  // note\n  B,\nC> Id%\nD> Id%\n| a\n|   b',
    );
  });

  test(':CtsCompile shows the unsaved buffer compiled, in one window', () => {
    const result = run(`
      vim.cmd('edit shop.cts')
      vim.fn.append('$', 'Shelf> Id%')
      local function output(command)
        vim.cmd(command)
        local buffer = vim.fn.winbufnr(2)
        return { text(buffer) .. '\\n', vim.bo[buffer].filetype, vim.fn.winnr('$') }
      end
      return { output('CtsCompile'), output('CtsCompile typescript'), vim.fn.getcompletion('CtsCompile types', 'cmdline') }`);
    const compiled = (to: string) => cts(['compile', '-', '--to', to], { input: `${SHOP}Shelf> Id%\n` }).stdout;
    expect(result).toEqual([
      [compiled('postgres'), 'sql', 2],
      [compiled('typescript'), 'typescript', 2],
      ['typescript', 'typescript-strict'],
    ]);
  });

  test(':CtsCompile lists errors at their places, until they are fixed', () => {
    const result = run(
      `vim.cmd('edit a.cts | CtsCompile')
      local item = vim.fn.getloclist(0)[1]
      local found = { vim.fn.getline(item.lnum):sub(item.col), item.type, item.text }
      vim.fn.setline(2, 'A> Id%')
      vim.cmd('CtsCompile')
      return { found, #vim.fn.getloclist(0), vim.fn.getloclist(0, { winid = 0 }).winid }`,
      { 'a.cts': 'Book> Id%\nA> Id%, "é😀", {Bok\n' },
    );
    expect(result).toEqual([['Bok', 'E', expect.stringMatching(/unknown-table.*Did you mean "Book"/)], 0, 0]);
  });

  test(':CtsCompile follows the includes of a saved file', () => {
    const result = run(
      `vim.cmd('edit a.cts | CtsCompile')
      local item = vim.fn.getloclist(0)[1]
      return { vim.fn.fnamemodify(vim.fn.bufname(item.bufnr), ':t'), vim.fn.getbufline(item.bufnr, item.lnum)[1]:sub(item.col) }`,
      { 'a.cts': 'ctsVersion@ 2\ninclude@ my part.cts\n', 'my part.cts': '\nA> Id%, é, {Bok\n' },
    );
    expect(result).toEqual(['my part.cts', 'Bok']);
  });

  test('the documented folds start open, and follow edits', () => {
    const settings = blocks('docs/editors.md', 'lua').find((block) => block.includes('foldexpr'))!;
    const result = run(
      `vim.cmd('edit a.cts')
      local function folds()
        local found = {}
        for line = 1, vim.fn.line('$') do
          if vim.fn.foldclosed(line) == line and vim.fn.foldclosedend(line) > line then table.insert(found, line .. '-' .. vim.fn.foldclosedend(line)) end
        end
        return table.concat(found, ' ')
      end
      local all = { folds() }
      for _, keys in ipairs({ '', '5Gdd', '4Gyyp', '8GO<Esc>', 'u', '5G0sB<Esc>', '3GJ' }) do
        -- Setting this option starts a new step of undo.
        press(':let &ul = &ul<CR>zR' .. keys)
        vim.wait(50)
        press('zM')
        table.insert(all, folds())
      end
      return all`,
      {
        'a.cts': 'A> Id%,\n  B\nA+ 1\nA+ 2\nB+ 1\nB+ 2\n| a\n| b\n\n| c\nB> Id%\n',
        'nvim/after/ftplugin/cts.lua': settings,
      },
    );
    expect(result).toEqual([
      '',
      '1-2 3-4 5-6 7-8',
      '1-2 3-4 6-7',
      '1-2 3-5 7-8',
      '1-2 3-5',
      '1-2 3-5 7-8',
      '1-2 3-4 5-6 7-8',
      '1-2 4-5 6-7',
    ]);
  });

  test(':CtsCompile names the targets when given a wrong one', () => {
    const files = { 'a.cts': 'Book> Id%, Title\n' + 'Book+ Tides\n'.repeat(20_000) };
    expect(run(`vim.cmd('edit a.cts | CtsCompile cobol') return notices`, files)).toEqual([
      expect.stringMatching(/cobol.*postgres/s),
    ]);
  });

  test(':checkhealth finds the parser and the command, also through a linked folder', () => {
    const plugin = join(folderWith(), 'cts');
    symlinkSync(join(ROOT, 'editors/neovim'), plugin);
    const report = run(`vim.cmd('checkhealth cts') return text()`, {}, { plugin });
    expect(report).toMatch(/OK:? The parser is loaded/);
    expect(report).toMatch(/OK:? .*--version: .*\d+\.\d+/);
    expect(report).not.toContain('ERROR');
  });

  test('says what is missing without a compiler and Node', () => {
    const [notices, report] = run(
      `vim.cmd('edit shop.cts | edit schema.cts | CtsCompile') vim.cmd('checkhealth cts') return { notices, text() }`,
      shop,
      { data: folderWith(), env: { PATH: folderWith() } },
    );
    expect(notices).toEqual([expect.stringContaining('no C compiler'), expect.stringContaining('npm ci')]);
    expect(report).toMatch(/ERROR.*no C compiler[^]*ERROR.*npm ci/);
  });

  test('builds the parser again only when its source is newer', () => {
    const builtAt = () => run(`vim.cmd('edit shop.cts') return 1`) && statSync(join(data, 'nvim/cts/cts.so')).mtimeMs;
    expect(builtAt()).toBe(builtAt());
    utimesSync(join(data, 'nvim/cts/cts.so'), 1, 1);
    expect(builtAt()).toBeGreaterThan(1000);
  });
});

describe('only in Neovim 0.11', () => {
  const run = (lua: string, files: Record<string, string> = shop) => inNeovim(currentNeovim(), lua, { data, files });

  test('a TypeScript file keeps its file type', () => {
    expect(run(`vim.cmd('edit a.cts') return vim.bo.filetype`, { 'a.cts': TYPESCRIPT[0] })).toBe('typescript');
  });

  test('the captures at given places', () => {
    const expected = {
      Tone: 'type.definition',
      calm: 'constant',
      Book: 'type',
      Id: 'variable.builtin',
      '%': 'type.builtin',
      Title: 'variable.member',
      '!': 'keyword.modifier',
      '~': 'operator',
      Tides: 'string',
      tides: 'label',
      description: 'attribute',
      '//': 'comment',
    };
    const found = run(`
      vim.cmd('edit shop.cts')
      vim.treesitter.get_parser():parse(true)
      local found = {}
      for _, word in ipairs(vim.json.decode([==[${JSON.stringify(Object.keys(expected))}]==])) do
        vim.fn.cursor(1, 1)
        vim.fn.search([[\\V]] .. word, 'c')
        found[word] = table.concat(vim.treesitter.get_captures_at_cursor(), ' ')
      end
      return found`);
    expect(found).toEqual(expected);
  });

  test('the query folds a list of several lines, and SQL lines', () => {
    const levels = run(
      `vim.cmd('edit a.cts | setlocal foldmethod=expr foldexpr=v:lua.vim.treesitter.foldexpr()')
      vim.wait(10000, function() return vim.fn.foldlevel(1) > 0 end)
      return vim.tbl_map(vim.fn.foldclosedend, { 1, 3, 4 })`,
      { 'a.cts': 'A> Id%,\n  B\nC> Id%\n| a\n| b\nD> Id%\n' },
    );
    expect(levels).toEqual([2, -1, 5]);
  });

  test("the server's tokens leave the key its own colour", () => {
    const styles = run(`
      vim.cmd('colorscheme habamax | edit shop.cts')
      local function tokens() return vim.inspect_pos(0, 1, 6).semantic_tokens end
      vim.wait(60000, function()
        vim.api.nvim__redraw({ valid = false, flush = true })
        return #tokens() > 0
      end)
      return vim.tbl_map(function(token)
        return vim.tbl_count(vim.api.nvim_get_hl(0, { name = token.opts.hl_group, link = false }))
      end, tokens())`);
    expect([...new Set(styles)]).toEqual([0]);
  });

  test('the server reports a mistake', () => {
    const diagnostics = run(
      `vim.cmd('edit a.cts')
      vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
      return vim.tbl_map(function(found) return { found.lnum, found.col, found.code } end, vim.diagnostic.get(0))`,
      { 'a.cts': 'Book> Id%\nLoan> Id%, {Bok\n' },
    );
    expect(diagnostics).toEqual([[1, 12, 'unknown-table']]);
  });
});
