import { PUBLIC } from '../../sql/names';
import { quoteName, quoteText } from '../../sql/quote';
import { rollBack, type Connection } from '../connection';
import { SQL_STATE, StatementError } from '../errors';
import { READING_SETTINGS } from '../read/query';

/** Statements that make something temporary, so that the server can be asked about it. */
export interface Probe {
  readonly statements: readonly string[];
  /** The question finds it as `probed`. */
  readonly name: string;
}

/**
 * The statement is wrong for this database, as a rule because it uses something that the plan is yet to make. Then it
 * differs from all that is there. Any other error, such as a timeout, says nothing about it and must not be caught.
 */
export const WRONG_STATEMENT =
  'syntax_error_or_access_rule_violation OR data_exception OR feature_not_supported OR invalid_schema_name OR integrity_constraint_violation';

/** The search path that statements are applied with. */
export function searchPathOf(session: readonly string[]): string {
  return [...new Set([PUBLIC, ...session])].map(quoteName).join(', ');
}

/** Starts a transaction that must be rolled back. It may write even if the role's default is to read only. */
export const BEGIN_TRIAL = `BEGIN READ WRITE; SET LOCAL lock_timeout = '30s'; SET LOCAL check_function_bodies = off; SET LOCAL jit = off`;

/** Lets the server spell our SQL. Each probe is taken back at once, so that its locks do not add up. */
export class Prober {
  constructor(
    private readonly connection: Connection,
    private readonly searchPath: readonly string[],
  ) {}

  /** `question` is a query that gives one text. The answer is undefined where a probe's statements are wrong. */
  async ask(question: string, probes: readonly Probe[]): Promise<(string | undefined)[]> {
    if (probes.length === 0) return [];
    const body = `DECLARE probed name; probe_sql text; probe_list json; probe_answer text;
      BEGIN FOR probed, probe_list IN SELECT value->>'name', value->'statements' FROM json_array_elements($1) LOOP
        probe_answer := NULL;
        BEGIN
          FOR probe_sql IN SELECT json_array_elements_text(probe_list) LOOP EXECUTE probe_sql; END LOOP;
          ${READING_SETTINGS};
          probe_answer := (${question});
          RAISE no_data_found;
        EXCEPTION WHEN no_data_found OR ${WRONG_STATEMENT} THEN RETURN NEXT probe_answer;
        END;
      END LOOP; END`;
    try {
      // With pg_temp last, a stand-in hides nothing.
      await this.connection
        .run(
          `${BEGIN_TRIAL}; SET LOCAL search_path = ${searchPathOf(this.searchPath)}, pg_temp; SET LOCAL plan_cache_mode = force_generic_plan;
          CREATE FUNCTION pg_temp.cts_ask(json) RETURNS SETOF text LANGUAGE plpgsql AS ${quoteText(body)}`,
        )
        .catch(explainRefusal);
      const rows = await this.connection.query('SELECT pg_temp.cts_ask($1) AS answer', [JSON.stringify(probes)]);
      return rows.map(({ answer }) => answer ?? undefined);
    } finally {
      await rollBack(this.connection);
    }
  }
}

export function explainRefusal(failure: unknown): never {
  if (!(failure instanceof StatementError)) throw failure;
  const { sqlState: code, message } = failure;
  const remedy = code === SQL_STATE.missingPrivilege ? 'Grant TEMPORARY on the database.' : 'Use the primary server.';
  const detail = `To compare SQL, CTS makes temporary objects and rolls them back. ${remedy}`;
  throw /^(42501|25006|0A000)$/.test(code) ? new StatementError({ code, message, detail }) : failure;
}
