import { Database } from '../../import/replay/database-state';
import { toCatalog } from '../../import/replay/normal-form';
import { loadSqlParser } from '../../sql/parser';
import { show, type Problem } from '../../syntax/problem';
import type { Both } from '../pairs';
import { ancestryOf, findClashes } from './branches';
import type { History, Migration } from './files';
import { Follower } from './follow';
import { Memory } from './memory';
import { readFile } from './notes';
import { stateOf, type HistoryState } from './state';

/** A history that is followed to its end. The files are the truth, so an edit by hand counts like any other statement. */
export class Replay {
  readonly database = new Database('history');
  readonly memory = new Memory(this.database);

  constructor(
    readonly history: History,
    /** What a new migration comes after. */
    readonly heads: readonly Migration[],
  ) {}

  state(): HistoryState {
    return stateOf(toCatalog(this.database), this.memory);
  }
}

/** Gives the errors if it cannot. Their places are in the history's files. */
export async function replayHistory(history: History): Promise<Replay | Problem[]> {
  await loadSqlParser();
  const problems = [...history.problems];
  const { parallel, heads } = ancestryOf(history.migrations, problems);
  problems.push(...(await findClashes(parallel, adviseOnBranches)));
  const replay = new Replay(history, heads);
  for (const { up } of history.migrations) {
    // What comes after a statement that was not followed would only add false errors.
    if (problems.length > 0) break;
    const { statements, notes } = readFile(up, problems);
    const follower = new Follower(replay.database);
    for (const statement of statements)
      for (const sql of problems.length > 0 ? [] : (statement.effects ?? [statement.sql])) {
        const problem = follower.follow({ ...statement, sql });
        if (problem) problems.push(statement.effects ? { ...problem, span: statement } : problem);
      }
    for (const note of notes) replay.memory.take(note);
  }
  return problems.length > 0 ? problems : replay;
}

export function adviseOnBranches({ old }: Both<Migration>): string {
  return `Delete the files of the one that is not deployed, and run cts migrate new again. If they are right in this order, add ${show(String(old.version))} to "after" in the first line of this file instead.`;
}
