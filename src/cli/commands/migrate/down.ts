import { withConnection } from '../../../database/connect';
import { MigrationError } from '../../../database/history/errors';
import { undoLast } from '../../../database/history/run';
import { EXIT } from '../../command';
import { canAsk, confirm } from '../../confirm';
import { databaseUrl } from '../../database-url';
import { quoteForTerminal, say } from '../../terminal';
import { DATABASE, historyIn, readOptions } from './shared';

export async function down(args: string[]): Promise<number> {
  const values = readOptions('down', args, {
    ...DATABASE,
    yes: { type: 'boolean', short: 'y' },
    'allow-data-loss': { type: 'boolean' },
  });
  const history = historyIn(values);
  const acceptLosses = async (id: string, losses: readonly string[]): Promise<void> => {
    losses.forEach(say);
    if (values.yes ?? values['allow-data-loss']) return;
    if (!canAsk()) throw new MigrationError(`Nothing undone: undoing ${id} can lose data. To continue, pass --yes.`);
    if (!(await confirm(`Undo ${quoteForTerminal(id)}?`))) throw new MigrationError('Nothing undone.');
  };
  const undone = await withConnection(databaseUrl(values.db), (connection) =>
    undoLast(connection, history, say, acceptLosses),
  );
  say(undone === undefined ? 'The database has no migration to undo.' : `Undid ${undone}.`);
  return EXIT.success;
}
