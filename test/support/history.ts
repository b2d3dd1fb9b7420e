import { expect } from 'vitest';
import type { Connection } from '../../src/database/connection';
import { applyPending, undoLast } from '../../src/database/history/run';
import { standingsOf } from '../../src/database/history/status';
import { HistoryTable } from '../../src/database/history/table';
import { pgliteConnection } from '../../src/database/pglite';
import { readHistory } from '../../src/migrate/history/files';
import { writeNextMigration } from '../../src/migrate/history/next';
import { replayHistory } from '../../src/migrate/history/replay';
import { analyzeSource } from '../../src/schema/source';
import { DATABASE_QUERY } from './catalog';
import { outputOf } from './compile';
import { databaseWith, EMPTY_DATABASE } from './pglite';
import { WRITINGS } from './variant-migrations';
import { sqlOf, type Family } from './variants';
import { v2 } from './version-2';

let clock = 20260101000000;

/** A folder of migrations in memory. */
export class Folder {
  constructor(readonly files = new Map<string, string>()) {}

  get history() {
    return readHistory([...this.files].map(([path, content]) => ({ path, content })));
  }

  branch() {
    return new Folder(new Map(this.files));
  }

  merge(other: Folder) {
    return new Folder(new Map([...this.files, ...other.files]));
  }

  /** Adds a migration as it is, and gives the name of its up file. */
  write(up: string, down = '') {
    const id = `${++clock}_step`;
    this.files.set(`${id}.up.sql`, up).set(`${id}.down.sql`, down);
    return `${id}.up.sql`;
  }

  /** What `migrate new` does. */
  async attempt(source: string, { allowDataLoss = true, online = false } = {}) {
    const replay = await replayHistory(this.history);
    if (Array.isArray(replay)) return { problems: replay };
    const analysis = await analyzeSource(source, undefined, {});
    const { problems, texts } = writeNextMigration(replay, analysis, { allowDataLoss, online });
    return { ...texts, file: texts && this.write(texts.up, texts.down), problems: [...problems.old, ...problems.new] };
  }

  /** The same where it must succeed. A second call must then write nothing. */
  async add(source: string, options?: Parameters<Folder['attempt']>[1]) {
    const { problems, up = '', down = '', file = '' } = await this.attempt(source, options);
    const isFault = ({ severity, code }) => severity === 'error' || code === 'bad-migration';
    expect(problems.filter(isFault), `${source}\n${up}`).toEqual([]);
    const again = await this.attempt(source, { allowDataLoss: false });
    expect([again.up, ...again.problems.filter(isFault)], `${source}\n${up}`).toEqual([undefined]);
    return { up, down, file, problems };
  }

  up(connection: Connection) {
    return applyPending(connection, this.history, undefined);
  }

  down(connection: Connection) {
    return undoLast(connection, this.history, undefined, () => undefined);
  }

  async states(connection: Connection) {
    return standingsOf(this.history, await new HistoryTable(connection).read()).map(({ state }) => state);
  }
}

export const emptyDatabase = async (...scripts: string[]) => pgliteConnection(await databaseWith(...scripts));

export const columnOf = async (connection: Connection, query: string) =>
  (await connection.query(query)).map((row) => Object.values(row)[0]);

export const factsOf = async (connection: Connection) =>
  (await columnOf(connection, DATABASE_QUERY)).filter((fact) => !fact!.includes('cts_migrations'));

export interface Version {
  source: string;
  /** Makes its database without a history. */
  script: string;
}

/**
 * Takes one database through the versions, a migration each, and then all the way back. At each stop it must be what
 * that version's script makes. `rows` writes rows into the first version, and reads what no migration may change.
 */
export async function expectHistory(
  connection: Connection,
  versions: Version[],
  online: boolean,
  rows?: [string, string],
) {
  const expected = [];
  for (const { script } of [...versions, { script: '' }]) {
    await connection.run(`${EMPTY_DATABASE}\n${script}`);
    await connection.run('RESET ALL');
    expected.push(await factsOf(connection));
  }
  // A name that a later version no longer states stays as it is.
  const stated = versions.flatMap(
    ({ source }) => source.match(/(?<=(CONSTRAINT|INDEX|SEQUENCE NAME|[ye]Name@) )[a-z_]+|(?<=@ )\w+(?=:)/g) ?? [],
  );
  const names = new RegExp(`\\b(${stated.join('|')}|\\w+_(seq|idx|p?key|fkey|check|excl|not_null)\\d*)\\b`, 'g');
  const masked = (facts) => (stated.length > 0 ? facts.map((fact) => fact.replace(names, '?')).sort() : facts);
  const [fill, read] = rows ?? ['', 'SELECT 1'];
  const folder = new Folder();
  const written = [];
  let kept;
  for (const [index, { source }] of versions.entries()) {
    const migration = await folder.add(source, { online });
    written.push(migration);
    await folder.up(connection).catch((failure) => expect.fail(`${migration.up}\n${failure.line}: ${failure}`));
    if (index === 0) await connection.run(fill);
    const facts = await factsOf(connection);
    expect(masked(facts), migration.up).toEqual(masked(expected[index]));
    expected[index] = facts;
    const values = await columnOf(connection, read);
    expect(values, migration.up).toEqual((kept ??= values));
  }
  for (const [index, { up, down }] of [...written.entries()].reverse()) {
    if (up)
      await folder.down(connection).catch((failure) => expect.fail(`${up}\n${down}\n${failure.line}: ${failure}`));
    expect(await factsOf(connection), `${up}\n${down}`).toEqual(expected.at(index - 1));
    if (index > 0) expect(await columnOf(connection, read), down).toEqual(kept);
  }
  return written;
}

export async function expectFamily(connection: Connection, family: Family, online: boolean) {
  const versions = [];
  for (const text of family.variants.map((variant) => sqlOf(family, variant)))
    versions.push(
      family.isCts
        ? { source: v2(text), script: await outputOf(v2(text)) }
        : { source: WRITINGS['as SQL lines'](text), script: text },
    );
  await expectHistory(connection, versions, online, family.rows);
}
