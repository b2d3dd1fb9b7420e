import type { Plan } from '../../migrate/plan';
import type { BlockingRows, Finding } from '../../migrate/step';
import { nameKey } from '../../sql/names';
import { rolledBack, type Connection, type Row } from '../connection';
import { StatementError } from '../errors';
import type { LiveCatalog } from '../read';
import { BEGIN_TRIAL, searchPathOf } from '../spell/probe';
import { Preview, CannotPreview } from './preview';
import { queryFor } from './queries';

export interface Count {
  readonly count: number;
  /** One such row: `id = '7', email = NULL`. */
  readonly example: string;
}

/** A finding is missing if its rows could not be counted. */
export type Counts = ReadonlyMap<Finding, Count>;

/** Counts the rows that would stop each step. It only reads them, and blocks no reader or writer. */
export async function countBlockingRows(
  connection: Connection,
  { searchPath }: LiveCatalog,
  plan: Plan,
): Promise<Counts> {
  const counts = new Map<Finding, Count>();
  const questions = plan.findings.flatMap((finding) => {
    const list = rowsOf(finding, plan);
    return list ? { finding, list } : [];
  });
  if (questions.length === 0) return counts;
  const preview = new Preview(plan.changes);
  const attempt = async (script: string, keeps: boolean): Promise<Row[][] | undefined> => {
    await connection.run('SAVEPOINT attempt');
    const results = await connection.run(script).catch((failure: unknown) => {
      if (!(failure instanceof StatementError)) throw failure;
    });
    await connection.run(`${results && keeps ? '' : 'ROLLBACK TO attempt; '}RELEASE attempt`);
    return results ?? undefined;
  };
  // Row security would hide rows in silence. This makes it an error.
  const begin = `${BEGIN_TRIAL}; SET LOCAL search_path = pg_temp, ${searchPathOf(searchPath)}; SET LOCAL row_security = off; SET LOCAL timezone = UTC`;
  return rolledBack(connection, begin, async () => {
    for (let left = preview.setup, before = Infinity; left.length < before;) {
      const failed: string[] = [];
      for (const sql of left) if (!(await attempt(sql, true))) failed.push(sql);
      [before, left] = [left.length, failed];
    }
    // A default may call nextval, which no rollback takes back.
    await connection.run('SET LOCAL transaction_read_only = on');
    for (const { finding, list } of questions) {
      const rows: (Row | undefined)[] = [];
      for (const query of queriesOf(list, preview, plan) ?? []) rows.push((await attempt(query, false))?.at(-1)?.[0]);
      if (rows.length < list.length || rows.includes(undefined)) continue;
      const found = rows.filter((row) => Number(row?.['count']) > 0);
      counts.set(finding, {
        count: found.reduce((sum, row) => sum + Number(row?.['count']), 0),
        example: found[0]?.['example'] ?? '',
      });
    }
    return counts;
  });
}

/** A new rule of a domain is about each column of that domain. */
function rowsOf(finding: Finding, { changes }: Plan): BlockingRows[] | undefined {
  if (!('rows' in finding)) return undefined;
  if (finding.rows) return [finding.rows];
  const domain = changes.domains.kept.find((each) =>
    [each.new, ...each.new.checks].some(({ origin }) => origin === finding.origin),
  )?.new;
  if (!domain || finding.kind !== 'may-fail') return undefined;
  return changes.tables.kept.flatMap(({ new: table, columns }) =>
    columns.kept.flatMap(({ new: column }) =>
      changes.types.new.resolve(column.type).domains.includes(domain) && !changes.inherited.has(column)
        ? { that: 'do not convert' as const, table, column }
        : [],
    ),
  );
}

function queriesOf(list: readonly BlockingRows[], preview: Preview, { changes, steps }: Plan): string[] | undefined {
  // A preview knows of converted and filled values, but not of rows that a step adds, removes or syncs.
  const refilled = new Set(
    steps.flatMap(({ action, object, sql, parts: [part] }) =>
      action === 'fill' && object && (!sql.startsWith('UPDATE') || (part && 'columns' in part)) ? nameKey(object) : [],
    ),
  );
  const involved = list.flatMap((rows) => [
    rows.table,
    ...('part' in rows && 'target' in rows.part ? [rows.part.target] : []),
  ]);
  if (involved.some((table) => refilled.has(nameKey(table)) && !preview.changeOf(table)?.isCopied)) return undefined;
  try {
    return list.map((rows) => queryFor(rows, preview, changes));
  } catch (thrown) {
    if (thrown instanceof CannotPreview) return undefined;
    throw thrown;
  }
}
