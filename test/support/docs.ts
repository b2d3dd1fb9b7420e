import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './cli';

/** The pages in which each `cts` block is a whole schema. */
const LANGUAGE_PAGES = [
  'README.md',
  ...['language', 'types', 'annotations', 'constraints', 'sql-lines', 'records', 'csv', 'core-data', 'limits'].map(
    (name) => `docs/${name}.md`,
  ),
];

function blocksOf(page: string) {
  const found = readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(\w*)\n([^]*?)^```$/gm);
  return [...found].map(([, language, code]) => ({ language, code }));
}

/** The code blocks of a page that are in this language. */
export function blocks(page: string, language: string) {
  return blocksOf(page).flatMap((block) => (block.language === language ? [block.code] : []));
}

/**
 * The schemas on the language's pages. A line that ends in `// error: code` or `// warning: code` gets that
 * diagnostic. The next block can be a part of the schema's SQL, or the CSV file that it reads.
 */
export function languageExamples() {
  return LANGUAGE_PAGES.flatMap((page) =>
    blocksOf(page).flatMap(({ language, code: source }, index, all) => {
      if (language !== 'cts') return [];
      const next = (wanted: string) => (all[index + 1]?.language === wanted ? all[index + 1].code : undefined);
      const diagnostics = source.split('\n').flatMap((line, above) => {
        const shown = /\/\/ ((?:error|warning): [\w-]+)$/.exec(line);
        return shown ? [`${above + 1} ${shown[1]}`] : [];
      });
      return [{ page, source, diagnostics, sql: next('sql'), loader: () => next('csv') }];
    }),
  );
}
