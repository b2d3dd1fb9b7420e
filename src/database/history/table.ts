import { createHash } from 'node:crypto';
import type { Migration } from '../../migrate/history/files';
import { withoutNotes } from '../../migrate/history/notes';
import type { Stage } from '../../migrate/stages';
import type { Connection } from '../connection';

// docs/history-format.md describes this table. Later releases must go on reading it.

const TABLE = 'public.cts_migrations';
const PROGRESS = 'state, stages_done, next_stage_begun, stages_checksum';

const DEFINITION = `CREATE TABLE ${TABLE} (
  version text PRIMARY KEY,
  name text NOT NULL,
  checksum text NOT NULL,
  position integer NOT NULL,
  applied_at timestamptz NOT NULL DEFAULT now(),
  state text NOT NULL DEFAULT 'applied' CHECK (state IN ('applied', 'applying', 'undoing')),
  stages_done integer,
  next_stage_begun boolean,
  stages_checksum text
)`;

/** How far a file with several stages has come. */
export interface Progress {
  readonly state: 'applying' | 'undoing';
  readonly done: number;
  readonly hasBegun: boolean;
  /** Of the stages that are done or begun. The others may still be edited. */
  readonly checksum: string;
}

export interface Entry {
  readonly version: bigint;
  readonly id: string;
  readonly checksum: string;
  /** Missing if it is applied whole. */
  readonly progress: Progress | undefined;
}

const sha256 = (text: string): string => createHash('sha256').update(text).digest('hex');

export function checksumOf({ up }: Migration): string {
  return sha256(withoutNotes(up.text).trim());
}

export function checksumOfStages(stages: readonly Stage[], done: number, hasBegun: boolean): string {
  const texts = stages.slice(0, done + Number(hasBegun)).map(({ statements }) => statements.map(({ sql }) => sql));
  return sha256(JSON.stringify(texts));
}

export class HistoryTable {
  constructor(private readonly connection: Connection) {}

  private async exists(): Promise<boolean> {
    return (await this.connection.query(`SELECT 1 WHERE pg_catalog.to_regclass('${TABLE}') IS NOT NULL`)).length > 0;
  }

  /** `IF NOT EXISTS` would need the right to create a table even when it is there. */
  async create(): Promise<void> {
    if (!(await this.exists())) await this.connection.query(DEFINITION);
  }

  /** In the order in which they were applied. */
  async read(): Promise<Entry[]> {
    const rows = (await this.exists()) ? await this.connection.query(`SELECT * FROM ${TABLE} ORDER BY position`) : [];
    return rows.map(({ version, name, checksum, state, stages_done, next_stage_begun, stages_checksum }) => ({
      version: BigInt(/^\d+$/.test(version ?? '') ? (version ?? '') : -1),
      id: name ?? '',
      checksum: checksum ?? '',
      progress:
        state === 'applying' || state === 'undoing'
          ? { state, done: Number(stages_done), hasBegun: next_stage_begun === 't', checksum: stages_checksum ?? '' }
          : undefined,
    }));
  }

  /** Records that a migration is applied, or how far. */
  async advance(migration: Migration, progress: Progress | undefined): Promise<void> {
    const values = [...valuesOf(migration, progress), migration.id, checksumOf(migration)];
    const updated = await this.connection.query(
      `UPDATE ${TABLE} SET (${PROGRESS}, name, checksum, applied_at) = ($2, $3, $4, $5, $6, $7, now())
      WHERE version = $1 AND state = 'applying' RETURNING version`,
      values,
    );
    if (updated.length > 0) return;
    // The key stops a second runner even where the lock does not, as behind a pooler that shares sessions.
    await this.connection.query(
      `INSERT INTO ${TABLE} (version, ${PROGRESS}, name, checksum, position)
      VALUES ($1, $2, $3, $4, $5, $6, $7, (SELECT coalesce(max(position), 0) + 1 FROM ${TABLE}))`,
      values,
    );
  }

  /** Records how far a migration is undone. */
  async retreat(migration: Migration, progress: Progress | undefined): Promise<void> {
    const sql = `UPDATE ${TABLE} SET (${PROGRESS}) = ($2, $3, $4, $5) WHERE version = $1`;
    await this.connection.query(sql, valuesOf(migration, progress));
  }

  async remove({ version }: Migration): Promise<void> {
    await this.connection.query(`DELETE FROM ${TABLE} WHERE version = $1`, [String(version)]);
  }
}

function valuesOf(migration: Migration, progress: Progress | undefined): (string | null)[] {
  const { state = 'applied', done, hasBegun, checksum } = progress ?? {};
  const values = [migration.version, state, done, hasBegun, checksum];
  return values.map((value) => (value === undefined ? null : String(value)));
}
