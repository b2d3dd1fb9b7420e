import { spawn } from 'node:child_process';
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { version } from '../../package.json';
import { CLI, cts, folderWith } from '../support/cli';
import { outputOf } from '../support/compile';

const GOOD = 'T> Id%, A\nT+ x\n';
const LARGE = `T> Id%, A\n${'T+ some text to fill a pipe\n'.repeat(20_000)}`;

describe('compile', () => {
  test('reads a file or stdin, and writes to stdout', async () => {
    const expected = { status: 0, stdout: await outputOf(GOOD), stderr: '' };
    expect(cts(['compile', 'a.cts'], { cwd: folderWith({ 'a.cts': GOOD }) })).toEqual(expected);
    expect(cts(['compile', '-'], { input: GOOD })).toEqual(expected);
    expect(cts(['compile', '-'], { input: LARGE }).stdout).toBe(await outputOf(LARGE));
  });

  test.each([
    [['-o', 'out/a.ts'], { to: 'typescript' }],
    [['-o', 'a.ts', '--strict'], { to: 'typescript-strict' }],
    [['-o', 'a.JSON'], { to: 'json' }],
    [['-o', 'a.svg'], { to: 'svg' }],
    [['-o', 'a.html'], { to: 'html' }],
    [['-o', 'a.ts', '--to=zod'], { to: 'zod' }],
    [['-o', 'a.txt', '--no-data'], { data: false }],
  ] as const)('%j', async (args, options) => {
    const cwd = folderWith();
    expect(cts(['compile', '-', ...args], { cwd, input: GOOD })).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(readFileSync(join(cwd, args[1]), 'utf8')).toBe(await outputOf(GOOD, options));
  });

  test('bad input leaves the output as it was', () => {
    const cwd = folderWith({ 'a.cts': 'T>', 'a.sql': 'old' });
    expect(cts(['compile', 'a.cts', '-o', 'a.sql'], { cwd })).toMatchObject({ status: 1, stdout: '' });
    expect(readFileSync(join(cwd, 'a.sql'), 'utf8')).toBe('old');
  });

  test('refuses to overwrite its input', () => {
    const cwd = folderWith({ 'a.cts': GOOD });
    expect(cts(['compile', 'a.cts', '-o', './a.cts'], { cwd }).status).toBe(2);
    expect(readFileSync(join(cwd, 'a.cts'), 'utf8')).toBe(GOOD);
  });

  test('--watch survives errors, a missing file and a save by renaming', async () => {
    const cwd = folderWith({ 'a.cts': GOOD });
    const watcher = spawn(process.execPath, [CLI, 'compile', 'a.cts', '-o', 'a.sql', '--watch'], { cwd });
    onTestFinished(() => void watcher.kill());
    let log = '';
    watcher.stderr.on('data', (chunk) => (log += chunk));
    const after = async (change: () => void, message: string) => {
      log = '';
      change();
      await expect.poll(() => log, { timeout: 60_000 }).toContain(message);
      return readFileSync(join(cwd, 'a.sql'), 'utf8');
    };
    expect(await after(() => {}, 'Compiled')).toContain('"T"');
    expect(await after(() => writeFileSync(join(cwd, 'a.cts'), 'T>'), 'error[empty-table]')).toContain('"T"');
    expect(await after(() => rmSync(join(cwd, 'a.cts')), 'no such file')).toContain('"T"');
    writeFileSync(join(cwd, 'saved'), 'U> Id%');
    expect(await after(() => renameSync(join(cwd, 'saved'), join(cwd, 'a.cts')), 'Compiled')).toContain('"U"');
  });
});

describe('check', () => {
  const files = { 'good.cts': GOOD, 'bad.cts': 'T>', 'array.cts': 'T> Id%, A[]' };

  test('goes on past a bad file, and exits with the worst code', () => {
    const cwd = folderWith(files);
    expect(cts(['check', 'good.cts', 'array.cts'], { cwd })).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(cts(['check', 'bad.cts', 'good.cts'], { cwd }).status).toBe(1);
    expect(cts(['check', 'none.cts', 'bad.cts'], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/none\.cts[^]*bad\.cts:1:1: error/),
    });
  });

  test('--deny-warnings fails on a warning, and on nothing less', () => {
    const cwd = folderWith(files);
    const check = (...args: string[]) => cts(['check', '--to', 'sqlite', ...args], { cwd });
    const allowed = check('array.cts', 'good.cts');
    expect(allowed).toMatchObject({ status: 0, stderr: expect.stringContaining('warning[') });
    expect(check('array.cts', 'good.cts', '--deny-warnings')).toEqual({
      status: 1,
      stdout: '',
      stderr: `${allowed.stderr}cts: The check failed: it found 1 warning, and --deny-warnings is set.\n`,
    });
    const json = ['array.cts', '--format', 'json'];
    expect(check(...json, '--deny-warnings')).toEqual({ ...check(...json), status: 1 });
    expect(check('good.cts', '--deny-warnings')).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(check('array.cts', 'none.cts', '--deny-warnings').status).toBe(2);
  });

  test('gives JSON, for a target', () => {
    const { status, stdout, stderr } = cts(['check', ...Object.keys(files), '--format', 'json', '--to', 'sqlite'], {
      cwd: folderWith(files),
    });
    expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
    expect(JSON.parse(stdout)).toMatchObject([
      { file: 'bad.cts', code: 'empty-table', line: 1 },
      { file: 'array.cts', severity: 'warning' },
    ]);
  });
});

describe('usage', () => {
  test.each([
    [['compile', 'none.cts'], /no such file/],
    [['compile', '.'], /directory/],
    [['compile', 'a.cts', '-o', '.'], /directory/],
    [['compile', 'a.cts', '-o', 'a.cts/x'], /not a directory/],
    [['compile'], /one file/],
    [['compile', 'a.cts', '--to', 'postgress'], /Did you mean "postgres"/],
    [['compile', 'a.cts', '--wacth'], /Did you mean "--watch"/],
    [['compile', 'a.cts', '-o'], /needs a value/],
    [['compile', 'a.cts', '--encoding', 'x'], /no encoding/],
    [['compile', '-', '--watch'], /needs a file/],
    [['compile', 'none.cts', '--watch'], /no such file/],
    [['complie'], /Did you mean "compile"/],
    [['a.cts'], /cts compile a\.cts/],
    [['check'], /one or more/],
    [['check', 'a.cts', '--format', 'xml'], /text, json/],
  ])('%j gets one line and exit 2', (args, message) => {
    const { status, stdout, stderr } = cts(args, { cwd: folderWith({ 'a.cts': GOOD }) });
    expect({ status, stdout, lines: stderr.split('\n') }).toEqual({
      status: 2,
      stdout: '',
      lines: [expect.stringMatching(message), ''],
    });
  });

  test('--version and --help', () => {
    expect(cts(['--version']).stdout).toBe(`${version}\n`);
    for (const args of [['--help'], ['compile', '--help'], ['help', 'check']])
      expect(cts(args)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Usage: cts[^]*Examples:/) });
    expect(cts([])).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('Usage') });
  });
});
