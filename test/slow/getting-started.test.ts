import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { npmScript } from '../../scripts/lib/tools.mjs';
import { folderWith } from '../support/cli';
import { connectTo, startDev } from '../support/dev';
import { blocks } from '../support/docs';
import { succeed } from '../support/programs';
import { startPostgres } from '../support/servers';

const PAGE = 'docs/getting-started.md';

test('the packed package, outside the checkout, does what the page says', async () => {
  const [install, setPath, start, query, firstMigration, secondMigration, deploy, check, ...others] = blocks(
    PAGE,
    'sh',
  );
  const [starter, renamed] = blocks(PAGE, 'cts');
  const [program] = blocks(PAGE, 'ts');
  expect(others).toEqual([]);
  const cwd = folderWith();
  const schema = join(cwd, 'db/schema.cts');
  // Without the settings and the PATH that `npm run` passes down.
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_|^DATABASE_URL$/.test(name))),
    PATH: process.env.PATH!.replace(/[^:]*node_modules[^:]*:/g, ''),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
  };
  const run = (script: string, more = {}) =>
    succeed('sh', ['-ec', setPath + script], { cwd, env: { ...env, ...more } });

  // The build is there already, and other tests use it. npm 10 would build again, in spite of --ignore-scripts.
  succeed(process.execPath, [npmScript(11), 'pack', '--ignore-scripts', '--pack-destination', cwd]);
  run(install);
  run('npm ci --dry-run');

  // With exec, a signal reaches cts dev.
  const dev = startDev('sh', ['-ec', setPath + start.replace('&& ', '&& exec ')], cwd);
  const url = await dev.url();
  expect(query).toContain(url);
  expect(readFileSync(schema, 'utf8')).toBe(starter);
  writeFileSync(join(cwd, 'src/main.ts'), program);
  expect(run(query)).toBe(blocks(PAGE, 'text')[0]);
  run(firstMigration);

  const server = await startPostgres();
  onTestFinished(server.stop);
  const name = server.createDatabase();
  const { host, port, user } = server.connection(name);
  const production = { DATABASE_URL: `postgres://${user}@${host}:${port}/${name}` };
  run(deploy, production);
  server.psql(
    name,
    "INSERT INTO project (name) VALUES ('Live'); INSERT INTO task (project_id, title) VALUES (1, 'Kept')",
  );

  writeFileSync(schema, starter.replace(/^Task>.*\n/m, renamed));
  await dev.printed(/Up to date: migrated, wrote src\/db.ts/);
  const sql = await connectTo(url);
  expect(await sql('SELECT summary FROM task ORDER BY id')).toEqual([
    'Run cts dev',
    'Add a field and save',
    'Run a typed query',
  ]);
  expect(spawnSync('sh', ['-c', `${setPath}tsc --noEmit`], { cwd, env, encoding: 'utf8' }).stdout).toContain('title');
  writeFileSync(join(cwd, 'src/main.ts'), program.replaceAll('title', 'summary'));
  run('tsc --noEmit');
  run(secondMigration);
  run(deploy, production);
  expect(run('tsx src/main.ts', production)).toBe('Kept\nRun a typed query\n');
  run(check);

  const [suite] = blocks('docs/dev.md', 'js');
  writeFileSync(join(cwd, 'suite.js'), suite);
  expect(run('node suite.js')).toBe(suite.split('; // ')[1]);
});
