import { expect, test } from 'vitest';
import { resolve } from '../../src/schema/resolve';
import { formatting } from '../../src/service';
import { isBroken } from '../../src/syntax/declarations';
import type { SyntaxDocument } from '../../src/syntax/document';
import { edited, open } from '../support/editor';
import { mutated, respaced } from '../support/mutate-source';
import { printSchema } from '../support/print-schema';
import { Random, seeds } from '../support/random';
import { randomSchema } from '../support/random-schema';
import { CORPUS, EXAMPLE_TEXTS } from '../support/trees';

/** All that formatting must keep. */
function essenceOf(text: string) {
  const document = open(text);
  const syntax = document.syntax as SyntaxDocument;
  const slice = ({ start, end }) => text.slice(start, end);
  return {
    schema: resolve(syntax).schema,
    errors: document.problems.filter(({ severity }) => severity === 'error').map(({ code }) => code),
    comments: [...syntax.nodes()].filter(({ type }) => type === 'comment').map((node) => slice(node).trimEnd()),
    brokenLines: syntax.declarations.filter(isBroken).map((declaration) => slice(document.schema.linesOf(declaration))),
    characters: text.replace(/\s/g, ''),
  };
}

function expectSafeFormatting(source: string) {
  const formatted = edited(source, formatting(open(source)));
  expect(essenceOf(formatted), JSON.stringify(source)).toEqual(essenceOf(source));
  expect(formatting(open(formatted)), JSON.stringify(source)).toEqual([]);
}

test('formatting a random schema with random spaces keeps its model, and is idempotent', () => {
  for (const seed of seeds(50)) expectSafeFormatting(respaced(new Random(seed), printSchema(randomSchema(seed))));
}, 0);

test('so does formatting a mutated file', () => {
  for (const seed of seeds(400)) {
    const random = new Random(seed);
    const source = random.pick(random.oneIn(8) ? EXAMPLE_TEXTS : CORPUS);
    expectSafeFormatting(mutated(random, respaced(random, source), random.below(5)));
  }
}, 0);
