import { DISK } from '../../src/cli/disk';
import { joinBlocks } from '../../src/emit/blocks';
import type { History } from '../../src/migrate/history/files';
import { writeNextMigration } from '../../src/migrate/history/next';
import { withoutNotes } from '../../src/migrate/history/notes';
import { replayHistory } from '../../src/migrate/history/replay';
import { migrate } from '../../src/migrate/migrate';
import type { Both } from '../../src/migrate/pairs';
import { finishProblems, hasErrors, toDiagnostics, type Diagnostic } from '../../src/schema/diagnostics';
import { analyzeSource } from '../../src/schema/source';
import { fileNameOf } from '../../src/service/describe';
import { historyBeside } from '../../src/service/history';
import type { OpenSchema } from '../../src/service/open-schema';
import { Workspace } from '../../src/service/workspace';
import { loadParser } from '../../src/syntax/parser';
import { count, type Problem } from '../../src/syntax/problem';
import type { Outcome } from './job';
import { lastCommit } from './last-commit';

type Preview = Pick<Outcome, 'output' | 'diagnostics'>;

const WIDTH = 72;

/** The SQL that leads to a schema from its history, or else from the last commit, below a list of all that is wrong. */
export async function previewMigration(schema: OpenSchema, isTrusted: boolean): Promise<Preview> {
  if (hasErrors(schema.scope.problems))
    return { output: undefined, diagnostics: inSchema(schema, schema.scope.problems) };
  const history = historyBeside(DISK, schema.first);
  if (history) return fromHistory(schema, history);
  const { path } = schema.first;
  if (path === undefined) return withoutStart('this text is not a file in a folder. Save it first');
  return isTrusted ? fromCommit(schema, path) : withoutStart('git is not run in a workspace that you do not trust');
}

async function fromHistory(schema: OpenSchema, history: History): Promise<Preview> {
  const replay = await replayHistory(history);
  const { problems, texts } = Array.isArray(replay)
    ? { problems: { old: replay, new: [] }, texts: undefined }
    : writeNextMigration(replay, schema.analysis, { allowDataLoss: true, online: false });
  const found = {
    old: toDiagnostics(history.files, finishProblems(problems.old)),
    new: inSchema(schema, problems.new),
  };
  const title = `From the history (${count(history.migrations.length, 'migration')}) to the editor's text.`;
  return { output: page(title, found, withoutNotes(texts?.up ?? '')), diagnostics: [...found.old, ...found.new] };
}

async function fromCommit(schema: OpenSchema, path: string): Promise<Preview> {
  const commit = lastCommit(path);
  if (typeof commit === 'string') return withoutStart(commit);
  const workspace = new Workspace(await loadParser(), commit.disk);
  const first = workspace.fileAt(path);
  const committed = first && workspace.schemaFrom(first);
  await committed?.load();
  const old = committed?.analysis ?? (await analyzeSource('', undefined, {}));
  const { output = '', problems } = await migrate({ old, new: schema.analysis }, true);
  const found = { old: toDiagnostics(old.scope.files, problems.old), new: inSchema(schema, problems.new) };
  const title = committed
    ? `From the last commit (${commit.id}) to the editor's text.`
    : `From an empty database, since the last commit has no ${fileNameOf(schema.first.uri)}.`;
  // The editor cannot lead to a place in the commit.
  return { output: page(title, found, output, ' in the commit'), diagnostics: found.new };
}

function inSchema({ scope }: OpenSchema, problems: readonly Problem[]): Diagnostic[] {
  return toDiagnostics(scope.files, finishProblems(problems));
}

function withoutStart(reason: string): Preview {
  const text = `There is nothing to compare with. The schema has no migrations beside it, and ${reason}.`;
  return { output: `${comment(text)}\n`, diagnostics: [] };
}

function page(title: string, found: Both<readonly Diagnostic[]>, sql: string, whereOld = ''): string {
  const all = [...found.old, ...found.new];
  const entry = (diagnostic: Diagnostic): string => {
    const { severity, code, file = '', line, message, hint } = diagnostic;
    const place = `${fileNameOf(file)}:${line}${found.old.includes(diagnostic) ? whereOld : ''}`;
    const heading = code === 'data-loss' ? 'DATA LOSS' : `${severity === 'error' ? 'ERROR' : 'Warning'} (${code})`;
    return [`${heading} at ${place}`, message, hint ?? []].flat().map(comment).join('\n');
  };
  const losses = all.filter(({ code }) => code === 'data-loss');
  const verdict = all.some(({ severity }) => severity === 'error')
    ? 'No migration can be written.'
    : losses.length > 0
      ? 'It can lose data, so writing it needs --allow-data-loss.'
      : sql.trim() === '' && 'The database needs no change.';
  const entries = [...new Set([...losses, ...all])].map(entry);
  return joinBlocks([[title, verdict || []].flat().map(comment).join('\n'), ...entries, sql.trim()]);
}

/** Wrapped for half a window. No line break in a name can end the comment. */
function comment(text: string): string {
  const lines = text.replace(/\s+/g, ' ').match(new RegExp(`\\S.{0,${WIDTH}}(?= |$)|\\S+`, 'g')) ?? [];
  return lines.map((line) => `-- ${line}`).join('\n');
}
