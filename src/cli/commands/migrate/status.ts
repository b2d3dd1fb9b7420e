import { withConnection } from '../../../database/connect';
import { problemsOfPending, standingsOf } from '../../../database/history/status';
import { HistoryTable } from '../../../database/history/table';
import { EXIT } from '../../command';
import { databaseUrl } from '../../database-url';
import { printProblems } from '../../report';
import { writeOut } from '../../streams';
import { quoteForTerminal, say } from '../../terminal';
import { DATABASE, historyIn, readOptions } from './shared';

const WIDTH = 'half-applied  '.length;

export async function status(args: string[]): Promise<number> {
  const values = readOptions('status', args, DATABASE);
  const history = historyIn(values);
  const entries = await withConnection(databaseUrl(values.db), (connection) => new HistoryTable(connection).read());
  const standings = standingsOf(history, entries);
  writeOut(standings.map(({ id, state }) => `${state.padEnd(WIDTH)}${quoteForTerminal(id)}\n`).join(''));
  if (standings.length === 0) say('There is no migration yet.');
  const stateProblems = standings.flatMap(({ id, problem }) => (problem ? `${id}: ${problem}` : []));
  stateProblems.forEach(say);
  const problems = await problemsOfPending(history, standings);
  printProblems(history.files, problems);
  return stateProblems.length + problems.length > 0 ? EXIT.difference : EXIT.success;
}
