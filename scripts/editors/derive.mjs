// Writes the editors' files that follow from others. With --check, it only fails if one of them is stale.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundle } from '../lib/bundle.mjs';
import { root } from '../lib/run.mjs';
import { renameCaptures } from './capture-names.mjs';

const COMMAND = 'npm run generate:editors';
const highlights = ['editors/shared/highlights.scm'];
const injections = ['queries/injections.scm'];
const objects = ['editors/shared/textobjects.scm'];
const textobjects = [...objects, 'editors/shared/parameters.scm'];

const QUERIES = [
  ['standard', 'queries', { highlights }],
  ['neovim', 'editors/neovim/queries/cts', { highlights, injections, textobjects, locals: ['queries/locals.scm'] }],
  ['helix', 'editors/helix/queries', { highlights, injections, textobjects }],
  ['zed', 'editors/zed/languages/cts', { highlights, injections, textobjects: objects }],
];

const read = (path) => readFileSync(join(root, path), 'utf8');
const notice = (sources) => `Written by "${COMMAND}" from ${sources.join(' and ')}.`;

function queries() {
  return QUERIES.flatMap(([reader, folder, files]) =>
    Object.entries(files).map(([name, sources]) => [
      `${folder}/${name}.scm`,
      `; ${notice(sources)}\n\n${renameCaptures(sources.map(read).join('\n'), reader)}`,
    ]),
  );
}

async function neovimTargets() {
  const source = 'src/emit/targets.ts';
  const folder = mkdtempSync(join(tmpdir(), 'cts-'));
  try {
    const outfile = join(folder, 'targets.cjs');
    await bundle({ entryPoints: [source], outfile, format: 'cjs', packages: 'external' });
    const { TARGETS } = createRequire(import.meta.url)(outfile);
    const rows = Object.entries(TARGETS).map(([name, { language }]) => `  ['${name}'] = '${language}',\n`);
    return [
      'editors/neovim/lua/cts/targets.lua',
      `-- ${notice([source])}\n-- Each target, and the file type of its output.\nreturn {\n${rows.join('')}}\n`,
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const snippets = ['editors/zed/snippets/cts.json', read('src/service/snippets.json')];
const stale = [...queries(), await neovimTargets(), snippets].filter(
  ([path, text]) => !existsSync(join(root, path)) || read(path) !== text,
);

if (process.argv.includes('--check')) {
  for (const [path] of stale) console.error(`${path} is stale. Run "${COMMAND}".`);
  process.exitCode = stale.length > 0 ? 1 : 0;
} else {
  for (const [path, text] of stale) writeFileSync(join(root, path), text);
}
