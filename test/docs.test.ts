import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compile } from '../src';
import { KNOWN_ANNOTATIONS } from '../src/schema/annotations/known';
import { TARGET_NAMES } from '../src/emit/targets';
import { DIAGNOSTIC_CODES } from '../src/syntax/codes';
import { cts, folderWith, ROOT } from './support/cli';
import { outputOf } from './support/compile';
import { blocks, languageExamples } from './support/docs';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

test.each(languageExamples())('an example in $page gets the diagnostics that it shows: $source', async (example) => {
  const { diagnostics } = await compile(example.source, { path: 'schema.cts', loader: example.loader });
  expect(diagnostics.map(({ line, severity, code }) => `${line} ${severity}: ${code}`)).toEqual(example.diagnostics);
});

test.each(languageExamples().filter(({ sql }) => sql))('the SQL in $page is real: $sql', async ({ source, sql }) => {
  const output = await outputOf(source);
  for (const piece of sql!.split('…')) expect(output).toContain(piece.trim());
});

test('the TypeScript that is shown is real', async () => {
  const [[source], [output]] = ['cts', 'ts'].map((language) => blocks('docs/typescript.md', language));
  expect(await outputOf(source, { to: 'typescript-strict' })).toBe(output);
});

test.each(['ferries', 'helpdesk'])('the diagram of %s is current', async (name) => {
  expect(read(`docs/images/${name}.svg`)).toBe(await outputOf(read(`examples/${name}.cts`), { to: 'svg' }));
});

test.each(['docs/api.md', 'docs/model.md'].flatMap((page) => blocks(page, 'js')))(
  'the program prints what its comment says: %s',
  (program) => {
    // In the clone, the package imports itself by its name.
    const options = { cwd: ROOT, input: program, encoding: 'utf8', env: { NO_COLOR: '1' } } as const;
    expect(execFileSync(process.execPath, ['--input-type=module'], options)).toBe(program.split('; // ')[1]);
  },
);

test('the tsconfig keeps tsc away from schemas alone', () => {
  const folder = folderWith({ 'db/shop.schema.cts': '', 'code.cts': '' });
  expect(ts.parseJsonConfigFileContent(JSON.parse(blocks('README.md', 'json')[0]), ts.sys, folder).fileNames).toEqual([
    expect.stringMatching(/code\.cts$/),
  ]);
});

test('the diagnostic that is shown is real', () => {
  const cwd = folderWith({ 'shop.cts': 'Customer> Id%\nOrder> Id%, {Custmer.Id, Placed#' });
  expect(cts(['check', 'shop.cts'], { cwd }).stderr).toBe(blocks('docs/diagnostics.md', 'text')[0]);
});

test.each(
  [...read('docs/diagnostics.md').matchAll(/^\| `([\w-]+)` \|.*\| `(.+)` \|$/gm)].map(([, code, example]) => [
    code,
    example,
  ]),
)('%s is what %s gets', async (code, example) => {
  const { diagnostics } = await compile(example.replaceAll('⏎', '\n').replaceAll('\\|', '|'));
  expect(diagnostics.map((diagnostic) => diagnostic.code)).toEqual([code]);
});

test('every diagnostic code has a row in a table of the docs', () => {
  const docs = PAGES.map(read).join('');
  expect(DIAGNOSTIC_CODES.filter((code) => !docs.includes(`\n| \`${code}\` |`))).toEqual([]);
});

test('every target and known annotation is documented', () => {
  expect(TARGET_NAMES.filter((name) => !read('docs/targets.md').includes(`\`${name}\``))).toEqual([]);
  expect(KNOWN_ANNOTATIONS.filter(({ name }) => !read('docs/annotations.md').includes(`\`${name}@`))).toEqual([]);
});

test('the README links to every page', () => {
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`](${page})`))).toEqual([]);
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const leadsNowhere = (link: string) => {
    const [file, anchor] = link.split('#');
    const path = file ? join(dirname(page), file) : page;
    const headings = () =>
      [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    return !existsSync(join(ROOT, path)) || (anchor !== undefined && !headings().includes(anchor));
  };
  expect(
    [...read(page).matchAll(/\]\((?!https?:)([\w./#-]+)\)/g)].map(([, link]) => link).filter(leadsNowhere),
  ).toEqual([]);
});
