import { finishProblems, hasErrors } from '../../schema/diagnostics';
import { refusal } from '../history/errors';
import { pushSchema, type Push } from '../push';
import { analyzeSchemaFile } from '../schema-file';
import { checkExtensions, extensionsOf } from './extensions';
import { openPglite } from './open';
import { Listener, urlOf } from './server';
import { SharedSession } from './session';

export interface EmbeddedOptions {
  /** The path of the schema. By default it is `schema.cts`, else `db/schema.cts`. */
  readonly schema?: string | undefined;
}

export interface EmbeddedDatabase {
  /** On loopback, with a port that was free. */
  readonly url: string;
  /** Disconnects all clients and forgets the rows. Until then, the database keeps the process running. */
  close(): Promise<void>;
}

/**
 * Starts a Postgres database in this process's memory, with a schema's tables and records.
 * It rejects with a `MigrationError` if the schema has errors.
 */
export async function startDatabase(options: EmbeddedOptions = {}): Promise<EmbeddedDatabase> {
  const analysis = await analyzeSchemaFile(options.schema);
  const problems = finishProblems([...analysis.scope.problems, ...checkExtensions(analysis)]);
  if (hasErrors(problems)) throw refusal('No database started.', { files: analysis.scope.files, problems });
  const session = new SharedSession(await openPglite(extensionsOf(analysis).keys()), undefined);
  try {
    const show = ({ script, findings }: Push): void => {
      if (script === undefined) throw refusal('No database started.', ...findings);
    };
    await session.alone((connection) => pushSchema(connection, analysis, { allowsLoss: false, isOnline: false, show }));
    const listener = await Listener.on(0);
    await listener.serve(session);
    let closing: Promise<void> | undefined;
    return {
      url: urlOf(listener.address.port),
      close: () => (closing ??= listener.close().then(() => session.close())),
    };
  } catch (failure) {
    await session.close();
    throw failure;
  }
}
