import { expect, test } from 'vitest';
import { SyntaxDocument } from '../../src/syntax/document';
import { LIMITS } from '../../src/syntax/limits';
import { loadParser } from '../../src/syntax/parser';
import { mutated, randomChange } from '../support/mutate-source';
import { Random, seeds } from '../support/random';
import { SOURCES, wasmParser } from '../support/trees';

const parser = await loadParser();

test('no text needs error recovery', () => {
  for (const seed of seeds(3000)) {
    const random = new Random(seed);
    const text = mutated(random, mutated(random, random.pick(SOURCES).slice(0, 400))).replaceAll('\0', '');
    const tree = wasmParser.parse(text)!;
    expect(tree.rootNode.hasError, text).toBe(false);
    tree.delete();
  }
}, 0);

test('an edited document equals a fresh one', () => {
  for (const seed of seeds(150)) {
    const random = new Random(seed);
    const document = new SyntaxDocument(
      parser,
      random.list(3, () => random.pick(SOURCES)).join(random.pick(['\n', '\r\n', ',\n  '])),
    );
    for (let step = 0; step < 10; step++) {
      const { text: replacement, ...span } = randomChange(random, document.text);
      // As a file does that another includes.
      if (random.oneIn(4)) document.moveTo(random.below(1000));
      document.edit(span, replacement);
      const spansFrom = (start: number) => (key: string, value) =>
        (key === 'start' || key === 'end') && typeof value === 'number' ? value - start : value;
      expect(JSON.stringify(document.declarations, spansFrom(document.start)), `seed ${seed}`).toBe(
        JSON.stringify(new SyntaxDocument(parser, document.text).declarations),
      );
    }
  }
}, 0);

test.each(['', '  '])('a long text indented by %j gives, run by run, the nodes of one tree', (indent) => {
  const random = new Random(7);
  const pieces = random.list(600, () => mutated(random, random.pick(SOURCES).slice(0, 400)).replaceAll('\0', ''));
  const text = [...pieces, `Wide? ${random.list(9000, String).join(',\n ')}`, ...pieces]
    .join('\n')
    .replaceAll('\n', `\n${indent}`);
  const tree = wasmParser.parse(text)!;
  const cursor = tree.walk();
  const expected: string[] = [];
  while (cursor.gotoFirstChild() || cursor.gotoNextSibling() || climb())
    expected.push(`${cursor.nodeType} ${cursor.startIndex} ${cursor.endIndex}`);
  const found = [...new SyntaxDocument(parser, text).nodes()].map(({ type, start, end }) => `${type} ${start} ${end}`);
  // A run may end inside a block of SQL lines.
  const listed = (nodes: string[]) => nodes.filter((node) => !node.startsWith('sql_block')).join('\n');
  expect(listed(found)).toBe(listed(expected));
  cursor.delete();
  tree.delete();

  function climb() {
    while (cursor.gotoParent()) if (cursor.gotoNextSibling()) return true;
    return false;
  }
});

test('typing takes a text past a limit, and deleting takes it back', () => {
  const document = new SyntaxDocument(parser, 'A> Id%\n');
  const atEnd = (length = 0) => ({ start: document.text.length - length, end: document.text.length });
  document.edit(atEnd(), '// ');
  for (const [typed, message] of [
    ['x'.repeat(LIMITS.lineLength), 'longer than 1 MiB'],
    ['\n'.repeat(LIMITS.lines), 'lines'],
  ]) {
    document.edit(atEnd(), typed);
    expect(document.refusal?.message).toContain(message);
    document.edit(atEnd(typed.length), '');
    expect([document.refusal, document.declarations.length]).toEqual([undefined, 1]);
  }
});
