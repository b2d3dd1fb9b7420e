import { addMigration, fileNameOf, NAME_RULE } from '../../../database/history/write';
import { defaultFolder } from '../../../database/paths';
import { analyzeFiles } from '../../../schema/source';
import { EXIT, readArguments, UsageError } from '../../command';
import { schemaPath } from '../../schema-path';
import { loadInput } from '../../sources';
import { writeOut } from '../../streams';
import { say } from '../../terminal';
import { printFindings } from '../../report';
import { PLACES } from './shared';

export async function create(args: string[]): Promise<number> {
  const flag = { type: 'boolean' } as const;
  const { values, positionals } = readArguments(args, { ...PLACES, 'allow-data-loss': flag, online: flag });
  const [given, ...others] = positionals;
  if (given === undefined || others.length > 0)
    throw new UsageError('migrate new takes one name, as in: cts migrate new add_orders');
  const name = fileNameOf(given);
  if (name === undefined) throw new UsageError(NAME_RULE);
  const schema = schemaPath(values.schema);
  const analysis = await analyzeFiles(await loadInput(schema, undefined));
  const options = { allowDataLoss: values['allow-data-loss'] === true, online: values.online === true };
  const { paths, findings } = await addMigration(values.dir ?? defaultFolder(schema), name, analysis, options);
  printFindings(findings);
  if (paths.length === 0) say('The history is up to date. No file was written.');
  for (const path of paths) writeOut(`${path}\n`);
  return EXIT.success;
}
