import { toProblem } from '../../import/notes';
import { compareCatalogs } from '../../migrate/changes/compare';
import { byName, indexBy, type Both } from '../../migrate/pairs';
import { finishProblems, hasErrors } from '../../schema/diagnostics';
import { FILE_START } from '../../syntax/problem';
import type { Connection } from '../connection';
import { inDatabase } from '../findings';
import { readCatalog } from '../read';
import { alignSpelling } from '../spell';
import { pairTables } from '../../migrate/existing/sides';
import type { LivePlan } from '.';
import { comparisonOf, planForServer } from './compare';
import { reportGuards } from '../../migrate/existing/guards';
import { Reporter } from './report';

const NO_HINTS = { tables: [], enums: [] };

/** The migration from one database to another. All their namespaces count, and so does every name. */
export async function planBetween(connections: Both<Connection>, allowsLoss: boolean): Promise<LivePlan> {
  const [live, wanted] = [await readCatalog(connections.old), await readCatalog(connections.new)];
  const ours = wanted.catalog;
  const extensions = indexBy(ours.extensions, byName);
  const homes = new Set(live.catalog.extensions.flatMap(({ name, schema }) => (extensions.has(name) ? [] : schema)));
  const isKept = (name: string): boolean => homes.has(name) && !ours.namespaces.some((other) => other.name === name);
  const theirs = {
    ...live.catalog,
    namespaces: live.catalog.namespaces.filter(({ name }) => !isKept(name)),
    extensions: live.catalog.extensions.filter(({ name }) => extensions.has(name)),
  };
  const tables = pairTables({ ours, theirs }, NO_HINTS);
  // Before version 18, NOT NULL has no name to compare.
  if (Math.min(live.version, wanted.version) < 180000)
    for (const column of tables.flatMap(({ columns }) => columns))
      Object.assign(column.ours, { notNullName: column.theirs.notNullName });
  // Two versions of Postgres print a view differently, and a database that was restored from a dump may too.
  await alignSpelling(connections.old, live, { ours, theirs }, tables);

  const reporter = new Reporter();
  const unread = [...live.notes.all(), ...wanted.notes.all()].filter(({ span }) => span !== FILE_START);
  reporter.ofDatabase.push(...unread.map(toProblem));
  const catalogs = { old: theirs, new: ours };
  const plan = await planForServer(
    connections.old,
    live,
    catalogs,
    compareCatalogs(catalogs, comparisonOf(NO_HINTS)),
    reporter,
  );
  reporter.findings(plan, allowsLoss);
  reporter.ofDatabase.push(...reportGuards(plan.changes, false));
  const { files, problems } = inDatabase(reporter.ofDatabase);
  return { plan: hasErrors(problems) ? undefined : plan, findings: [{ files, problems: finishProblems(problems) }] };
}
