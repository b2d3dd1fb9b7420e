import { expect, test } from 'vitest';
import { OpenDocument } from '../../src/service';
import { open, uriOf, workspaceOn } from '../support/editor';
import { described, expectSame, featuresAt, wholeFileFeatures } from '../support/incremental';
import { randomChange } from '../support/mutate-source';
import { Random, seeds } from '../support/random';
import { SHOP } from '../support/shop-variants';

const NAMES = Object.keys(SHOP);
const LINES = NAMES.flatMap((name) => SHOP[name].map((variants, line) => ({ name, line, variants })));
const joined = (lines: string[]) => lines.map((line) => `${line}\n`).join('');

/** The shop, with some of its files open and the others on disk. */
class Editor {
  readonly lines = Object.fromEntries(NAMES.map((name) => [name, SHOP[name].map(([first]) => first)]));
  readonly texts = Object.fromEntries(NAMES.map((name) => [name, joined(this.lines[name])]));
  private readonly workspace = workspaceOn(this.texts);
  readonly documents: Map<string, OpenDocument>;

  constructor(opened: string[]) {
    this.documents = new Map(
      opened.map((name) => [name, new OpenDocument(this.workspace, uriOf(name), this.texts[name])]),
    );
  }

  get analysis() {
    return this.documents.get('main.cts')!.schema.analysis;
  }

  setLine(name: string, line: number, text: string, sendsWhole = false) {
    const lines = this.lines[name];
    const start = joined(lines.slice(0, line)).length;
    const span = { start, end: start + lines[line].length };
    lines[line] = text;
    this.texts[name] = joined(lines);
    const document = this.documents.get(name);
    if (!document) this.workspace.refresh();
    else document.change(sendsWhole ? { text: this.texts[name] } : { range: document.file.rangeOf(span), text });
  }

  fresh(name: string) {
    return new OpenDocument(workspaceOn(this.texts), uriOf(name), this.texts[name]);
  }

  /** Each record by the array of its cells, which stays the same object while the record is kept. */
  get records() {
    return new Set(this.analysis.scope.tables.flatMap(({ records }) => records.map(({ cells }) => cells)));
  }
}

function randomEdit(random: Random, editor: Editor, focus: typeof LINES) {
  const changed = LINES.filter(({ name, line, variants }) => editor.lines[name][line] !== variants[0]);
  // With too many mistakes at once, nothing would be left to reuse.
  if (random.below(7) < changed.length) {
    const { name, line, variants } = random.pick(changed);
    return editor.setLine(name, line, random.pick([variants[0], variants[0], random.pick(variants)]));
  }
  const { name, line, variants } = random.pick(random.oneIn(4) ? LINES : focus);
  const old = editor.lines[name][line];
  const { start, end, text } = randomChange(random, old);
  // A position between a CR and an LF cannot be sent.
  const typed = (old.slice(0, start) + text + old.slice(end)).replace(/\r$/, '');
  editor.setLine(name, line, random.oneIn(6) ? typed : random.pick(variants), random.oneIn(20));
}

test('after any edits to tables, records, CSV files and SQL, the analysis and the features are as in a fresh workspace', () => {
  let kept = 0;
  for (const seed of seeds(12)) {
    const random = new Random(seed);
    const editor = new Editor(NAMES.filter((name) => name === 'main.cts' || !random.oneIn(3)));
    // Lines that are near each other bear on each other most, so most edits go to one stretch of them.
    const first = random.below(LINES.length - 5);
    const focus = LINES.slice(first, first + 6);
    for (let step = 0; step < 30; step++) {
      const before = editor.records;
      do randomEdit(random, editor, focus);
      while (random.oneIn(8));
      const context = `seed ${seed}:\n${Object.values(editor.texts).join('-----\n')}`;
      expectSame(described(editor.analysis), described(editor.fresh('main.cts').schema.analysis), context);
      kept += [...editor.records].filter((cells) => before.has(cells)).length;
      if (!random.oneIn(8)) continue;
      const [name, document] = random.pick([...editor.documents]);
      // The server answers nothing for an SQL file that no schema includes.
      if (document.workspace.schemasOf(document.file).length === 0) continue;
      const offsets = random.list(3, () => random.below(document.text.length + 1));
      const answers = (of: OpenDocument) => [wholeFileFeatures(of), offsets.map((offset) => featuresAt(of, offset))];
      expect(answers(document), context).toEqual(answers(editor.fresh(name)));
    }
  }
  expect(kept).toBeGreaterThan(1000);
}, 0);

test('each single change, and taking it back, gives the analysis of a fresh workspace', () => {
  const editor = new Editor(NAMES);
  const valid = described(editor.analysis);
  expect(editor.analysis.scope.problems.map(({ code }) => code)).toEqual(['key-as-value']);
  for (const { name, line, variants } of LINES) {
    for (const variant of variants.slice(1)) {
      editor.setLine(name, line, variant);
      expectSame(described(editor.analysis), described(editor.fresh('main.cts').schema.analysis), variant);
      editor.setLine(name, line, variants[0]);
      expectSame(described(editor.analysis), valid, `after ${variant}`);
    }
  }
}, 0);

// ‹a¦b› is the text that changes, from one to the other and back.
test.each([
  'ctsVersion@ ‹1.2¦2› ;; T> Id%, A ;; T+ a, b',
  'T> Id%, A, B ;; T.columns@ ‹A, B¦B, A› ;; T+ a, b',
  'T> Id%, A ;; ‹¦T.columns@ A› ;; T+ 7',
  'T> Id%, A‹¦, ...None›, B ;; T+ a, b',
  'T> Id%, A:‹real¦"real"› ;; T+ 1.50',
  'T> Id%, A, B%‹¦=x› ;; T+ a',
  'T> Id%, A, B:d ;; T+ a ;; | CREATE DOMAIN d AS int‹¦ DEFAULT 1›;',
  'O> Id%, N^ ;; O+ a|o ;; T> Id%, A ;; ‹¦T.foreignKey@ A references O(N)› ;; T+ [o]',
  'T> Id%, A, B% ;; T.columns@ A ;; ‹¦T.B.computed@ Id +› ;; T+ a',
  'T> Id%, A, B% ;; T.B.identity@ by default ;; ‹¦T.unique@ A, B› ;; T+ a',
  'O> Id%, N‹¦:date›^ ;; O+ 2024-01-01 ;; T> Id%, R~O ;; T.records@ t.csv',
  'O> Id%, N ;; O+ a‹¦|ann› ;; T> Id%, R~O ;; T+ ann',
  'T> Id%, A, B:d ;; T+ a ;; | CREATE DOMAIN d AS int‹¦ NOT NULL›;',
  'O> Id%, N ;; T> Id%, R~O.N ;; | CREATE ‹¦UNIQUE› INDEX ON "O" ("N");',
  'O> Id%, N ;; T> Id%, R~O.N ;; | ALTER TABLE "O" ADD ‹CHECK (true)¦UNIQUE ("N")›;',
  'T> Id%, A% ;; T.check@ max(A) > 0 ;; | CREATE FUNCTION ‹most¦max›(bigint) RETURNS bigint RETURN 1;',
  'T> Id%, A% ;; T.check@ half(A) > 0 ;; | CREATE VIEW v AS ‹SELEC¦SELECT› 1;',
  'T> Id%, A% ;; T.check@ A > 1 ;; T+ 2 ;; ‹¦T.check@ A > 2›',
  'T> Id%, A:d ;; T+ 2 ;; | CREATE DOMAIN d AS int CHECK (VALUE > ‹1¦2›);',
  "T> Id%, A:e=b ;; | CREATE TYPE e AS ENUM ('a'); ;; | ‹¦ALTER TYPE e ADD VALUE 'b';›",
  'O> Id%, N ;; O+ a|x ;; O+ b|y‹¦=3› ;; T> Id%, R~O ;; T.check@ R < 3 ;; T+ [y]',
  'O> Id%, N ;; O+ a|x ;; O+ b|‹y¦x› ;; T> Id%, R~O^ ;; T+ [x] ;; T+ 2',
  'T> Id%, A, B ;; T+ a, b ;; T+ a, b ;; ‹¦T.unique@ A, B›',
  'T> Id%, A^ ;; T+ a ;; T+ a ;; U> Id%‹¦, N›',
  'ctsVersion@ 1.2 ;; T> Id%, A, B ;; T+ a, b ;; T+ a, b ;; ‹¦T.unique@ A, B›',
  'T> Id%, A% ;; T.check@ A > 2 ;; T+ 2 ;; | CREATE VIEW v AS ‹SELEC¦SELECT› 1;',
])('nothing is kept that this edit changes: %s', (marked) => {
  const source = `${marked.startsWith('ctsVersion') ? '' : 'ctsVersion@ 2\n'}${marked.replaceAll(' ;; ', '\n')}`;
  const [head, one, other, tail] = source.split(/[‹¦›]/);
  const opened = (text: string) =>
    new OpenDocument(workspaceOn({ 't.csv': 'R.N\n2024-01-01 00:00\n' }), uriOf('main.cts'), head + text + tail);
  const fresh = (text: string) => described(opened(text).schema.analysis);
  const document = opened(one);
  expectSame(described(document.schema.analysis), fresh(one), one);
  for (const [from, to] of [
    [one, other],
    [other, one],
  ]) {
    document.change({ range: document.rangeOf({ start: head.length, end: head.length + from.length }), text: to });
    expectSame(described(document.schema.analysis), fresh(to), to);
  }
});

test.each([
  ['a table without records', 'Spare> Id%, Note, {Item', [true, true, true, true]],
  ['a table that the records link to', 'Owner> Id%, Name^, Mail:email, Born:date', [false, true, true, true]],
  ['a domain', '| CREATE DOMAIN email AS varchar(2);', [false, true, true, true]],
  ['a row of a CSV file', 'Total,,,5.5,', [true, false, true, true]],
])('an edit of %s keeps the records that it cannot change', (_, text, expected) => {
  const editor = new Editor(NAMES);
  const before = editor.records;
  const { name, line } = LINES.find(({ variants }) => variants.includes(text))!;
  editor.setLine(name, line, text);
  const filled = editor.analysis.scope.tables.filter(({ records }) => records.length > 0);
  expect(filled.map(({ model }) => model.name)).toEqual(['Owner', 'Item', 'Note', 'Pair']);
  expect(filled.map(({ records }) => records.every(({ cells }) => before.has(cells)))).toEqual(expected);
});

test('typing in the table below a record keeps that record', () => {
  const document = open('A> Id%, N\nA+ a\nB> Id%');
  const cellsOfA = () => document.scope.tables[0].records[0].cells;
  const before = cellsOfA();
  document.change({ range: document.rangeOf({ start: document.text.length, end: document.text.length }), text: ', N' });
  expect(cellsOfA()).toBe(before);
});

test('kept records count towards the limit on matching patterns', () => {
  const document = open('A> Id%, N\nA.N.pattern@ ^a+$\nA+ aaa\n');
  const budgetNow = () => document.scope.patternBudget;
  const before = budgetNow();
  expect(before).toBeLessThan(open('').scope.patternBudget);
  document.change({ range: document.rangeOf({ start: 0, end: 0 }), text: 'B> Id%\n' });
  expect(budgetNow()).toBe(before);
});
