// The tests of the CLI that need a POSIX system: a shell, signals, links and file modes.
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, cpSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { CLI, cts, folderWith, ROOT } from '../support/cli';
import { outputOf } from '../support/compile';
import { blocks } from '../support/docs';

const GOOD = 'T> Id%, A\nT+ x\n';
const LARGE = `T> Id%, A\n${'T+ some text to fill a pipe\n'.repeat(20_000)}`;
const shell = (cwd: string, command: string) =>
  spawnSync('sh', ['-c', command, process.execPath, CLI], { cwd, encoding: 'utf8' });

test('a write that fails halfway leaves the output as it was, and no temporary file', () => {
  const cwd = folderWith({ 'a.cts': LARGE, 'a.sql': 'old' });
  expect(shell(cwd, 'ulimit -f 64; "$0" "$1" compile a.cts -o a.sql')).toMatchObject({
    status: 2,
    stderr: 'cts: Cannot write a.sql: the file would be too large.\n',
  });
  expect(readdirSync(cwd).map((name) => name + statSync(join(cwd, name)).size)).toEqual([
    `a.cts${LARGE.length}`,
    'a.sql3',
  ]);
});

test('a kill in the middle of a write leaves the output as it was', () => {
  const dieWhileWriting =
    "const fs = require('fs'); fs.writeFileSync = (file, text) => { fs.writeSync(file, text.slice(0, 9)); process.kill(process.pid, 'SIGKILL'); };";
  const cwd = folderWith({ 'a.cts': GOOD, 'a.sql': 'old', 'die.cjs': dieWhileWriting });
  expect(spawnSync(process.execPath, ['-r', './die.cjs', CLI, 'compile', 'a.cts', '-o', 'a.sql'], { cwd }).signal).toBe(
    'SIGKILL',
  );
  expect(readFileSync(join(cwd, 'a.sql'), 'utf8')).toBe('old');
});

test('the output keeps its mode, and a link to it stays a link', async () => {
  const cwd = folderWith({ 'a.cts': GOOD, 'real.sql': 'old' });
  chmodSync(join(cwd, 'real.sql'), 0o600);
  symlinkSync('real.sql', join(cwd, 'link.sql'));
  cts(['compile', 'a.cts', '-o', 'link.sql'], { cwd });
  expect(readFileSync(join(cwd, 'real.sql'), 'utf8')).toBe(await outputOf(GOOD));
  expect([lstatSync(join(cwd, 'link.sql')).isSymbolicLink(), statSync(join(cwd, 'real.sql')).mode & 0o777]).toEqual([
    true,
    0o600,
  ]);
});

test('never overwrites its input, under any name', () => {
  const cwd = folderWith({ 'a.cts': GOOD });
  symlinkSync('a.cts', join(cwd, 'soft'));
  linkSync(join(cwd, 'a.cts'), join(cwd, 'hard'));
  for (const args of ['a.cts -o ./a.cts', 'a.cts -o soft', 'a.cts -o hard', '- -o a.cts < a.cts'])
    expect(shell(cwd, `"$0" "$1" compile ${args}`).status).toBe(2);
  expect(readFileSync(join(cwd, 'a.cts'), 'utf8')).toBe(GOOD);
});

test('a closed pipe is no error', () => {
  expect(shell(folderWith({ 'a.cts': LARGE }), '"$0" "$1" compile a.cts | head -c 6')).toMatchObject({
    stdout: 'CREATE',
    stderr: '',
  });
});

test('the built command can be run by itself', () => {
  expect(spawnSync(CLI, ['--version'], { encoding: 'utf8' }).stdout).toBe(`${version}\n`);
});

test.each(
  ['README.md', 'docs/cli.md'].flatMap((page) => blocks(page, 'sh')).filter((script) => !script.startsWith('npm')),
)('the commands in the docs run: %s', (script) => {
  const cwd = folderWith({ 'bin/cts': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` });
  chmodSync(join(cwd, 'bin/cts'), 0o755);
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  expect(() =>
    execFileSync('sh', ['-ec', script], {
      cwd,
      stdio: 'pipe',
      env: { ...process.env, PATH: join(cwd, 'bin') + delimiter + process.env.PATH },
    }),
  ).not.toThrow();
});

const including = (paths: string) => `ctsVersion@ 2\ninclude@ ${paths}\n`;

test('an included file is read once under all its links, and its includes start from where it is', () => {
  const cwd = folderWith({
    'a.cts': including('soft.cts, linked/b.cts, real/b.cts, hard.cts, self.cts') + 'A> Id%',
    'real/b.cts': 'include@ c.cts\nB> Id%',
    'real/c.cts': 'C> Id%',
  });
  symlinkSync('real/b.cts', join(cwd, 'soft.cts'));
  symlinkSync('real', join(cwd, 'linked'));
  symlinkSync('a.cts', join(cwd, 'self.cts'));
  linkSync(join(cwd, 'real/c.cts'), join(cwd, 'hard.cts'));
  const { stdout, stderr } = cts(['compile', 'a.cts'], { cwd });
  expect([stderr, stdout.match(/(?<=CREATE TABLE ")\w/g)]).toEqual(['', ['C', 'B', 'A']]);
  expect(cts(['compile', 'a.cts', '-o', 'hard.cts'], { cwd }).status).toBe(2);
});

test('a pipe, a device, a loop of links and a huge file are errors at their includes', () => {
  const cwd = folderWith({ 'a.cts': including('pipe.cts, /dev/null, loop.cts, huge.sql') });
  shell(cwd, 'mkfifo pipe.cts; ln -s loop.cts loop.cts; truncate -s 1G huge.sql');
  const { status, stderr } = cts(['check', 'a.cts'], { cwd, timeout: 60_000 });
  expect([status, stderr.match(/^a\.cts:2:\d+: error\[[\w-]+\]/gm)]).toEqual([
    1,
    [10, 20, 31].map((column) => `a.cts:2:${column}: error[cannot-include]`).concat('a.cts:2:41: error[limit]'),
  ]);
});

test('a schema that comes through a pipe cannot include', () => {
  const cwd = folderWith({ 'a.cts': including('b.cts'), 'b.cts': GOOD });
  expect(shell(cwd, 'cat a.cts | "$0" "$1" diff /dev/stdin a.cts').stderr).toContain('error[cannot-include]');
});
