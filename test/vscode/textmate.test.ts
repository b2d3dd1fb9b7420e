import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { isBroken } from '../../src/syntax/declarations';
import { textMateGrammar } from '../../vscode/textmate.mjs';
import { open } from '../support/editor';
import { respaced } from '../support/mutate-source';
import { printSchema } from '../support/print-schema';
import { Random, seeds } from '../support/random';
import { randomSchema } from '../support/random-schema';
import { CORPUS, EXAMPLE_TEXTS, queryAt, wasmParser } from '../support/trees';

/** Each broad class, with the starts of its tree-sitter captures and of its TextMate scopes. The first match counts. */
const CLASSES = [
  ['sql', [], ['meta.embedded', 'string.sql']],
  ['comment', ['comment'], ['comment']],
  ['builtin', ['type.builtin'], ['storage.type']],
  ['type', ['type', 'module'], ['entity.name.type']],
  ['field', ['property'], ['variable.other.property']],
  ['enum value', ['constant'], ['variable.other.enummember']],
  ['capture', ['variable'], ['variable.other.capture']],
  ['annotation', ['attribute'], ['entity.name.function']],
  ['escape', ['string.escape'], ['constant.character.escape']],
  ['string', ['string'], ['string']],
  ['number', ['number'], ['constant.numeric']],
  ['sign', ['keyword', 'operator', 'punctuation'], ['keyword', 'punctuation']],
] as const;

const classOf = (name: string, column: 1 | 2) =>
  CLASSES.find((row) => row[column].some((start) => name.startsWith(start)))?.[0] ?? `unknown: ${name}`;

/** Stands in for the editor's own. Its strings span lines, so an open one would spoil all that follows. */
const SQL_GRAMMAR = { scopeName: 'source.sql', patterns: [{ name: 'string.sql', begin: "'", end: "'" }] };

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) =>
    textmate.parseRawGrammar(JSON.stringify(scope === 'source.sql' ? SQL_GRAMMAR : textMateGrammar), 'a.json'),
});
const grammar = (await registry.loadGrammar('source.cts'))!;
const highlights = queryAt('queries/highlights.scm');
const injections = queryAt('queries/injections.scm');

function classesByTextMate(text: string) {
  const classes = new Array<string>(text.length);
  let state = textmate.INITIAL;
  for (const { 1: line, index } of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    for (const { startIndex, endIndex, scopes } of tokens)
      classes.fill(classOf(scopes.at(-1)!, 2), index + startIndex, index + Math.min(endIndex, line.length));
    state = ruleStack;
  }
  return classes;
}

function classesByTreeSitter(text: string) {
  const classes = new Array<string>(text.length);
  const tree = wasmParser.parse(text.replaceAll('\0', '\uFFFD'))!;
  const captures = highlights
    .captures(tree.rootNode)
    .map(({ name, node }) => ({ name, start: node.startIndex, end: node.endIndex }));
  const sql = injections
    .matches(tree.rootNode)
    .filter(({ setProperties }) => setProperties!['injection.language'] === 'sql')
    .map(({ captures }) => captures.at(-1)!.node)
    .map(({ startIndex, endIndex }) => [startIndex, endIndex]);
  tree.delete();
  // The innermost capture wins.
  for (const { name, start, end } of captures.sort((a, b) => b.end - b.start - (a.end - a.start)))
    classes.fill(classOf(name, 1), start, end);
  for (const [start, end] of sql) classes.fill('sql', start, end);
  return classes;
}

/** Where the two disagree. A broken declaration may look as it likes, but must not spoil the next. */
function disagreements(text: string) {
  const [ours, theirs] = [classesByTextMate(text), classesByTreeSitter(text)];
  const document = open(text);
  const broken = document.syntax.declarations
    .filter(isBroken)
    .map((declaration) => document.schema.linesOf(declaration));
  const found = new Map<string, string>();
  for (const { index } of text.matchAll(/\S/g)) {
    if (ours[index] === theirs[index] || broken.some(({ start, end }) => start <= index && index < end)) continue;
    const { start, end } = document.schema.linesOf({ start: index, end: index });
    const line = text.slice(start, end);
    if (!found.has(line))
      found.set(line, `${text.slice(start, index)}‸${text.slice(index, end)}: ${ours[index]}, not ${theirs[index]}`);
  }
  return [...found.values()];
}

test('the TextMate grammar colours the corpus and the examples as tree-sitter does', () => {
  expect(CORPUS.length).toBeGreaterThan(20);
  expect([...CORPUS, ...EXAMPLE_TEXTS].flatMap(disagreements)).toEqual([]);
});

test('and the same with random spaces, and random schemas', () => {
  const texts = seeds(20).flatMap((seed) => {
    const random = new Random(seed);
    return [printSchema(randomSchema(seed)), ...random.list(10, () => respaced(random, random.pick(CORPUS)))];
  });
  expect(texts.flatMap(disagreements)).toEqual([]);
}, 0);
