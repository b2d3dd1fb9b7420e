// Writes released.json.br from a built checkout of the release: node test/compatibility/freeze.mjs CHECKOUT
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { brotliCompressSync, constants } from 'node:zlib';
import { build } from 'esbuild';

const release = resolve(process.argv[2]);
const here = import.meta.dirname;
const read = (path) => readFileSync(join(release, path), 'utf8');
const filesIn = (folder) => readdirSync(join(release, folder)).filter((name) => /\.\w+$/.test(name));

const libraryUrl = pathToFileURL(join(release, 'dist/compiler.mjs')).href;
const library = await import(libraryUrl);

/** The release's own generators of schemas, which are TypeScript, working with its built library. */
async function loadGenerators() {
  const modules = ['random', 'random-schema', 'random-edits', 'print-schema', 'hostile'].map((name) =>
    join(release, 'test/support', name),
  );
  const contents = [...modules, join(here, 'results')].map((path) => `export * from ${JSON.stringify(path)};`);
  const vitestUrl = pathToFileURL(join(release, 'node_modules/vitest/dist/index.js')).href;
  const setup = (bundler) => {
    bundler.onResolve({ filter: /\/src$/ }, () => ({ path: libraryUrl, external: true }));
    bundler.onResolve({ filter: /^vitest$/ }, () => ({ path: vitestUrl, external: true }));
  };
  const folder = mkdtempSync(join(tmpdir(), 'cts-'));
  const outfile = join(folder, 'generators.mjs');
  const options = { bundle: true, format: 'esm', platform: 'node', plugins: [{ name: 'release', setup }] };
  await build({ ...options, stdin: { contents: contents.join('\n'), resolveDir: release }, outfile });
  return import(pathToFileURL(outfile).href).finally(() => rmSync(folder, { recursive: true }));
}

const { Random, randomSchema, readyForEdits, randomlyEdited, printSchema, HOSTILE_SCHEMAS, resultsOf } =
  await loadGenerators();

const TEXT_TARGETS = 'postgres sqlite mysql typescript typescript-strict kysely zod mermaid json'.split(' ');
const TYPES = [
  ...['', '%', '$', '?', '*', '#', '@', '[]', '%[]', '~Size'],
  ...'text(5) int32 int16 decimal(5,2) float date timestamptz uuid json'.split(' ').map((name) => `:${name}`),
];
const NATIVE_TYPES =
  'text;varchar(80);char(3);int4;real;numeric;numeric(8,2);money;bool;date;timestamp(3);timestamp with time zone;interval;jsonb;inet;bit(8);tsvector'
    .split(';')
    .map((name) => `:"${name}"`);

const inputs = new Map();
/** Laying out a diagram is slow, so only some inputs are drawn. */
async function addFile(name, source, isDrawn = false) {
  const compiles = (await library.analyze(source)).schema !== undefined;
  inputs.set(name, { source, targets: compiles ? [...TEXT_TARGETS, ...(isDrawn ? ['svg'] : [])] : ['postgres'] });
}

for (const name of filesIn('examples')) {
  await addFile(`example ${name}`, read(`examples/${name}`), true);
  inputs.set(`adding ${name}`, { old: '', next: read(`examples/${name}`) });
  inputs.set(`dropping ${name}`, { old: read(`examples/${name}`), next: '' });
}
for (const name of filesIn('test/corpus'))
  for (const [, title, source] of read(`test/corpus/${name}`).matchAll(/^={3,}\n(.*?)\n={3,}\n(.*?)^-{3,}$/gms))
    await addFile(`corpus ${name}: ${title.split('\n')[0]}`, source);
for (const [, code, example] of read('docs/diagnostics.md').matchAll(/^\| `([a-z-]+)` \|.* \| `(.*)` \|$/gm))
  await addFile(`mistake ${code}`, example.replaceAll('⏎', '\n').replaceAll('\\|', '|'));
for (const [index, { source }] of HOSTILE_SCHEMAS.entries())
  if (index % 3 === 0) await addFile(`odd text ${index}`, source);
for (const type of [...TYPES, ...NATIVE_TYPES]) {
  const tableOf = (types) => `Size? s, m\nT> Id%,\n${types.map((each, index) => `  F${index}${each}`).join(',\n')}\n`;
  await addFile(`type ${type || 'text'}`, tableOf([type, `${type}!`]));
  inputs.set(`conversions from ${type || 'text'}`, { old: tableOf(TYPES.map(() => type)), next: tableOf(TYPES) });
}
for (let seed = 0; seed < 60; seed++)
  await addFile(`random ${seed}`, printSchema(randomSchema(seed, seed % 2 === 1)), seed < 3);
for (let seed = 0; seed < 120; seed++) {
  const random = new Random(~seed);
  const old = await readyForEdits(randomSchema(seed), random);
  const { spec, hints } = await randomlyEdited(old, random);
  const [before, after] = [old, spec].map((version) => printSchema(version, { records: false }));
  inputs.set(`edit ${seed}`, { old: before, next: after + hints });
}

const cases = [];
for (const [name, input] of inputs) cases.push({ name, input, results: await resultsOf(library, input) });
const codeRows = ['diagnostics', 'import', 'migrations'].flatMap((page) => [
  ...read(`docs/${page}.md`).matchAll(/^\| `(?!--|text`)([a-z-]+)` \|/gm),
]);
const nodes = JSON.parse(read('src/node-types.json')).filter(({ named }) => named);
const frozen = {
  cases,
  codes: [...new Set(codeRows.map(([, code]) => code))],
  nodes: Object.fromEntries(nodes.map(({ type, fields = {} }) => [type, Object.keys(fields)])),
  dump: read('test/import/observatory.sql'),
};
const params = { [constants.BROTLI_PARAM_LGWIN]: 24, [constants.BROTLI_PARAM_QUALITY]: 10 };
writeFileSync(join(here, 'released.json.br'), brotliCompressSync(JSON.stringify(frozen), { params }));
