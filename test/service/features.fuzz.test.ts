import { expect, test } from 'vitest';
import type { TextEdit } from 'vscode-languageserver';
import { resolve } from '../../src/schema/resolve';
import * as service from '../../src/service';
import { allDiagnostics } from '../../src/service/diagnostics';
import { allOccurrences } from '../../src/service/occurrences';
import { nameOf } from '../../src/service/symbols';
import { edited, editedAll, open, uriOf, URI, workspaceOn } from '../support/editor';
import { wholeFileFeatures } from '../support/incremental';
import { mutated, randomChange } from '../support/mutate-source';
import { Random, seeds } from '../support/random';
import { SHOP } from '../support/shop-variants';
import { spreadSchema } from '../support/spread-schema';
import { CORPUS, EXAMPLE_TEXTS } from '../support/trees';

const sourceFor = (random: Random) => random.pick(random.oneIn(25) ? EXAMPLE_TEXTS : CORPUS);

/** Editors drop a list, or all tokens, over one range that breaks the protocol's rules. */
function checkAt(document: service.OpenDocument, offset: number, triesRename: boolean) {
  const position = document.file.positionAt(offset);
  const [first] = service.completion(document, position, { snippets: true }).items;
  const { start, end } = (first?.textEdit as TextEdit | undefined)?.range ?? { start: position, end: position };
  if (
    start.line !== position.line ||
    end.line !== position.line ||
    start.character > position.character ||
    end.character < position.character
  )
    throw new Error('A completion must replace a part of the line that holds the cursor.');
  service.hover(document, position);
  service.signatureHelp(document, position);
  service.definition(document, position);
  service.codeActions(document, { start: position, end: position });
  if (!service.prepareRename(document, position) || !triesRename) return;
  service.references(document, position, true);
  try {
    edited(document.text, service.rename(document, position, 'New, "name"')!.changes[document.uri] ?? []);
  } catch (failure) {
    if (!(failure instanceof service.RenameRefusal)) throw failure;
  }
}

function checkEverywhere(random: Random, document: service.OpenDocument, step: number) {
  const { data } = wholeFileFeatures(document).tokens;
  const overlaps = (index) => index > 0 && data[index] === 0 && data[index + 1] < data[index - 3];
  expect(
    data.some((number, index) => number < 0 || (index % 5 === 0 && overlaps(index))),
    document.text,
  ).toBe(false);
  for (let offset = 0; offset <= document.text.length; offset += 1 + random.below(step)) {
    try {
      checkAt(document, offset, random.below(document.text.length + 1) < 20);
    } catch (cause) {
      throw new Error(`At ${offset} in ${JSON.stringify(document.text)}`, { cause });
    }
  }
}

test('no feature throws in a mutated file, wherever the cursor is', () => {
  for (const seed of seeds(60)) {
    const random = new Random(seed);
    checkEverywhere(random, open(mutated(random, sourceFor(random), random.below(8))), 1);
  }
}, 0);

test('nor in a schema of version 2 in several files', () => {
  for (const seed of seeds(12)) {
    const random = new Random(seed);
    const files = spreadSchema(random);
    const name = random.pick(Object.keys(files));
    const text = mutated(random, files[name], random.below(6));
    checkEverywhere(random, new service.OpenDocument(workspaceOn(files), uriOf(name), text), 4);
  }
}, 0);

test('nor beside CSV files, or in one', () => {
  for (const seed of seeds(10)) {
    const random = new Random(seed);
    const lineOf = (variants: string[]) => `${random.oneIn(6) ? random.pick(variants) : variants[0]}\n`;
    const files = Object.fromEntries(Object.entries(SHOP).map(([name, lines]) => [name, lines.map(lineOf).join('')]));
    files['items.csv'] = mutated(random, files['items.csv']);
    const name = random.pick(['main.cts', 'part.cts', 'items.csv']);
    const text = mutated(random, files[name], random.below(4));
    checkEverywhere(random, new service.OpenDocument(workspaceOn(files), uriOf(name), text), 12);
  }
}, 0);

test('after any edits, every feature answers as in a fresh file', () => {
  for (const seed of seeds(60)) {
    const random = new Random(seed);
    const document = open(sourceFor(random));
    for (let edits = 0; edits < 8; edits++) {
      const change = randomChange(random, document.text);
      const edit = { range: document.rangeOf(change), newText: change.text };
      const fresh = open(edited(document.text, [edit]));
      document.change({ range: edit.range, text: edit.newText });
      expect(document.text).toBe(fresh.text);
      expect(wholeFileFeatures(document), `seed ${seed}`).toEqual(wholeFileFeatures(fresh));
    }
  }
}, 0);

test('renaming anything in an example and back again gives the same model', () => {
  for (const seed of seeds(30)) {
    const random = new Random(seed);
    const before = open(random.pick(EXAMPLE_TEXTS));
    const { span, entity } = random.pick(
      [...allOccurrences(before.schema)].filter(({ declares, form }) => declares && form !== 'derived'),
    );
    const renamed = (document, name) =>
      open(edited(document.text, service.rename(document, before.positionAt(span.start), name)!.changes![URI]));
    // A name of the same length keeps the position right.
    const after = renamed(before, 'Zq9_'.repeat(20).slice(0, span.end - span.start));
    expect(after.problems, `seed ${seed}`).toEqual([]);
    expect(resolve(renamed(after, nameOf(entity)).syntax).schema).toEqual(resolve(before.syntax).schema);
  }
}, 0);

test('after any edits, opening, closing and changes on disk, a workspace answers as a fresh one', () => {
  const answers = (documents: service.OpenDocument[]) => [allDiagnostics(documents), documents.map(wholeFileFeatures)];
  for (const seed of seeds(12)) {
    const random = new Random(seed);
    const files = spreadSchema(random);
    // Two schemas that share their parts, which lie at different offsets in each.
    if (random.oneIn(2)) files['twin.cts'] = `// twin\n${files['main.cts']}`;
    const names = Object.keys(files);
    const workspace = workspaceOn(files);
    const documents = new Map<string, service.OpenDocument>();
    for (let steps = 0; steps < 12; steps++) {
      const name = random.pick(names);
      const document = documents.get(name);
      if (random.oneIn(6)) {
        if (random.oneIn(4)) delete files[name];
        else files[name] = mutated(random, files[name] ?? '');
        workspace.refresh();
      } else if (!document) {
        documents.set(name, new service.OpenDocument(workspace, uriOf(name), files[name] ?? ''));
      } else if (random.oneIn(8)) {
        document.close();
        documents.delete(name);
      } else {
        const change = randomChange(random, document.text);
        document.change({ range: document.file.rangeOf(change), text: change.text });
      }
      const other = workspaceOn(files);
      const fresh = [...documents.values()].map(({ uri, text }) => new service.OpenDocument(other, uri, text));
      expect(answers([...documents.values()]), `seed ${seed}`).toEqual(answers(fresh));
    }
  }
}, 0);

test('renaming anything from any of its uses, in any file, leaves a schema without mistakes', () => {
  for (const seed of seeds(30)) {
    const random = new Random(seed);
    const files = spreadSchema(random);
    const opened = (texts, uri) =>
      new service.OpenDocument(workspaceOn(texts), uri, texts[uri.slice(uriOf('').length)]);
    const { schema } = opened(files, uriOf('main.cts'));
    const before = [...allOccurrences(schema)];
    const { uri, range } = schema.locationOf(random.pick(before).span);
    const { changes } = service.rename(opened(files, uri), range.start, random.pick(['Fresh', 'order', 'A "b"']))!;
    const after = opened(editedAll(files, changes), uriOf('main.cts')).schema;
    expect(
      after.problems.filter(({ severity }) => severity === 'error'),
      `seed ${seed}`,
    ).toEqual([]);
    expect([...allOccurrences(after)].length, `seed ${seed}`).toBeGreaterThanOrEqual(before.length);
  }
}, 0);
