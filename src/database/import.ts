import { importCatalog, type Imported } from '../import/import-catalog';
import { error, FILE_START } from '../syntax/problem';
import type { Connection } from './connection';
import { inDatabase, type Findings } from './findings';
import { readCatalog } from './read';

/** A database as CTS. The output is undefined if there are errors. */
export async function importLive(
  connection: Connection,
  wantsRows: boolean,
  wantsNames: boolean,
): Promise<{ output: string | undefined; findings: Findings }> {
  const { catalog, data, notes } = await readCatalog(connection, { wantsRows });
  const { output, problems }: Imported = data
    ? await importCatalog({ catalog, data, notes }, wantsNames, { noun: 'database', placeOf: () => '' })
    : { output: undefined, problems: [tooManyRows()] };
  return { output, findings: inDatabase(problems) };
}

const tooManyRows = (): Imported['problems'][number] =>
  error('limit', FILE_START, 'The rows are more than the 64 MiB that a schema can hold.', {
    hint: "Import without --data, and load bulk data with the database's own tools.",
  });
