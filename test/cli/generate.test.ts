import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile } from '../../src';
import { completion } from '../../src/service';
import { cts, folderWith } from '../support/cli';
import { outputOf } from '../support/compile';
import { blocks } from '../support/docs';
import { openAt } from '../support/editor';

const schemaWith = (...lines: string[]) => ['ctsVersion@ 2', 'Note> Id%, Text!', ...lines, ''].join('\n');

test('the example writes each output, and touches none that is current', async () => {
  const [schema] = blocks('docs/outputs.md', 'cts');
  const cwd = folderWith({ 'db/schema.cts': schema });
  expect(cts(['generate'], { cwd })).toMatchObject({ status: 0, stdout: '' });
  expect(readFileSync(join(cwd, 'src/db.ts'), 'utf8')).toBe(await outputOf(schema, { to: 'kysely-zod' }));
  expect(readFileSync(join(cwd, 'docs/our tables.svg'), 'utf8')).toContain('<svg');
  const { ino } = statSync(join(cwd, 'src/db.ts'));
  expect(cts(['generate'], { cwd }).stderr).toContain('up to date');
  expect(statSync(join(cwd, 'src/db.ts')).ino).toBe(ino);
});

test('--check lists what is missing or stale, and writes nothing', () => {
  const cwd = folderWith({
    'schema.cts': schemaWith('output@ zod a.ts', 'include@ more/part.cts'),
    'more/part.cts': 'output@ postgres b.sql',
    'a.ts': 'old',
  });
  const check = () => cts(['generate', '--check'], { cwd });
  expect(check()).toMatchObject({ status: 1, stdout: `a.ts\n${join('more', 'b.sql')}\n` });
  expect(existsSync(join(cwd, 'more/b.sql'))).toBe(false);
  cts(['generate'], { cwd });
  writeFileSync(join(cwd, 'a.ts'), readFileSync(join(cwd, 'a.ts'), 'utf8').replaceAll('\n', '\r\n'));
  expect(check()).toMatchObject({ status: 0, stdout: '' });
});

test.each([
  ['../out.ts', 'outside the working directory'],
  ['schema.cts', 'is a file of the schema'],
  ['views.sql', 'is a file of the schema'],
  ['folder', 'not a regular file'],
  ['.git/config', "Git's own files"],
])('the output %s is refused, and then none is written', (path, reason) => {
  const folder = folderWith({
    'project/schema.cts': schemaWith('output@ zod good.ts', `output@ zod ${path}`, 'include@ views.sql'),
    'project/views.sql': '',
    'project/folder/file': '',
  });
  const { status, stderr } = cts(['generate'], { cwd: join(folder, 'project') });
  expect(stderr).toMatch(new RegExp(`schema.cts:4:9: error\\[invalid-output\\].*${reason}`));
  expect(status).toBe(1);
  expect(readdirSync(folder)).toEqual(['project']);
  expect(readdirSync(join(folder, 'project'))).toEqual(['folder', 'schema.cts', 'views.sql']);
});

test.each([
  ['output@ zod', 'a target and a path'],
  ['output@ kysley db.ts', 'Did you mean "kysely"?'],
  ['output@ zod a.ts, kysely b.ts', 'one path'],
  ['output@ zod src/', 'not the path of a file'],
  ['output@ zod a.ts\noutput@ kysely ./a.ts', 'would both write'],
])('%s is an error', async (line, words) => {
  const { diagnostics } = await compile(schemaWith(line));
  expect(diagnostics.map(({ message, hint }) => `${message} ${hint}`)).toEqual([expect.stringContaining(words)]);
});

test('without the version line, output@ is only a warning', () => {
  const cwd = folderWith({ 'schema.cts': 'output@ zod a.ts\nNote> Id%' });
  expect(cts(['generate'], { cwd })).toMatchObject({ status: 0, stderr: expect.stringContaining('needs-version') });
  expect(readdirSync(cwd)).toEqual(['schema.cts']);
});

test.each(['output@ ‸', 'output@ kysely-‸ db.ts'])('%s completes a target', (line) => {
  const { items } = completion(...openAt(schemaWith(line)), { snippets: true });
  expect(items.find(({ label }) => label === 'kysely-zod')?.textEdit).toMatchObject({
    range: { start: { character: 8 }, end: { character: line.indexOf('‸') } },
  });
});
