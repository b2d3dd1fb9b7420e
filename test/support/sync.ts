import { expect } from 'vitest';
import type { Connection } from '../../src/database/connection';
import { outputOf } from './compile';
import { emptyDatabase, factsOf, Folder } from './history';
import { migrationOf } from './migration';
import { pusher, v2 } from './push';

export const sourceOf = (text: string) => v2(...text.split(' ;; '));

export const WAYS = ['diff', 'online', 'history', 'push'] as const;

/** Makes a database from one schema, runs `setup` on it, and takes it to another schema in one of the ways. */
export async function migrateBy(way: (typeof WAYS)[number], old: string, next: string, setup = '') {
  const [before, after] = [sourceOf(old), sourceOf(next)];
  const expected = await factsOf(await emptyDatabase(await outputOf(after)));
  const database: Connection = await emptyDatabase();
  const { push, rows } = pusher(database);
  const folder = new Folder();
  let sql: string;
  if (way === 'history') {
    await folder.add(before);
    await folder.up(database);
  } else await database.run(await outputOf(before));
  await database.run(setup);
  const failed = (failure: unknown) => expect.fail(`${old}\n${next}\n${sql}\n${failure}`);
  if (way === 'push') ({ sql } = await push(after).catch(failed));
  else {
    if (way === 'history') ({ up: sql } = await folder.add(after));
    else sql = await migrationOf(before, after, { allowDataLoss: true, online: way === 'online' });
    if (way === 'diff') await database.run(sql).catch(failed);
    else {
      if (way === 'online') folder.write(sql);
      await folder.up(database).catch(failed);
    }
  }
  // A push keeps the names that a database has.
  if (way !== 'push') expect(await factsOf(database), sql).toEqual(expected);
  return { sql, rows };
}
