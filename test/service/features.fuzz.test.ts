import { expect, test } from 'vitest';
import type { TextEdit } from 'vscode-languageserver';
import { resolve } from '../../src/schema/resolve';
import * as service from '../../src/service';
import { allOccurrences } from '../../src/service/occurrences';
import { nameOf } from '../../src/service/symbols';
import { edited, open, URI, wholeOf } from '../support/editor';
import { mutated, randomChange } from '../support/mutate-source';
import { Random, seeds } from '../support/random';
import { CORPUS, EXAMPLE_TEXTS } from '../support/trees';

const sourceFor = (random: Random) => random.pick(random.oneIn(25) ? EXAMPLE_TEXTS : CORPUS);

function wholeFileFeatures(document: service.OpenDocument) {
  return {
    diagnostics: service.diagnostics(document),
    outline: service.outline(document),
    folding: service.foldingRanges(document),
    tokens: service.semanticTokens(document),
    hints: service.inlayHints(document, wholeOf(document)),
    actions: service.codeActions(document, wholeOf(document)),
    formatting: service.formatting(document),
  };
}

/** Editors drop a list, or all tokens, over one range that breaks the protocol's rules. */
function checkAt(document: service.OpenDocument, offset: number, triesRename: boolean) {
  const position = document.positionAt(offset);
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
    edited(document.text, service.rename(document, position, 'New, "name"')!.changes![URI]);
  } catch (failure) {
    if (!(failure instanceof service.RenameRefusal)) throw failure;
  }
}

test('no feature throws in a mutated file, wherever the cursor is', () => {
  for (const seed of seeds(60)) {
    const random = new Random(seed);
    const document = open(mutated(random, sourceFor(random), random.below(8)));
    const { data } = wholeFileFeatures(document).tokens;
    const overlaps = (index) => index > 0 && data[index] === 0 && data[index + 1] < data[index - 3];
    expect(
      data.some((number, index) => number < 0 || (index % 5 === 0 && overlaps(index))),
      `seed ${seed}`,
    ).toBe(false);
    for (let offset = 0; offset <= document.text.length; offset++) {
      try {
        checkAt(document, offset, random.below(document.text.length + 1) < 20);
      } catch (cause) {
        throw new Error(`At ${offset} in ${JSON.stringify(document.text)}`, { cause });
      }
    }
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
      [...allOccurrences(before)].filter(({ declares, form }) => declares && form !== 'derived'),
    );
    const renamed = (document, name) =>
      open(edited(document.text, service.rename(document, before.positionAt(span.start), name)!.changes![URI]));
    // A name of the same length keeps the position right.
    const after = renamed(before, 'Zq9_'.repeat(20).slice(0, span.end - span.start));
    expect(after.problems, `seed ${seed}`).toEqual([]);
    expect(resolve(renamed(after, nameOf(entity)).syntax).schema).toEqual(resolve(before.syntax).schema);
  }
}, 0);
