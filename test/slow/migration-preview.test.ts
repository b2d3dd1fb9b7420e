import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runJob } from '../../vscode/src/run-job';
import { lines } from '../support/compile';
import { Folder } from '../support/history';

const FIRST = lines('ctsVersion@ 2', 'include@ parts/items.cts', 'Maker> Id%, Name');

function projectWith(files: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), 'cts-preview-'));
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true, force: true });
  });
  const write = (more: Record<string, string>) => {
    for (const [name, text] of Object.entries(more)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
  };
  write(files);
  const git = (...args: string[]) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
      cwd: folder,
      stdio: 'pipe',
    });
  const commit = () => [git('init'), git('add', '.'), git('commit', '-m', 'Step')];
  /** Of a file with this unsaved text. Wrapped comments are joined again. */
  const preview = async (name: string, text: string, isTrusted = true) => {
    const uri = pathToFileURL(join(folder, name)).href;
    const { output } = await runJob({ source: uri, open: [{ uri, text }], target: 'migration', isTrusted });
    return output?.replace(/(?<=.)\n-- /g, ' ');
  };
  return { folder, write, git, commit, preview };
}

test('the history comes first, needs no trust, and shows what is lost or wrong', async () => {
  const history = new Folder();
  await history.add('Maker> Id%, Name');
  const { preview, write } = projectWith(
    Object.fromEntries([...history.files].map(([name, text]) => [`migrations/${name}`, text])),
  );
  expect(await preview('a.cts', 'Maker> Id%, Name', false)).toContain('The database needs no change.');
  const lossy = await preview('a.cts', 'Maker> Id%, Age:int32');
  expect(lossy).toMatch(/^-- From the history.*--allow-data-loss[^]*DATA LOSS.*"Maker.Name"[^]*DROP COLUMN "Name"/);
  expect(lossy).not.toContain('cts:');
  expect(await preview('a.cts', lines('A> Id%', 'B> Id%', 'A.was@ Maker', 'B.was@ Maker'))).toMatch(
    /No migration can be written[^]*ERROR \(ambiguous-rename\) at a.cts:4/,
  );
  expect(await preview('a.cts', 'Maker> Id%, {Nothing')).toBeUndefined();
  write({ 'migrations/99990101000000_bad.up.sql': 'CREATE TABL x;' });
  expect(await preview('a.cts', 'Maker> Id%')).toMatch(/ERROR .* at 99990101000000_bad.up.sql:1/);
});

test('each file of the schema is read as the last commit has it', async () => {
  const { folder, preview, write, commit } = projectWith({
    'db/a.cts': FIRST,
    'db/parts/items.cts': 'Item> Id%, {Maker',
  });
  commit();
  rmSync(join(folder, 'db/parts'), { recursive: true });
  write({ 'db/a.cts': FIRST.replace('parts/items', 'goods').replace('Name', 'Name, City') });
  const output = await preview('db/goods.cts', 'Item> Id%, {Maker, Size');
  expect(output).toMatch(/^-- From the last commit \(\w+\)[^]*ADD COLUMN "Size"/);
  expect(output).toContain('ADD COLUMN "City"');
  expect(output).not.toContain('CREATE TABLE');
  expect(await preview('new.cts', 'New> Id%')).toMatch(/^-- From an empty database[^]*CREATE TABLE "New"/);
});

test('it says why there is no commit to start from, or what is wrong in it', async () => {
  const { preview, git, commit } = projectWith({ 'a.cts': 'A> Id%, {Nothing' });
  expect(await preview('a.cts', 'A> Id%')).toMatch(/nothing to compare with.*git says/);
  git('init');
  expect(await preview('a.cts', 'A> Id%')).toContain('From an empty database');
  commit();
  expect(await preview('a.cts', 'A> Id%')).toMatch(/No migration can be written[^]*at a.cts:1 in the commit/);
  expect(await preview('a.cts', 'A> Id%', false)).toContain('git is not run in a workspace that you do not trust');
  vi.stubEnv('PATH', '');
  expect(await preview('a.cts', 'A> Id%')).toContain('git cannot be run');
});
