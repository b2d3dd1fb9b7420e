import type { Catalog } from '../../catalog/model';
import { sequenceDrawnBy } from '../../import/replay/text/expressions';
import { compareWithHistory } from '../../migrate/history/compare';
import { readHistory } from '../../migrate/history/files';
import { indexBy } from '../../migrate/pairs';
import type { Analysis } from '../../schema/resolve';
import { nameKey } from '../../sql/names';
import { count, error, FILE_START } from '../../syntax/problem';
import { exclusively } from '../apply/lock';
import { rollBack, type Connection } from '../connection';
import { inDatabase } from '../findings';
import { planAgainst } from '../plan';
import { refusal } from './errors';
import { writeMigration } from './folder';
import { HistoryTable } from './table';
import { draftMigration, replayFolder, type Written } from './write';

const MOST_SHOWN = 20;
const LONGEST_SHOWN = 300;

/** Records a folder's history as applied to a database that matches the schema, and teaches it the real names. */
export function adoptDatabase(
  connection: Connection,
  folder: string,
  analysis: Analysis,
  log: ((line: string) => void) | undefined,
): Promise<Written> {
  return exclusively(connection, log, async () => {
    const table = new HistoryTable(connection);
    if ((await table.read()).length > 0) throw refusal('Nothing recorded: this database has a history already.');
    const adopted = await catalogIfMatching(connection, analysis);
    const replay = await replayFolder(folder);
    const state = replay.state();
    const { migrations } = replay.history;
    const lag = compareWithHistory(state, analysis, { allowDataLoss: true }).planned?.plan.steps;
    if (migrations.length > 0 && lag?.length !== 0)
      throw refusal('Nothing recorded: the history does not lead to this schema. Run cts migrate new first.');
    const options = {
      allowDataLoss: true,
      online: false,
      adopted: analysis.schema.version === 2 ? adopted : withSequences(adopted, state.catalog),
    };
    const { draft, findings } = draftMigration(replay, 'baseline', analysis, options);
    const added = readHistory(draft ? [{ path: `${draft.id}.up.sql`, content: draft.up }] : []).migrations;
    try {
      await connection.run('BEGIN');
      await table.create();
      for (const migration of [...migrations, ...added]) await table.advance(migration, undefined);
      // If the commit is lost, the next baseline finds the file and only records it.
      const paths = draft ? writeMigration(folder, draft) : [];
      await connection.run('COMMIT');
      log?.(`Recorded ${count(migrations.length + added.length, 'migration')} as applied.`);
      return { paths, findings };
    } catch (failure) {
      await rollBack(connection);
      throw failure;
    }
  });
}

async function catalogIfMatching(connection: Connection, analysis: Analysis): Promise<Catalog> {
  const { plan, adopted, findings } = await planAgainst(connection, analysis, { allowsLoss: true });
  if (!plan || !adopted) throw refusal('Nothing recorded.', ...findings);
  const steps = plan.steps.filter(({ action }) => action !== 'support');
  if (steps.length === 0) return withPartitionNames(adopted, plan.changes.catalogs.old);
  const problems = steps.slice(0, MOST_SHOWN).map(({ sql }) => {
    const line = sql.replace(/\s+/g, ' ');
    const shown = line.length > LONGEST_SHOWN ? `${line.slice(0, LONGEST_SHOWN)}…` : line;
    return error('not-baseline', FILE_START, `To match the schema, it would need: ${shown}`);
  });
  const summary = `Nothing recorded: the database differs from the schema by ${count(steps.length, 'statement')}.`;
  throw refusal(`${summary} Change the schema to match, or import the database again.`, inDatabase(problems));
}

/** A plan leaves the names of a partition's copies of keys and indexes to the server. A history must know them. */
function withPartitionNames(adopted: Catalog, real: Catalog): Catalog {
  const byKey = indexBy(real.tables, nameKey);
  const tables = adopted.tables.map((table) => {
    const indexes = byKey.get(nameKey(table))?.partitionOf?.indexes;
    return table.partitionOf ? { ...table, partitionOf: { ...table.partitionOf, indexes } } : table;
  });
  return { ...adopted, tables };
}

/** A version 1 file has no words for a sequence that stands alone, but a new database needs those that its keys use. */
function withSequences(adopted: Catalog, history: Catalog): Catalog {
  const made = adopted.tables.flatMap(({ schema, columns }) =>
    columns.flatMap(({ sequence }) => (sequence ? { schema, name: sequence.name } : [])),
  );
  const known = new Set([...adopted.sequences, ...history.sequences, ...made].map(nameKey));
  const drawn = adopted.tables.flatMap(({ columns }) => columns.flatMap((each) => sequenceDrawnBy(each.default) ?? []));
  const lacking = [...indexBy(drawn, nameKey).values()].filter((name) => !known.has(nameKey(name)));
  return { ...adopted, sequences: [...adopted.sequences, ...lacking.map((name) => ({ ...name, type: 'bigint' }))] };
}
