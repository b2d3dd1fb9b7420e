import { lower } from '../../catalog/lower';
import { qualifiedName } from '../../catalog/lower/context';
import { withSynced } from '../../catalog/lower/synced';
import type { Catalog } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { reportInto } from '../../emit/compile';
import type { Report } from '../../emit/target';
import { foldSqlLines } from '../../import/replay/fold';
import { hasErrors } from '../../schema/diagnostics';
import type { Schema } from '../../schema/model';
import type { Analysis } from '../../schema/resolve';
import { nameKey } from '../../sql/names';
import { show, type Problem, type Severity } from '../../syntax/problem';
import { reportGuards } from '../existing/guards';
import { fixMentionedNames } from '../existing/names';
import { indexBy, type Both } from '../pairs';
import { planChanges, type Plan } from '../plan';
import { hintsOf, WORDING } from '../schemas/catalogs';
import { matchSchemas } from '../schemas/match';
import type { SchemaMatch } from '../schemas/model';
import { reportFindings, subjectOf } from '../schemas/report';
import { reportFirstSyncs } from '../schemas/records';
import { byMeaning, remembering } from '../spelling';
import { reportLostGrants } from './grants';
import { asVersion1, compareOwn, ownPart } from './own';
import type { HistoryState } from './state';
import { reportAppliedSwaps } from './swaps';

export interface PlanOptions {
  readonly allowDataLoss: boolean;
  /** For a baseline: the schema's catalog as a database has it. The migration leads there, names and all. */
  readonly adopted?: Catalog | undefined;
}

export interface Compared {
  /** The old side's places are in the history's files. */
  readonly problems: Both<Problem[]>;
  /** Missing if there are errors. */
  readonly planned?: { readonly plan: Plan; readonly match: SchemaMatch; readonly catalog: Catalog };
}

/** Plans the migration from a history to a schema. Postgres's parser is loaded, since the history was replayed. */
export function compareWithHistory(state: HistoryState, analysis: Analysis, options: PlanOptions): Compared {
  const problems: Both<Problem[]> = { old: [], new: [...analysis.scope.problems] };
  if (hasErrors(problems.new)) return { problems };
  const reports = { old: reportAt(state, problems.old), new: reportInto(problems.new, analysis) };
  const { schema } = analysis;
  const catalog = withSynced(foldSqlLines(lower(schema, POSTGRES)), schema);
  const own = ownPart(state, schema, catalog);
  const match = matchSchemas({ old: outlineOf(state, own, schema), new: schema }, reports.new);
  if (hasErrors(problems.new)) return { problems };

  const { adopted } = options;
  const comparison = {
    hints: hintsOf(match),
    spell: remembering(byMeaning),
    wording: WORDING,
    keepsRealNames: !adopted,
  };
  fixMentionedNames(catalog);
  const expressible = schema.version === 2 ? own : asVersion1(own, catalog, comparison);
  const plan = planChanges(compareOwn(expressible, adopted ?? catalog, schema, comparison, state));
  reportFindings(plan.findings, match, reports, options.allowDataLoss);
  problems.old.push(...reportGuards(plan.changes, schema.version === 2, (part) => state.spanOf(subjectOf(part))));
  reportLostGrants(plan.changes, reports.new);
  if (!adopted) reportFirstSyncs(plan.changes, reports.new);
  reportAppliedSwaps(match, reports.new);
  for (const table of match.tables.added(schema.tables).filter(({ records, sync }) => records.length > 0 && !sync))
    reports.new.warning(
      'records-not-migrated',
      { table, record: 0 },
      `A migration leaves out the records of ${show(table.name)}.`,
      'If every database should have them, use sync@, or add the INSERT yourself.',
    );
  return hasErrors([...problems.old, ...problems.new]) ? { problems } : { problems, planned: { plan, match, catalog } };
}

function reportAt({ spanOf }: HistoryState, problems: Problem[]): Report {
  const reporter =
    (severity: Severity): Report[Severity] =>
    (code, subject, message, hint) =>
      void problems.push({ severity, code, span: spanOf(subject), message, hint });
  return { error: reporter('error'), warning: reporter('warning') };
}

/** The history does not make external tables, so it has them as the schema does. */
function outlineOf({ outline }: HistoryState, own: Catalog, schema: Schema): Schema {
  const made = indexBy(own.tables, nameKey);
  const tables = outline.tables.filter((table) => made.has(nameKey(qualifiedName(table))));
  const taken = new Set(tables.map(({ name }) => name));
  const externals = schema.tables.filter(
    (table) => table.external && !made.has(nameKey(qualifiedName(table))) && !taken.has(table.name),
  );
  return { ...outline, tables: [...tables, ...externals] };
}
