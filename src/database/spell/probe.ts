import { PUBLIC } from '../../sql/names';
import { quoteName, quoteText } from '../../sql/quote';
import { rollBack, type Connection, type Row } from '../connection';
import { SQL_STATE, StatementError } from '../errors';
import { fromJson, READING_SETTINGS } from '../read/query';

/** Statements that make something temporary, so that the server can be asked about it. */
export interface Probe {
  readonly statements: readonly string[];
  /** The question finds it as `probed`. */
  readonly name: string;
}

/**
 * The statement is wrong for this database, usually because it uses something that the plan has not created yet. Then it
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

/**
 * Runs PL/pgSQL for each batch, in a transaction that is rolled back. It finds the batch as JSON in the variable
 * `trial_items`, and adds a text or NULL for each item to `trial_answers`. A function could take and return them, but its
 * plans would stay in memory until the session ends.
 */
export async function runTrials(
  connection: Connection,
  searchPath: readonly string[],
  batches: readonly (readonly unknown[])[],
  code: string,
): Promise<(string | undefined)[]> {
  if (batches.every(({ length }) => length === 0)) return [];
  // The function shows whether temporary objects are allowed. It also sets up pg_temp, which each probe would otherwise
  // do and undo, at the cost of all cached plans. With pg_temp last, a stand-in hides nothing.
  const begin = `${BEGIN_TRIAL}; SET LOCAL search_path = ${searchPathOf(searchPath)}, pg_temp;
    SET LOCAL plan_cache_mode = force_generic_plan; CREATE FUNCTION pg_temp.cts_allowed() RETURNS int RETURN 1`;
  await runOrRollBack(connection, `${begin}; ROLLBACK`).catch((failure: unknown) => {
    throw explained(failure);
  });
  const block = quoteText(`DECLARE trial_items json := current_setting('cts.items'); trial_answers text[] := '{}';
    BEGIN ${code}; PERFORM set_config('cts.answers', to_json(trial_answers)::text, true); END`);
  const trials = batches.map(
    (items) => `${begin}; SET LOCAL cts.items = ${quoteText(JSON.stringify(items))};
      DO ${block}; SELECT current_setting('cts.answers') AS json; ROLLBACK`,
  );
  const results = await runOrRollBack(connection, trials.join(';'));
  return results.flatMap(fromJson<string | null>).map((answer) => answer ?? undefined);
}

async function runOrRollBack(connection: Connection, script: string): Promise<Row[][]> {
  try {
    return await connection.run(script);
  } catch (failure) {
    await rollBack(connection);
    throw failure;
  }
}

function explained(failure: unknown): unknown {
  if (!(failure instanceof StatementError)) return failure;
  const { sqlState: code, message } = failure;
  const advice = code === SQL_STATE.missingPrivilege ? 'Grant TEMPORARY on the database.' : 'Use the primary server.';
  const detail = `To compare SQL, CTS makes temporary objects and rolls them back. ${advice}`;
  return /^(42501|25006|0A000)$/.test(code) ? new StatementError({ code, message, detail }) : failure;
}

/**
 * Postgres keeps a list of up to 32 relations that a transaction has created. Beyond that, undoing each probe scans all
 * the relations that the session has ever opened, and the time grows with the square of the schema's size.
 */
const RELATIONS_AT_ONCE = 30;

/** A table may bring a TOAST table and its index. */
const relationsMadeBy = (sql: string): number =>
  /^create (foreign )?table /i.test(sql) ? 3 : Number(/^create (recursive |unique )?(view|index) /i.test(sql));

function batchesOf(probes: readonly Probe[]): Probe[][] {
  const batches: Probe[][] = [];
  let relations = Infinity;
  for (const probe of probes) {
    const made = probe.statements.reduce((sum, sql) => sum + relationsMadeBy(sql), 0);
    relations += made;
    if (relations <= RELATIONS_AT_ONCE) batches.at(-1)?.push(probe);
    else {
      batches.push([probe]);
      relations = made;
    }
  }
  return batches;
}

/** Lets the server spell our SQL. Each probe is rolled back at once, so that its locks do not add up. */
export class Prober {
  constructor(
    private readonly connection: Connection,
    private readonly searchPath: readonly string[],
  ) {}

  /** `question` is a query that gives one text. The answer is undefined where a probe's statements are wrong. */
  ask(question: string, probes: readonly Probe[]): Promise<(string | undefined)[]> {
    const code = `DECLARE probed name; probe_sql text; probe_list json; probe_answer text;
      BEGIN FOR probed, probe_list IN SELECT value->>'name', value->'statements' FROM json_array_elements(trial_items) LOOP
        probe_answer := NULL;
        BEGIN
          FOR probe_sql IN SELECT json_array_elements_text(probe_list) LOOP EXECUTE probe_sql; END LOOP;
          ${READING_SETTINGS};
          probe_answer := (${question});
          RAISE no_data_found;
        EXCEPTION WHEN no_data_found OR ${WRONG_STATEMENT} THEN trial_answers := array_append(trial_answers, probe_answer);
        END;
      END LOOP; END`;
    return runTrials(this.connection, this.searchPath, batchesOf(probes), code);
  }
}
