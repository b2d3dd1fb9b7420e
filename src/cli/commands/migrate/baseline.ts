import { withConnection } from '../../../database/connect';
import { adoptDatabase } from '../../../database/history/baseline';
import { defaultFolder } from '../../../database/paths';
import { analyzeFiles } from '../../../schema/source';
import { EXIT } from '../../command';
import { databaseUrl } from '../../database-url';
import { printFindings } from '../../report';
import { schemaPath } from '../../schema-path';
import { loadInput } from '../../sources';
import { writeOut } from '../../streams';
import { say } from '../../terminal';
import { DATABASE, readOptions } from './shared';

export async function baseline(args: string[]): Promise<number> {
  const values = readOptions('baseline', args, DATABASE);
  const schema = schemaPath(values.schema);
  const analysis = await analyzeFiles(await loadInput(schema, undefined));
  const { paths, findings } = await withConnection(databaseUrl(values.db), (connection) =>
    adoptDatabase(connection, values.dir ?? defaultFolder(schema), analysis, say),
  );
  printFindings(findings);
  for (const path of paths) writeOut(`${path}\n`);
  return EXIT.success;
}
