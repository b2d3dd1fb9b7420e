import { withConnection } from '../../../database/connect';
import { applyPending } from '../../../database/history/run';
import { count } from '../../../syntax/problem';
import { EXIT } from '../../command';
import { databaseUrl } from '../../database-url';
import { say } from '../../terminal';
import { DATABASE, historyIn, readOptions } from './shared';

export async function up(args: string[]): Promise<number> {
  const values = readOptions('up', args, DATABASE);
  const history = historyIn(values);
  const applied = await withConnection(databaseUrl(values.db), (connection) => applyPending(connection, history, say));
  say(applied.length === 0 ? 'The database is up to date.' : `Applied ${count(applied.length, 'migration')}.`);
  return EXIT.success;
}
