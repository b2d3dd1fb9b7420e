import { relative } from 'node:path';
import type { DevDatabase } from '../../database/embedded/development';
import { checkExtensions } from '../../database/embedded/extensions';
import type { Update } from '../../database/embedded/update';
import { describeError, StatementError } from '../../database/errors';
import { finishProblems, hasErrors } from '../../schema/diagnostics';
import type { Analysis } from '../../schema/resolve';
import { analyzeFiles } from '../../schema/source';
import { count, type Problem } from '../../syntax/problem';
import { compileOutputs, writeStale, type Generated } from '../outputs';
import { printFindings, printProblems } from '../report';
import { loadInput } from '../sources';
import { say } from '../terminal';

/** A state of the schema that has no errors. */
export interface Save {
  readonly schema: string;
  readonly analysis: Analysis;
  readonly generated: readonly Generated[];
  readonly warnings: readonly Problem[];
}

const RESET = 'To start again with only the records, stop and run cts dev --reset.';

/** Is awaited before anything is printed or changed. It rejects if the editor is still writing. */
type WhenComplete = () => Promise<void>;

/** If the schema has errors, it prints them and gives undefined. */
export async function readSave(
  schema: string,
  encoding: string | undefined,
  follow: (path: string) => void,
  whenComplete?: WhenComplete,
): Promise<Save | undefined> {
  const analysis = await analyzeFiles(await loadInput(schema, encoding, follow));
  const outputs = await compileOutputs(analysis, ['.']);
  const problems = finishProblems([...outputs.problems, ...checkExtensions(analysis)]);
  if (problems.length > 0) await whenComplete?.();
  printProblems(analysis.scope.files, problems);
  return outputs.generated && !hasErrors(problems)
    ? { schema, analysis, generated: outputs.generated, warnings: problems }
    : undefined;
}

/** Updates the database and then the outputs, so that the types say what the database has. Gives whether it did. */
export async function applySave(database: DevDatabase, save: Save, whenComplete?: WhenComplete): Promise<boolean> {
  const update = await database.update(save.analysis, whenComplete).catch(async (failure: unknown) => {
    if (!(failure instanceof StatementError)) throw failure;
    await whenComplete?.();
    // Its line is one of a plan that nobody has seen.
    say(describeError(Object.assign(failure, { file: undefined })));
  });
  if (update) printNew(update, save);
  if (update?.outcome === 'loses-data') {
    say('Not applied, since it would lose data. The database is as it was.');
    say(`To accept the loss, run this while cts dev runs, and save again:`);
    say(
      `  cts push ${/[^\w./-]/.test(save.schema) ? `"${save.schema}"` : save.schema} --db ${database.url} --allow-data-loss`,
    );
    say(RESET);
    return false;
  }
  if (!update || update.outcome === 'refused') {
    say(`Not applied. Change the schema or the rows, and save again. ${RESET}`);
    return false;
  }
  const written = writeStale(save.generated).map((path) => relative('.', path));
  const done = [
    update.outcome === 'applied' && 'migrated',
    update.added > 0 && `added ${count(update.added, 'record')}`,
    update.changed > 0 && `changed ${count(update.changed, 'record')}`,
    written.length > 0 && `wrote ${written.join(', ')}`,
  ].filter((part) => part !== false);
  say(`Up to date${done.length > 0 ? `: ${done.join(', ')}` : ''}.`);
  return true;
}

/** The plan repeats the schema's own warnings. */
function printNew({ findings }: Update, { warnings }: Save): void {
  const keyOf = ({ span, message }: Problem): string => `${span.start} ${message}`;
  const shown = new Set(warnings.map(keyOf));
  printFindings(
    findings.map(({ files, problems }) => ({ files, problems: problems.filter((each) => !shown.has(keyOf(each))) })),
  );
}
