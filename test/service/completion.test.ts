import { expect, test } from 'vitest';
import type { TextEdit } from 'vscode-languageserver';
import { completion } from '../../src/service';
import { lines } from '../support/compile';
import { edited, openAt } from '../support/editor';

const SHOP = lines(
  'Size? small, "extra, large"',
  'Audit= Created#',
  'Maker> Id%, Name',
  'Item> Id%, {Maker, ~Size, Sold?, Fits~Size[], Rank%, Note',
  'this line is broken',
  'Maker+ Acme|acme',
  'Item+ [acme]|first',
);
const SIZES = ['small', '"extra, large"'];
const ITEM_FIELDS = ['Id', 'MakerId', 'Size', 'Sold', 'Fits', 'Rank', 'Note'];

const itemsAt = (marked, options = {}) => completion(...openAt(marked), { snippets: true, ...options }).items;
const labelsAt = (line, options = {}) => itemsAt(SHOP + line, options).map(({ label }) => label);

function accept(line, label, options = {}) {
  const item = itemsAt(SHOP + line, options).find((candidate) => candidate.label === label);
  return edited(SHOP + line.replace('‸', ''), [item!.textEdit as TextEdit]).slice(SHOP.length);
}

test.each([
  ['A> Id%, {‸', ['Maker', 'Item', 'A']],
  ['A> Id%, Owner{Ma‸, Name', ['Maker', 'Item', 'A']],
  ['A> Id%, ~‸', ['Size', 'Maker', 'Item', 'A']],
  ['A> Id%,\n  ~Maker.‸', ['Id', 'Name']],
  ['A> {Maker + {Item.N‸', ITEM_FIELDS],
  ['A> Id%, ...‸', ['Audit']],
  ['More= ...A‸', ['Audit']],
  ['A> Id%, ‸', ['{', '~', '...']],
  ['A> Id%, Age%‸', ['[]', '!', '^', '=']],
  ['A> Id%, Age%!‸', ['^', '=']],
  ['A> Id%, ~Size!=‸', SIZES],
  ['A> Id%, ~Size[]=[small, ‸]', SIZES],
  ['A> Id%, On?=‸', ['true', 'false']],
  ['A> Id%, At:date=n‸', ['now']],
  ['Item+ ‸', ['[acme]']],
  ['Item+ [‸', ['[acme]']],
  ['Item+ [‸], small', ['[acme]']],
  ['Item+ [acme], ‸', SIZES],
  ['Item+ [acme],‸, true', SIZES],
  ['Item+ , , ‸', ['true', 'false']],
  ['Item+ , , , [small, e‸', SIZES],
  ['Item+ , , , , ‸', []],
  ['Item+ , , , , [‸]', ['[acme]', '[first]']],
  ['Item+ , , , , , Some te‸', []],
  ['Item+ [acme]|‸', []],
  ['It‸+ [acme]', ['Maker', 'Item']],
  ['Item& "{‸"', ITEM_FIELDS],
  ['Item& "by {Maker.‸}"', ['Id', 'Name']],
  ['Item& "by {MakerId.N‸', ['Id', 'Name']],
  ['Item& "{Note}‸"', []],
  ['Size.‸', ['description', 'was']],
  ['Maker.‸', ['Id', 'Name', 'description', 'was', 'unique', 'index', 'check']],
  ['Maker.N‸.required@ true', ['Id', 'Name']],
  ['Maker.index@ ‸', ['Id', 'Name']],
  ['Maker.unique@ Name, ‸', ['Id']],
  ['Item.MakerId.onDelete@ set‸', ['cascade', 'restrict', 'set null', 'no action']],
  ['Item.Note.required@ ‸', ['true', 'false']],
  ['naming@ ‸', ['snake_case']],
  ['Item.description@ ‸', []],
  ['A> Id% // see {‸', []],
  ['// Maker.‸', []],
  ['Kind? ‸', []],
])('at %j', (line, labels) => {
  expect(labelsAt(line)).toEqual(labels);
});

test('a suffix comes with its meaning, after the harmless choice of none', () => {
  const items = itemsAt('A> Id%, Price‸').map(({ label, detail }) => `${label} ${detail}`);
  expect(items.slice(0, 4)).toEqual(['Price text', '% integer', '$ currency', '# date and time']);
  expect(itemsAt('ctsVersion@ 1.3\nA> Id%, Day‸').find(({ label }) => label === '#')?.detail).toBe('date');
});

test.each([
  ['A> Id%, Price‸', '$', 'A> Id%, Price$'],
  ['A> Id%, Fee:de‸', 'decimal(p,s)', 'A> Id%, Fee:decimal(10,2)'],
  ['A> Id%, From:in‸', 'inet', 'A> Id%, From:inet'],
  ['A> Id%, At:timestamp(3)=‸', 'now', 'A> Id%, At:timestamp(3)=now'],
  ['A> Id%, Fee:te‸xt(5)!', 'uuid', 'A> Id%, Fee:uuid!'],
  ['Item+ [‸], small', '[acme]', 'Item+ [acme], small'],
  ['Item+ [a‸, small', '[acme]', 'Item+ [acme], small'],
  ['Item+ , ex‸', '"extra, large"', 'Item+ , "extra, large"'],
  ['Item+ , , , ‸', 'small', 'Item+ , , , [small]'],
  ['Item+ , , , [sm‸]', 'small', 'Item+ , , , [small]'],
  ['Item.Note.‸', 'maxLength', 'Item.Note.maxLength@ '],
  ['Item.Note.ma‸@ 3', 'maxLength', 'Item.Note.maxLength@ 3'],
  ['Item& "{N‸ and more"', 'Note', 'Item& "{Note and more"'],
  ['"Odd Name"> Id%, {O‸', '"Odd Name"', '"Odd Name"> Id%, {"Odd Name"'],
  ['cts‸', 'ctst', 'Table> Id%, Name'],
])('accepting at %j', (line, label, result) => {
  expect(accept(line, label, { snippets: false })).toBe(result);
});

test('a line starts with a snippet, an annotation or a name', () => {
  const labels = ['ctst', 'ctse', 'ctsd', 'ctsa', 'ctsl', 'ctsVersion', 'naming', 'Size', 'Maker', 'Item'];
  expect(labelsAt('‸')).toEqual(labels);
  expect(labelsAt('Ma‸')).toEqual(labels);
  expect(accept('‸', 'ctst')).toBe('${1:Table}> ${2:Id%}, ${3:Name}');
});

test('a space opens the list only before a value', () => {
  expect(labelsAt('A> Id%, ‸', { trigger: ' ' })).toEqual([]);
  expect(labelsAt('Item+ , ‸', { trigger: ' ' })).toEqual(SIZES);
});

test('a name that a later record took over is not offered for the earlier table', () => {
  expect(labelsAt('Item+ |acme\nItem+ [‸')).toEqual([]);
});

test('a long list is cut to what matches, and asked for again', () => {
  const tables = Array.from({ length: 1000 }, (_, index) => `Table${index}> Id%\n`).join('');
  const { items, isIncomplete } = completion(...openAt(`${tables}A> {table99‸`), { snippets: true });
  expect(isIncomplete).toBe(true);
  expect(items).toHaveLength(11);
  expect(itemsAt(`${tables}A> {‸`)).toHaveLength(200);
});
