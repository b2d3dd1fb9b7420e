import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle } from '../scripts/lib/bundle.mjs';
import { root } from '../scripts/lib/run.mjs';

const folder = join(root, 'examples');

/** Each schema in examples/, with the files that the compiler reads for it. A file that another includes is no example. */
export async function gatherExamples() {
  const outfile = join(root, 'playground/build/analyze.mjs');
  await bundle({ entryPoints: ['src/schema/source.ts'], outfile, format: 'esm', external: ['libpg-query'] });
  const { analyzeSource } = await import(pathToFileURL(outfile).href);

  const schemas = [];
  const paths = readdirSync(folder, { recursive: true }).map((path) => path.replaceAll('\\', '/'));
  for (const first of paths.filter((path) => path.endsWith('.cts')).sort()) {
    const texts = new Map();
    const loader = (path) => {
      if (existsSync(join(folder, path))) texts.set(path, readFileSync(join(folder, path), 'utf8'));
      return texts.get(path);
    };
    await analyzeSource(loader(first), undefined, { path: first, loader });
    schemas.push({ first, texts });
  }
  return schemas
    .filter(({ first }) => !schemas.some((other) => other.first !== first && other.texts.has(first)))
    .map(({ first, texts }) => {
      const home = posix.dirname(first);
      const base = [...texts.keys()].every((path) => path.startsWith(`${home}/`)) ? home : '.';
      const files = Array.from(texts, ([path, text]) => ({ path: posix.relative(base, path), text }));
      return { name: first.replace(/([/.]schema)?\.cts$/, '').replace(/^(.+)\/\1$/, '$1'), files };
    });
}
