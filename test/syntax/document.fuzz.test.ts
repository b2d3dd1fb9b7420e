import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Language, Parser } from 'web-tree-sitter';

import { SyntaxDocument } from '../../src/syntax/document';
import { loadParser } from '../../src/syntax/parser';
import { ROOT } from '../support/cli';
import { CORPUS, mutated, randomEdit } from '../support/corpus';
import { Random, seeds } from '../support/random';

const parser = await loadParser();

async function plainParser() {
  return new Parser().setLanguage(
    await Language.load(new Uint8Array(readFileSync(join(ROOT, 'tree-sitter-cts.wasm')))),
  );
}

test('no text needs error recovery', async () => {
  const plain = await plainParser();
  for (const seed of seeds(3000)) {
    const random = new Random(seed);
    const text = mutated(random, mutated(random, random.pick(CORPUS).slice(0, 400))).replaceAll('\0', '');
    const tree = plain.parse(text)!;
    expect(tree.rootNode.hasError, text).toBe(false);
    tree.delete();
  }
}, 0);

test('an edited document equals a fresh one', () => {
  for (const seed of seeds(150)) {
    const random = new Random(seed);
    const document = new SyntaxDocument(
      parser,
      random.list(3, () => random.pick(CORPUS)).join(random.pick(['\n', '\r\n', ',\n  '])),
    );
    for (let step = 0; step < 10; step++) {
      const { replacement, ...span } = randomEdit(random, document.text);
      document.edit(span, replacement);
      expect(JSON.stringify(document.declarations), `seed ${seed}`).toBe(
        JSON.stringify(new SyntaxDocument(parser, document.text).declarations),
      );
    }
  }
}, 0);

test.each(['', '  '])('a long text indented by %j gives, run by run, the nodes of one tree', async (indent) => {
  const random = new Random(7);
  const pieces = random.list(600, () => mutated(random, random.pick(CORPUS).slice(0, 400)).replaceAll('\0', ''));
  const text = [...pieces, `Wide? ${random.list(9000, String).join(',\n ')}`, ...pieces]
    .join('\n')
    .replaceAll('\n', `\n${indent}`);
  const tree = (await plainParser()).parse(text)!;
  const cursor = tree.walk();
  const expected: string[] = [];
  while (cursor.gotoFirstChild() || cursor.gotoNextSibling() || climb())
    expected.push(`${cursor.nodeType} ${cursor.startIndex} ${cursor.endIndex}`);
  expect(
    [...new SyntaxDocument(parser, text).nodes()].map(({ type, start, end }) => `${type} ${start} ${end}`).join('\n'),
  ).toBe(expected.join('\n'));
  cursor.delete();
  tree.delete();

  function climb() {
    while (cursor.gotoParent()) if (cursor.gotoNextSibling()) return true;
    return false;
  }
});
