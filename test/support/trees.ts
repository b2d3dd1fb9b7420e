import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Language, Parser, Query } from 'web-tree-sitter';
import { loadParser } from '../../src/syntax/parser';
import { EXAMPLES, ROOT } from './cli';

export const readText = (path: string) => readFileSync(join(ROOT, path), 'utf8');

export const EXAMPLE_TEXTS = EXAMPLES.map((path) => readFileSync(path, 'utf8'));

/** The input of every test in test/corpus. */
export const CORPUS = readdirSync(join(ROOT, 'test/corpus')).flatMap((name) =>
  [...readText(`test/corpus/${name}`).matchAll(/^={3,}\n.*?\n={3,}\n(.*?)^-{3,}$/gms)].map((match) => match[1]!),
);

export const SOURCES = [...CORPUS, ...EXAMPLE_TEXTS];

// web-tree-sitter is set up once, by its first caller, and the compiler needs that to be itself.
await loadParser();
const language = await Language.load(join(ROOT, 'tree-sitter-cts.wasm'));

export const wasmParser = new Parser().setLanguage(language);

export const queryAt = (path: string) => new Query(language, readText(path));
