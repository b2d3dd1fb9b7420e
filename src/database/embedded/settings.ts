import type { Connection } from '../connection';
import { bodyOf, typeOf } from './protocol';

/** In PGlite, RESET SESSION AUTHORIZATION has no effect. */
export const RESET_SETTINGS = 'SET SESSION AUTHORIZATION postgres; RESET ROLE; RESET ALL';

/** It may match too much, which only costs time. */
const SETS = /(^|[\0;/\n])\s*set\s+(?!local\b|transaction\b|constraints\b)|\bset_config\b/i;
const MOST_CUSTOM_NAMES = 200;

/** The role comes last, since it may lack the right to set the others. */
const CURRENT = `
  SELECT name, pg_catalog.current_setting(name, true) AS value FROM (
    SELECT 0, name FROM pg_catalog.pg_settings WHERE source = 'session' AND name !~ '^transaction_(is|read|def)'
    UNION SELECT 0, pg_catalog.json_array_elements_text($1)
    UNION VALUES (1, 'session_authorization'), (2, 'role')) names (place, name)
  WHERE pg_catalog.current_setting(name, true) IS NOT NULL AND (place = 0 OR pg_catalog.current_setting(name, true) <> '')
  ORDER BY place`;

/** What one client has `SET`, which is saved while others use the session. */
export class ClientSettings {
  /** Asking the server takes longer than most queries, so it is done only for a client that seems to set something. */
  private maySet = false;
  /** Postgres does not list settings such as `app.tenant`, so their names are taken from what the client sends. */
  private readonly customNames = new Set<string>();
  private bindsNames = false;
  private saved: (string | null)[][] = [];

  notice(message: Buffer): void {
    const type = typeOf(message);
    if (type !== 'Q' && type !== 'P' && !(type === 'B' && this.bindsNames)) return;
    const text = bodyOf(message);
    if (type !== 'B' && !SETS.test(text)) return;
    this.maySet = true;
    this.bindsNames ||= /set_config\s*\(\s*\$/i.test(text);
    const names =
      type === 'B' ? /\b[a-z_]\w*(?:\.\w+)+/gi : /(?<=(?:set|session|set_config\s*\()\s*['"]?)\b\w+(?:\.\w+)+/gi;
    for (const [name] of text.matchAll(names))
      if (this.customNames.size < MOST_CUSTOM_NAMES) this.customNames.add(name);
  }

  async saveAndReset(connection: Connection): Promise<void> {
    if (!this.maySet) return;
    try {
      const rows = await connection.query(CURRENT, [JSON.stringify([...this.customNames])]);
      this.saved = rows.map(({ name = null, value = null }) => [name, value]);
    } finally {
      await connection.run(RESET_SETTINGS);
    }
  }

  async restore(connection: Connection): Promise<void> {
    for (const setting of this.saved) await connection.query('SELECT pg_catalog.set_config($1, $2, false)', setting);
  }
}
