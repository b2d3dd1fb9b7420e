import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cts, folderWith, ROOT } from '../support/cli';
import { lines } from '../support/compile';
import { migrated } from './migrated';

const page = readFileSync(join(ROOT, 'docs/migrations.md'), 'utf8');
const blocks = (language: string) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(([, text]) => text);

test('the walk-through shows what the command prints', async () => {
  const [old, next, hints] = blocks('cts');
  const run = (source: string) =>
    cts(['diff', 'old.cts', 'library.cts'], { cwd: folderWith({ 'old.cts': old, 'library.cts': source }) });
  const [refusal] = blocks('text');
  const refused = run(next);
  expect([refused.status, refused.stdout, refused.stderr.slice(0, refusal.length)]).toEqual([1, '', refusal]);
  const { stdout, ...rest } = run(next + hints);
  expect(rest).toEqual({ status: 0, stderr: '' });
  expect(stdout.replace(/^DO \$\$[^]*\$\$;/m, () => 'DO $$ … $$;')).toBe(blocks('sql')[0]);
  const seeded = old + lines('Reader+ Ada', 'Loan+ 1, Tides, back');
  expect(await migrated(seeded, next + hints, 'SELECT loan::text FROM loan')).toEqual(['(1,1,Tides,returned,)']);
});

test('the page lists exactly the codes that a diff of two files gives', () => {
  const folder = join(ROOT, 'src/migrate');
  const code = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /^(schemas|review|steps|changes)\b.*\.ts$/.test(name))
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join('');
  const found = (text: string, pattern: RegExp) => new Set([...text.matchAll(pattern)].map(([, name]) => name));
  expect(found(page, /^\| `([a-z-]+)` \| (?:error|warning)/gm)).toEqual(
    found(code, /(?:(?:warning|error'?\]?)\(\s*|kind: )'([a-z]+(?:-[a-z]+)+|unsupported)',/g),
  );
});
