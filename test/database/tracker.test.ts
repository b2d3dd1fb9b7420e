import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { plan, startDatabase } from '../../src/database';
import { LOADABLE } from '../../src/database/embedded/extensions';
import { cts, ROOT } from '../support/cli';
import { connectTo } from '../support/dev';

const schema = join(ROOT, 'examples/tracker/schema.cts');

test('the multi-tenant example is clean and formatted', () => {
  expect(cts(['check', schema, '--to', 'kysely-zod'])).toMatchObject({ status: 0, stderr: '' });
  expect(cts(['fmt', '--check', schema]).status).toBe(0);
});

test('the multi-tenant example does what its comments say', async () => {
  const database = await startDatabase({ schema });
  onTestFinished(database.close);
  expect(await plan(database.url, { schema })).toEqual({ output: '', diagnostics: [] });
  const sql = await connectTo(database.url);
  expect(await sql('SELECT name FROM plan ORDER BY monthly_price')).toEqual(['Free', 'Team', 'Business']);
  expect(await sql("SELECT id FROM ticket WHERE search @@ to_tsquery('english', 'failing')")).toEqual(['1']);

  const signUp = "INSERT INTO account (email, name) VALUES ('ADMIN@harbour.example', 'Again')";
  await expect(sql(signUp)).rejects.toThrow('duplicate');
  await sql(`UPDATE account SET deleted_at = now() WHERE id = 1; ${signUp}`);

  for (const change of ['project_id = 2', 'assignee_id = 2'])
    await expect(sql(`UPDATE ticket SET ${change} WHERE id = 1`)).rejects.toThrow('foreign key');
  await sql('UPDATE org SET deleted_at = now() WHERE id = 2');
  expect(await sql('SELECT project, title FROM open_ticket')).toEqual(['Website Fix the booking form']);
});

test('the docs list every extension', () => {
  const docs = readFileSync(join(ROOT, 'docs/dev.md'), 'utf8');
  expect(LOADABLE.filter((name) => !docs.includes(`\`${name}\``))).toEqual([]);
});
