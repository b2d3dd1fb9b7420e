import { POSTGRES } from '../catalog/postgres/dialect';
import { reportInto } from '../emit/compile';
import { emitSql } from '../emit/sql/script';
import { makesObject } from '../migrate/changes/objects';
import { scriptWithHazards } from '../migrate/hazards';
import { inStages } from '../migrate/online';
import type { Plan } from '../migrate/plan';
import { declarationOf } from '../migrate/schemas/catalogs';
import type { Analysis } from '../schema/resolve';
import { definitionOfSql } from '../sql/definitions';
import { Script } from '../sql/script';
import { show, type Problem } from '../syntax/problem';
import { applyScript } from './apply';
import { exclusively } from './apply/lock';
import type { Connection } from './connection';
import { BulkLoader } from './copy';
import type { Findings } from './findings';
import { planAgainst, type PlanOptions } from './plan';

export interface Push {
  /** Undefined if there are errors, and empty if the database needs no change. */
  readonly script: string | undefined;
  /** Set if the script may leave out records that are sent with COPY. It gives the script with all of them. */
  readonly withAllRecords?: () => string;
  /** How many records the script loads. */
  readonly records: number;
  readonly findings: readonly Findings[];
}

export interface PushSettings extends Pick<PlanOptions, 'allowsLoss' | 'read'> {
  readonly isOnline: boolean;
  readonly log?: ((line: string) => void) | undefined;
  /** Gets the plan before anything is applied. It is awaited, and ends the push if it fails. */
  readonly show: (push: Push) => unknown;
  /** Without this, a plan that has no errors is applied. */
  readonly confirm?: (() => Promise<boolean>) | undefined;
}

/** `outdated` means that the database changed between the plan and the answer. */
export type Outcome = 'applied' | 'unchanged' | 'refused' | 'declined' | 'outdated';

/** Makes a database match a schema. Pushes and migrations that start at once take turns. */
export async function pushSchema(connection: Connection, analysis: Analysis, settings: PushSettings): Promise<Outcome> {
  const { log, show, confirm } = settings;
  const loader = new BulkLoader(connection, analysis);
  const prepare = (countsRows: boolean): Promise<Push> =>
    preparePush(connection, analysis, settings, loader, countsRows);
  // A person may take long to answer, and the lock would stop every other push and migration meanwhile.
  const seen = confirm && (await prepare(true));
  if (seen) {
    await show(seen);
    if (!seen.script) return seen.script === undefined ? 'refused' : 'unchanged';
    if (!(await confirm())) return 'declined';
  }
  return exclusively(connection, log, async () => {
    const push = await prepare(!seen);
    if (!seen) await show(push);
    if (push.script === '') return 'unchanged';
    if (seen && push.script !== seen.script) return 'outdated';
    if (push.script === undefined) return 'refused';
    await applyScript(connection, { name: '<plan>', text: push.script }, { log, execute: loader.execute });
    return 'applied';
  });
}

async function preparePush(
  connection: Connection,
  analysis: Analysis,
  { allowsLoss, isOnline, read }: PushSettings,
  loader: BulkLoader,
  countsRows: boolean,
): Promise<Push> {
  const { plan, findings } = await planAgainst(connection, analysis, { allowsLoss, countsRows, read });
  if (!plan) return { script: undefined, records: 0, findings };
  const seeded = plan.changes.tables.added.filter(({ rows }) => rows);
  if (seeded.length > 0 && isEmpty(plan)) {
    const records = seeded.reduce((sum, { rows }) => sum + (rows?.count ?? 0), 0);
    const script = withoutExisting(emitSql(analysis.schema, POSTGRES, loader.rowStatements), plan);
    const withAllRecords = (): string => withoutExisting(emitSql(analysis.schema, POSTGRES), plan);
    return { script, withAllRecords, records, findings };
  }
  const problems: Problem[] = [];
  for (const table of seeded.map(declarationOf))
    if (table && 'records' in table && !table.sync)
      reportInto(problems, analysis).warning(
        'records-not-migrated',
        { table, record: 0 },
        `The records of ${show(table.name)} are left out, since records are loaded only into an empty database.`,
        'If the database should have them, use sync@, or add the INSERT yourself.',
      );
  const script = scriptWithHazards(inStages(plan, isOnline));
  return { script, records: 0, findings: [...findings, { files: analysis.scope.files, problems }] };
}

/** Of all that the schema speaks for. */
function isEmpty({ changes }: Plan): boolean {
  const { enums, domains, composites, sequences, tables, objects } = changes.catalogs.old;
  return [enums, domains, composites, sequences, tables, objects.filter(makesObject)].every(
    ({ length }) => length === 0,
  );
}

/** Even with `IF NOT EXISTS`, making a namespace takes a privilege that the role may lack. */
function withoutExisting(text: string, { changes }: Plan): string {
  const { namespaces, extensions } = changes.catalogs.old;
  const existing = new Set([
    ...namespaces.map(({ name }) => `SCHEMA ${name}`),
    ...extensions.map(({ name }) => `EXTENSION ${name}`),
  ]);
  let [result, copied] = ['', 0];
  const script = new Script(text);
  for (let piece; existing.size > 0 && (piece = script.next());) {
    const address = /^create\s+(schema|extension)\b/i.test(piece.sql) ? definitionOfSql(piece.sql)?.address : undefined;
    if (!address || !existing.delete(`${address.kind} ${address.name}`)) continue;
    result += text.slice(copied, piece.start);
    copied = text.indexOf(';', piece.start + piece.sql.length) + 1;
  }
  return (result + text.slice(copied)).trimStart();
}
