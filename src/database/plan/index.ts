import { lower } from '../../catalog/lower';
import { withSynced } from '../../catalog/lower/synced';
import { EMPTY_CATALOG, type Catalog } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { reportInto } from '../../emit/compile';
import type { Report } from '../../emit/target';
import { toProblem } from '../../import/notes';
import { foldSqlLines } from '../../import/replay/fold';
import { compareCatalogs } from '../../migrate/changes/compare';
import { inverted, type RenameHints } from '../../migrate/comparison';
import { indexBy, type Side } from '../../migrate/pairs';
import { planChanges, planMigration, type Plan } from '../../migrate/plan';
import { subjectOf } from '../../migrate/schemas/report';
import { finishProblems, hasErrors } from '../../schema/diagnostics';
import type { Schema } from '../../schema/model';
import type { Analysis } from '../../schema/resolve';
import { nameKey, PUBLIC } from '../../sql/names';
import { loadSqlParser } from '../../sql/parser';
import { show } from '../../syntax/problem';
import type { Connection } from '../connection';
import { inDatabase, type Findings } from '../findings';
import { readCatalog, type LiveCatalog } from '../read';
import { readSynced } from '../read/synced';
import { countBlockingRows } from '../rows';
import { alignSpelling } from '../spell';
import { change, pairTables, type Sides } from '../../migrate/existing/sides';
import { comparisonOf, planForServer, sided } from './compare';
import { reportGuards } from '../../migrate/existing/guards';
import { areIdentical } from './identical';
import { adoptRealNames, fixMentionedNames, nameKeysOf } from '../../migrate/existing/names';
import { partsOfOthers, without } from '../../migrate/existing/others';
import { findRenames } from './renames';
import { Reporter } from './report';
import { namespacesToRead, ownPart } from './scope';
import { statementsInEffect } from './statements';
import { limitToVersion1 } from '../../migrate/existing/version-1';

export interface PlanOptions {
  /** The side of the migration that the database is. It is the old one unless this says otherwise. */
  readonly side?: Side;
  readonly allowsLoss: boolean;
  /** Whether to count the rows that would stop a step, which reads whole tables. */
  readonly countsRows?: boolean;
  /** Stands in for `readCatalog`, for a caller that may have read the catalog ahead. */
  readonly read?: typeof readCatalog | undefined;
}

export interface LivePlan {
  /** Undefined if there are errors. */
  readonly plan: Plan | undefined;
  readonly findings: readonly Findings[];
  /** The schema's catalog, with the database's own names and with the options that version 1 cannot state. */
  readonly adopted?: Catalog | undefined;
}

/**
 * The migration between a database and a schema. It changes nothing. The connection must not be in a transaction. Given
 * as a function, the schema is analysed while the server reads its catalog.
 */
export async function planAgainst(
  connection: Connection,
  source: Analysis | (() => Promise<Analysis>),
  options: PlanOptions,
): Promise<LivePlan> {
  if (typeof source !== 'function' && hasErrors(source.scope.problems)) return withErrors(source);
  let preparing: Promise<Prepared> | undefined;
  const prepared = (): Promise<Prepared> => (preparing ??= prepare(source));
  const live = await (options.read ?? readCatalog)(connection, {
    namespaces: async () => namespacesToRead((await prepared()).ours ?? EMPTY_CATALOG),
  });
  const { analysis, ours } = await prepared();
  return ours ? planFrom(connection, live, analysis, ours, options) : withErrors(analysis);
}

interface Prepared {
  readonly analysis: Analysis;
  /** Undefined if the schema has errors. */
  readonly ours: Catalog | undefined;
}

async function prepare(source: Analysis | (() => Promise<Analysis>)): Promise<Prepared> {
  const analysis = typeof source === 'function' ? await source() : source;
  const { schema, scope } = analysis;
  if (hasErrors(scope.problems)) return { analysis, ours: undefined };
  if (schema.statements?.length) await loadSqlParser();
  return { analysis, ours: withSynced(foldSqlLines(lower(schema, POSTGRES)), schema) };
}

function withErrors({ scope: { files, problems } }: Analysis): LivePlan {
  return { plan: undefined, findings: [{ files, problems: finishProblems(problems) }] };
}

async function planFrom(
  connection: Connection,
  live: LiveCatalog,
  analysis: Analysis,
  ours: Catalog,
  options: PlanOptions,
): Promise<LivePlan> {
  const { side = 'old', allowsLoss } = options;
  const { schema, scope } = analysis;
  const problems = [...scope.problems];
  const report = reportInto(problems, analysis);
  const reporter = new Reporter(report);
  const finish = (plan?: Plan): LivePlan => ({
    plan: hasErrors(problems) || hasErrors(reporter.ofDatabase) ? undefined : plan,
    findings: [
      { files: scope.files, problems: finishProblems(problems) },
      inDatabase(finishProblems(reporter.ofDatabase)),
    ],
  });
  reporter.ofDatabase.push(...live.failures.map(toProblem));
  const taken = nameKeysOf(live.catalog);
  let theirs = ownPart(live, ours, schema);
  const hints = findRenames({ ours, theirs }, report);
  if (hasErrors(problems)) return finish();
  theirs = await align(connection, live, { ours, theirs }, hints, schema, report);

  const comparison = side === 'old' ? comparisonOf(hints) : { ...comparisonOf(inverted(hints)), isNewSideReal: true };
  if (areIdentical(ours, theirs, hints))
    return { ...finish(planMigration({ old: EMPTY_CATALOG, new: EMPTY_CATALOG }, comparison)), adopted: ours };
  const compare = (): Plan['changes'] => compareCatalogs(sided(side, theirs, ours), comparison);
  let changes = compare();
  const others = partsOfOthers(changes, side, schema);
  if (others.size > 0) {
    theirs = without(theirs, others);
    changes = compare();
  }
  const own = new Set(nameKeysOf(theirs));
  const names = taken.filter((key) => !own.has(key));
  if (adoptRealNames(changes, side === 'old' ? 'new' : 'old', names)) changes = compare();
  if (ours.synced) {
    theirs = { ...theirs, synced: await readSynced(connection, live.searchPath, changes, side) };
    changes = compare();
  }
  if (side === 'new') {
    const plan = planChanges(changes);
    reporter.findings(plan, allowsLoss);
    return finish(plan);
  }

  const plan = await planForServer(connection, live, { old: theirs, new: ours }, changes, reporter);
  reporter.findings(plan, allowsLoss, options.countsRows ? await countBlockingRows(connection, live, plan) : undefined);
  reporter.ofDatabase.push(...reportGuards(plan.changes, schema.version === 2));
  noteTablesLeftBehind(plan, live, report);
  return { ...finish(plan), adopted: ours };
}

/** Gives theirs in a form in which all that differs from ours is a real difference. */
async function align(
  connection: Connection,
  live: LiveCatalog,
  catalogs: Sides<Catalog>,
  hints: RenameHints,
  { version }: Schema,
  report: Report,
): Promise<Catalog> {
  const { ours } = catalogs;
  const tables = pairTables(catalogs, hints);
  const theirs = version === 2 ? catalogs.theirs : limitToVersion1(catalogs.theirs, tables);
  fixMentionedNames(ours);
  for (const column of tables.flatMap(({ columns }) => columns)) {
    // Before version 18, NOT NULL has no name to compare.
    if (live.version < 180000) change(column.theirs, { notNullName: column.ours.notNullName });
    else if (column.theirs.notNull && column.ours.notNull)
      change(column.ours, { notNullName: column.ours.notNullName ?? column.theirs.notNullName });
  }
  await alignSpelling(connection, live, { ours, theirs }, tables);
  const inEffect = await statementsInEffect(connection, live, ours, theirs, report);
  return { ...theirs, objects: [...theirs.objects, ...inEffect.map((object) => ({ ...object }))] };
}

/** After a change of `schema@` that takes the last table out of `public`, that namespace is no longer the file's. */
function noteTablesLeftBehind({ changes }: Plan, { catalog }: LiveCatalog, report: Report): void {
  if (changes.tables.added.length === 0) return;
  const [all, own] = [catalog, changes.catalogs.old].map(({ tables }) => indexBy(tables, nameKey));
  for (const table of changes.tables.added.filter(
    ({ schema, name }) => schema !== PUBLIC && all?.has(name) && !own?.has(name),
  ))
    report.warning(
      'unused-rename',
      subjectOf(table),
      `This table is created empty. The table ${show(table.name)} in public is left alone.`,
      'To move that table here, use ALTER TABLE … SET SCHEMA first.',
    );
}
