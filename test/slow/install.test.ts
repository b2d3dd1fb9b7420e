import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cts, folderWith, ROOT } from '../support/cli';
import { succeed } from '../support/programs';

const EXAMPLE = join(ROOT, 'examples/recipes.cts');
const SQL = cts(['compile', EXAMPLE]).stdout;

const work = mkdtempSync(join(tmpdir(), 'cts-'));
const repository = join(work, 'repository');
const tools = join(work, 'tools');
afterAll(() => rmSync(work, { recursive: true }));

// Without the settings that `npm run` passes down, such as its own prefix.
const withCompiler = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_|^CC$|^CXX$/.test(name)));
const withoutCompiler = { ...withCompiler, PATH: tools };
const sources = { 'a git URL': `git+${pathToFileURL(repository)}`, 'npm pack': '' };

/** A repository whose one commit is the work tree, so that uncommitted changes are tested too. */
function snapshot() {
  const files = succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0');
  const deleted = succeed('git', ['ls-files', '-z', '--deleted']).split('\0');
  for (const file of files.filter((name) => !deleted.includes(name))) {
    mkdirSync(dirname(join(repository, file)), { recursive: true });
    copyFileSync(join(ROOT, file), join(repository, file));
  }
  for (const args of ['init', 'add .', '-c user.name=test -c user.email=test@example.com commit -m test'])
    succeed('git', args.split(' '), { cwd: repository });
}

function linkTools() {
  mkdirSync(tools);
  // The last three are for the shell scripts of git.
  for (const name of ['node', 'npm', 'sh', 'git', 'sed', 'basename', 'uname'])
    symlinkSync(succeed('sh', ['-c', `command -v ${name}`]).trim(), join(tools, name));
}

let clone: string;
let printedByCi: string;

beforeAll(() => {
  snapshot();
  linkTools();
  clone = join(work, 'clone');
  succeed('git', ['clone', repository, clone]);
  printedByCi = succeed('npm', ['ci', '--silent', '--prefer-offline'], { cwd: clone, env: withoutCompiler });
  succeed('npm', ['pack', '--ignore-scripts', '--pack-destination', work], { cwd: clone });
  sources['npm pack'] = join(
    work,
    readdirSync(work).find((name) => name.endsWith('.tgz'))!,
  );
});

/** Installs into a new folder. Gives the command, and a folder in which the package can be imported. */
function install(source: string, scope: string, env: NodeJS.ProcessEnv) {
  const folder = folderWith({ 'package.json': '{}' });
  const isGlobal = scope === 'with -g';
  const flags = isGlobal ? ['--global', '--prefix', folder] : [];
  succeed('npm', ['install', '--prefer-offline', ...flags, source], { cwd: folder, env });
  return isGlobal
    ? { command: join(folder, 'bin/cts'), cwd: join(folder, 'lib') }
    : { command: join(folder, 'node_modules/.bin/cts'), cwd: folder };
}

const usage = (imports: string) => `${imports}
  compile(readFileSync(process.argv[2])).then(({ output }) => process.stdout.write(output));`;

const TYPED = `import Cts from 'tree-sitter-cts';
  import { analyze, compile, type Schema } from 'tree-sitter-cts/compiler';
  export const name: string = Cts.name;
  export const sql: Promise<string | undefined> = compile('', { to: 'postgres' }).then(({ output }) => output);
  export const schema: Promise<Schema | undefined> = analyze('').then((result) => result.schema);
  // @ts-expect-error: there is no such target
  void compile('', { to: 'cobol' });`;

const PROGRAMS = {
  'use.mjs': usage(`import { readFileSync } from 'node:fs'; import { compile } from 'tree-sitter-cts/compiler';`),
  'use.cjs': usage(`const { readFileSync } = require('node:fs'), { compile } = require('tree-sitter-cts/compiler');`),
  'typed.mts': TYPED,
  'typed.cts': TYPED,
};

test('in a fresh clone with no compiler, npm ci prints nothing of ours and the CLI works', () => {
  expect(printedByCi).toBe('');
  expect(succeed('node', ['dist/cts.cjs', 'compile', EXAMPLE], { cwd: clone, env: withoutCompiler })).toBe(SQL);
  expect(succeed('git', ['status', '--porcelain'], { cwd: clone })).toBe('');
});

test('npm install -g . in a clone gives the command', () => {
  const prefix = folderWith();
  succeed('npm', ['install', '--global', '--prefix', prefix, '.'], { cwd: clone, env: withoutCompiler });
  expect(succeed(join(prefix, 'bin/cts'), ['compile', EXAMPLE])).toBe(SQL);
});

test.each([
  ['npm pack', 'locally'],
  ['npm pack', 'with -g'],
  ['a git URL', 'locally'],
  ['a git URL', 'with -g'],
] as const)('from %s, %s and with no compiler, all but the native binding works', (source, scope) => {
  const { command, cwd } = install(sources[source], scope, withoutCompiler);
  const options = { cwd, env: withoutCompiler };
  for (const [name, text] of Object.entries(PROGRAMS)) writeFileSync(join(cwd, name), text);

  expect(SQL).toContain('CREATE TABLE');
  expect(succeed(command, ['compile', EXAMPLE], options)).toBe(SQL);
  expect(succeed('node', ['use.mjs', EXAMPLE], options)).toBe(SQL);
  expect(succeed('node', ['use.cjs', EXAMPLE], options)).toBe(SQL);
  // These two load dependencies.
  expect(succeed(command, ['compile', EXAMPLE, '--to', 'svg'], options)).toContain('<svg');
  expect(succeed(command, ['import', '-'], { ...options, input: SQL })).toContain('Recipe>');
  const strictly = '--strict --noEmit --module nodenext --skipLibCheck false typed.mts typed.cts'.split(' ');
  succeed(join(ROOT, 'node_modules/.bin/tsc'), strictly, options);

  const { status, stderr } = spawnSync('node', ['-e', `require('tree-sitter-cts')`], options);
  expect([status, String(stderr)]).toEqual([1, expect.stringMatching(/^Error: .*needs a C and C\+\+ compiler/m)]);
});

const LOAD = ['--input-type=module', '-e', `import Cts from 'tree-sitter-cts'; console.log(Cts.language)`];

test('with a compiler, the native binding loads', () => {
  const { cwd } = install(sources['npm pack'], 'locally', withCompiler);
  expect(succeed('node', LOAD, { cwd })).toContain('External');
});

test('the command that the error names builds the native binding later', () => {
  const { cwd } = install(sources['npm pack'], 'locally', withoutCompiler);
  succeed('npm', ['run', 'build:native'], { cwd: join(cwd, 'node_modules/tree-sitter-cts'), env: withCompiler });
  expect(succeed('node', LOAD, { cwd })).toContain('External');
});
