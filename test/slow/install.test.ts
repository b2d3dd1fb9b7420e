import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { npmTool } from '../../scripts/lib/tool-cache.mjs';
import { currentNode, npmScript } from '../../scripts/lib/tools.mjs';
import { cts, folderWith, ROOT } from '../support/cli';
import { blocks } from '../support/docs';
import { succeed } from '../support/programs';

const EXAMPLE = join(ROOT, 'examples/recipes.cts');
const SQL = cts(['compile', EXAMPLE]).stdout;

const QUERY = `const pool = new (require('pg').Pool)({ connectionString: process.env.DATABASE_URL });
  pool.query('TABLE open_ticket').then(({ rowCount }) => console.log(rowCount + ' open tickets')).then(() => pool.end());`;

const work = mkdtempSync(join(tmpdir(), 'cts-'));
const repository = join(work, 'repository');
const packed = join(work, 'packed');
afterAll(() => rmSync(work, { recursive: true }));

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

beforeAll(snapshot);

const usage = (imports: string) => `${imports}
  compile(readFileSync(process.argv[2])).then(({ output }) => process.stdout.write(output));`;

const TYPED = `import Cts from 'tree-sitter-cts';
  import { analyze, compile, type Schema } from 'tree-sitter-cts/compiler';
  import { push } from 'tree-sitter-cts/database';
  export const applied = (url: string): Promise<string> => push(url).then(({ output }) => output);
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

// Without the settings that `npm run` passes down, such as its own prefix.
const inherited = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_|^CC$|^CXX$/.test(name))),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_update_notifier: 'false',
};

/** Fills a folder for PATH with one version of npm, and no compiler. */
function linkTools(folder: string, npm: number) {
  mkdirSync(folder, { recursive: true });
  symlinkSync(npmScript(npm), join(folder, 'npm'));
  symlinkSync(npm >= 12 ? currentNode() : process.execPath, join(folder, 'node'));
  // The last three are for the shell scripts of git.
  for (const name of ['sh', 'git', 'sed', 'basename', 'uname'])
    symlinkSync(succeed('sh', ['-c', `command -v ${name}`]).trim(), join(folder, name));
}

/** Installs into a new folder. Gives the command, and a folder in which the package can be imported. */
function install(source: string, env: NodeJS.ProcessEnv, ...flags: string[]) {
  const folder = folderWith({ 'package.json': '{}' });
  const isGlobal = flags.includes('--global');
  succeed('npm', ['install', ...flags, ...(isGlobal ? ['--prefix', folder] : []), source], { cwd: folder, env });
  return isGlobal
    ? { command: join(folder, 'bin/cts'), cwd: join(folder, 'lib') }
    : { command: join(folder, 'node_modules/.bin/cts'), cwd: folder };
}

/** What importing the native binding gives: `External`, or the message of its error. */
function loadBinding(cwd: string) {
  const program = `import Cts from 'tree-sitter-cts'; console.log(Cts.language)`;
  const { stdout, stderr } = spawnSync('node', ['--input-type=module', '-e', program], { cwd, encoding: 'utf8' });
  return /^Error: .*/m.exec(stderr)?.[0] ?? stdout;
}

const NO_COMPILER = /no compiler was found\. It needs a C and C\+\+ compiler/;
const BLOCKED = /install script did not run(?!.*C\+\+)/;

/** What `npm pack` makes in the first clone that asks. To install from git, each npm also packs for itself. */
function tarball(inClone: SpawnSyncOptions) {
  if (!existsSync(packed)) {
    mkdirSync(packed);
    succeed('npm', ['pack', '--pack-destination', packed], inClone);
  }
  return join(packed, readdirSync(packed)[0]);
}

// An install from git takes a minute, so each npm tries each source in one way: globally, or else in a project.
describe.each([
  { npm: 10, globalSource: 'a git URL' },
  { npm: 11, globalSource: 'npm pack' },
  { npm: 12, globalSource: 'a git URL', blocksScripts: true },
])('npm $npm', ({ npm, globalSource, blocksScripts }) => {
  const [tools, clone] = ['tools', 'clone'].map((name) => join(work, String(npm), name));
  const withoutCompiler = { ...inherited, PATH: tools };
  const withCompiler = { ...inherited, PATH: tools + delimiter + process.env.PATH };
  const inClone = { cwd: clone, env: withoutCompiler };
  let printed: string;

  beforeAll(() => {
    linkTools(tools, npm);
    expect(parseInt(succeed('npm', ['--version'], { env: withoutCompiler }))).toBe(npm);
    succeed('git', ['clone', repository, clone]);
    // With this setting, npm prints a heading for each script that it runs.
    const env = { ...withoutCompiler, npm_config_foreground_scripts: 'true', QUERY };
    // The command after -- ends the database, which would run until it is interrupted.
    const line = `${blocks('README.md', 'sh')[0].trim()} --port 0 -- node -e "$QUERY"`;
    printed = succeed('sh', ['-c', `exec 2>&1; ${line}`], { cwd: clone, env });
  });

  test("in a fresh clone with no compiler, the README's first line starts a database and changes no file", () => {
    expect(printed).toMatch(/running at postgres:[^]*^2 open tickets$/m);
    expect(succeed('git', ['status', '--porcelain'], inClone)).toBe('');
  });

  test('npm ci runs the script of no dependency, so a registry is all that it needs', () => {
    expect([...new Set(printed.match(/(?<=^> |^npm notice run )\S+(?=@\d)/gm))]).toEqual(['tree-sitter-cts']);
  });

  test('npm install -g . in a clone gives the command', () => {
    const prefix = folderWith();
    succeed('npm', ['install', '--global', '--prefix', prefix, '.'], inClone);
    expect(succeed(join(prefix, 'bin/cts'), ['compile', EXAMPLE])).toBe(SQL);
  });

  test.each(['npm pack', 'a git URL'])('from %s with no compiler, all but the native binding works', (source) => {
    const flags = source === globalSource ? ['--global'] : [];
    const { command, cwd } =
      source === 'npm pack'
        ? install(tarball(inClone), withoutCompiler, ...flags)
        : install(`git+${pathToFileURL(repository)}`, { ...withoutCompiler, npm_config_allow_git: 'all' }, ...flags);
    const options = { cwd, env: withoutCompiler };
    for (const [name, text] of Object.entries(PROGRAMS)) writeFileSync(join(cwd, name), text);

    expect(succeed(command, ['compile', EXAMPLE], options)).toBe(SQL);
    expect(succeed('node', ['use.mjs', EXAMPLE], options)).toBe(SQL);
    expect(succeed('node', ['use.cjs', EXAMPLE], options)).toBe(SQL);
    // These two load dependencies.
    expect(succeed(command, ['compile', EXAMPLE, '--to', 'svg'], options)).toContain('<svg');
    expect(succeed(command, ['import', '-'], { ...options, input: SQL })).toContain('Recipe>');
    const strictly = '--strict --noEmit --module nodenext --skipLibCheck false typed.mts typed.cts'.split(' ');
    succeed(join(ROOT, 'node_modules/.bin/tsc'), strictly, options);

    expect(loadBinding(cwd)).toMatch(blocksScripts ? BLOCKED : NO_COMPILER);
  });

  test('with a compiler, the native binding loads unless its script is blocked', () => {
    expect(loadBinding(install(tarball(inClone), withCompiler).cwd)).toMatch(blocksScripts ? BLOCKED : /External/);
  });

  // The rest is about the package managers that block scripts.
  if (!blocksScripts) return;

  test('after pnpm, the command works, and the error names a command that builds the native binding', () => {
    const cwd = folderWith({ 'package.json': '{}' });
    const pnpm = join(npmTool('pnpm', '12.30.1'), `../@pnpm/exe.linux-${process.arch}/pnpm`);
    // It installs the package, and then exits with 1 to ask about the script.
    const { stdout, stderr } = spawnSync(pnpm, ['add', '--store-dir', folderWith(), tarball(inClone)], {
      cwd,
      env: withCompiler,
      encoding: 'utf8',
    });
    expect(stdout + stderr).toContain('ERR_PNPM_IGNORED_BUILDS');
    expect(succeed(join(cwd, 'node_modules/.bin/cts'), ['compile', EXAMPLE, '--to', 'svg'])).toContain('<svg');
    const message = loadBinding(cwd);
    expect(message).toMatch(BLOCKED);
    const [, folder] = /"npm run build:native" in (\S+)\. /.exec(message)!;
    succeed('npm', ['run', 'build:native'], { cwd: folder, env: withCompiler });
    expect(loadBinding(cwd)).toContain('External');
  });

  test('the error names why the native binding is missing, and a command that builds it', () => {
    const { cwd } = install(tarball(inClone), withCompiler, '--ignore-scripts');
    const folder = join(cwd, 'node_modules/tree-sitter-cts');
    const afterBuilding = (env: NodeJS.ProcessEnv) => {
      const { status } = spawnSync('npm', ['run', 'build:native'], { cwd: folder, env });
      return [status, loadBinding(cwd)];
    };
    expect(loadBinding(cwd)).toMatch(BLOCKED);
    expect(loadBinding(cwd)).toContain(`run "npm run build:native" in ${folder}.`);
    expect(afterBuilding(withoutCompiler)).toEqual([1, expect.stringMatching(NO_COMPILER)]);
    expect(afterBuilding({ ...withCompiler, CFLAGS: '-fno-such-flag' })).toEqual([
      1,
      expect.stringContaining('the build failed'),
    ]);
    expect(afterBuilding(withCompiler)).toEqual([0, expect.stringContaining('External')]);
    writeFileSync(join(folder, 'build/Release/tree_sitter_cts_binding.node'), 'not for this machine');
    expect(loadBinding(cwd)).toContain('another machine');
  });
});
