import { expect, test } from 'vitest';
import { OpenDocument } from '../../src/service';
import { loadCsvParser } from '../../src/syntax/csv-document';
import { uriOf, workspaceOn } from '../support/editor';
import { described, expectSame, featuresAt, wholeFileFeatures } from '../support/incremental';
import { randomChange } from '../support/mutate-source';
import { Random, seeds } from '../support/random';
import { SHOP } from '../support/shop-variants';

await loadCsvParser();

const NAMES = Object.keys(SHOP);
const LINES = NAMES.flatMap((name) => SHOP[name].map((variants, line) => ({ name, line, variants })));
const joined = (lines: string[]) => lines.map((line) => `${line}\n`).join('');

/** The shop, with some of its files open and the others on disk. */
class Editor {
  readonly lines = Object.fromEntries(NAMES.map((name) => [name, SHOP[name].map(([first]) => first)]));
  readonly texts = Object.fromEntries(NAMES.map((name) => [name, joined(this.lines[name])]));
  private readonly workspace = workspaceOn(this.texts);
  readonly documents: Map<string, OpenDocument>;

  constructor(open: string[]) {
    this.documents = new Map(
      open.map((name) => [name, new OpenDocument(this.workspace, uriOf(name), this.texts[name])]),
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

function randomEdit(random: Random, editor: Editor) {
  const changed = LINES.filter(({ name, line, variants }) => editor.lines[name][line] !== variants[0]);
  // With too many mistakes at once, nothing would be left to reuse.
  if (random.below(7) < changed.length) {
    const { name, line, variants } = random.pick(changed);
    return editor.setLine(name, line, random.pick([variants[0], variants[0], random.pick(variants)]));
  }
  const { name, line, variants } = random.pick(LINES);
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
    for (let step = 0; step < 50; step++) {
      const before = editor.records;
      do randomEdit(random, editor);
      while (random.oneIn(8));
      const context = `seed ${seed}:\n${Object.values(editor.texts).join('-----\n')}`;
      expectSame(described(editor.analysis), described(editor.fresh('main.cts').schema.analysis), context);
      kept += [...editor.records].filter((cells) => before.has(cells)).length;
      if (!random.oneIn(4)) continue;
      const [name, document] = random.pick([...editor.documents]);
      // The server answers nothing for an SQL file that no schema includes.
      if (document.workspace.schemasOf(document.file).length === 0) continue;
      const offsets = random.list(4, () => random.below(document.text.length + 1));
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
