import { PUBLIC } from '../../sql/names';
import { quoteName } from '../../sql/quote';
import type { Connection } from '../connection';

/** Takes back a `SET ROLE`, which `RESET ALL` leaves as it is. */
export const RESET_ROLE = 'RESET SESSION AUTHORIZATION; RESET ROLE';

/** The settings that each stage starts with, whatever the last one has set. */
export class Session {
  private constructor(
    private readonly connection: Connection,
    private readonly settings: readonly string[],
    private readonly hasLockTimeout: boolean,
    readonly isPostgres14: boolean,
  ) {}

  static async of(connection: Connection): Promise<Session> {
    const [row] = await connection.query(
      `SELECT pg_catalog.to_json(pg_catalog.current_schemas(false))::text AS path, pg_catalog.version() AS version,
        pg_catalog.current_setting('lock_timeout') AS timeout`,
    );
    // A name without a namespace means public, also for a role that has a namespace of its own.
    const path = new Set([PUBLIC, ...(JSON.parse(row?.['path'] ?? '[]') as string[])]);
    const settings = [`search_path = ${[...path].map(quoteName).join(', ')}`];
    // The server then stops a long statement when its client is killed. On other systems it may refuse the setting.
    if (/linux(?!.*emcc)/.test(row?.['version'] ?? '')) settings.push('client_connection_check_interval = 1000');
    return new Session(connection, settings, row?.['timeout'] !== '0', /^PostgreSQL 14\b/.test(row?.['version'] ?? ''));
  }

  /** `begin` starts a transaction. A lock timeout that the url or the role has set stays. */
  async start(begin: string | undefined, lockTimeout: number): Promise<void> {
    const keepsTimeout = this.hasLockTimeout && lockTimeout > 0;
    const settings = keepsTimeout ? this.settings : [...this.settings, `lock_timeout = ${lockTimeout}`];
    const statements = settings.map((setting) => `SET ${begin ? 'LOCAL ' : ''}${setting}`);
    await this.connection.run([begin ?? [], statements].flat().join(';\n'));
  }

  /** For the rest of the transaction. A lock timeout that the url or the role has set stays. */
  async setLockTimeout(timeout: number): Promise<void> {
    if (!this.hasLockTimeout) await this.connection.run(`SET LOCAL lock_timeout = ${timeout}`);
  }

  async reset(): Promise<void> {
    await this.connection.run(`${RESET_ROLE}; RESET ALL`);
  }
}
