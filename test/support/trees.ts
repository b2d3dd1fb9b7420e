import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Language, Parser, Query } from 'web-tree-sitter';
import { EXAMPLES, ROOT } from './cli';

export const readText = (path: string) => readFileSync(join(ROOT, path), 'utf8');

export const EXAMPLE_TEXTS = EXAMPLES.map((path) => readFileSync(path, 'utf8'));

/** The input of every test in test/corpus. */
export const CORPUS = readdirSync(join(ROOT, 'test/corpus')).flatMap((name) =>
  [...readText(`test/corpus/${name}`).matchAll(/^={3,}\n.*?\n={3,}\n(.*?)^-{3,}$/gms)].map((match) => match[1]!),
);

await Parser.init();
const language = await Language.load(join(ROOT, 'tree-sitter-cts.wasm'));

export const wasmParser = new Parser().setLanguage(language);

export const queryAt = (path: string) => new Query(language, readText(path));
