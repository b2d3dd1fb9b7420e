import type { AlterTableCmd, AlterTableStmt } from 'libpg-query';
import { allOf } from '../../../sql/nodes';
import type { Statement } from '../../../sql/statement';
import { endOfItem, lineOf, pathFrom, type Range } from '../text/tokens';

/** One of the actions of an `ALTER TABLE`. */
export interface Command extends AlterTableCmd {
  readonly text: () => string;
  /** A statement that does only this. */
  readonly alone: () => string;
}

export function commandsOf({ relation, cmds }: AlterTableStmt, statement: Statement): Command[] {
  const [, first] = pathFrom(statement, statement.tokenIndexAt(relation?.location ?? 0));
  let start = first;
  return allOf('AlterTableCmd', cmds).map((command) => {
    const range: Range = [start, endOfItem(statement, start)];
    start = range[1] + 1;
    const text = (): string => lineOf(statement, range);
    return { ...command, text, alone: () => `${lineOf(statement, [0, first])} ${text()}` };
  });
}
