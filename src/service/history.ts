import { HISTORY_FOLDER, isMigrationName, readHistory, type History } from '../migrate/history/files';
import { resolvePath } from '../schema/files/paths';
import type { Schema } from '../schema/model';
import type { Disk } from './disk';
import type { OpenDocument } from './document';
import type { TextFile } from './text-file';

/** By a schema's first file: what its migrations have built, or why they cannot be followed. */
export type Histories = ReadonlyMap<TextFile, Schema | string>;

/** The saved migrations beside a schema's first file, if there are any. Their files are named by their URIs. */
export function historyBeside(disk: Disk, { path }: TextFile): History | undefined {
  if (path === undefined) return undefined;
  const folder = `${resolvePath(path, HISTORY_FOLDER)}/`;
  const paths = disk
    .namesIn(folder)
    .filter(isMigrationName)
    .map((name) => folder + name);
  if (paths.length === 0) return undefined;
  return readHistory(paths.map((each) => ({ path: disk.uriOf(each), content: disk.read(each) ?? '' })));
}

/** Those of all the schemas that a rename in this document can reach. */
export async function loadHistories({ schema, workspace }: OpenDocument): Promise<Histories> {
  const firstFiles = new Set(schema.files.flatMap((file) => workspace.schemasOf(file)).map(({ first }) => first));
  const histories = new Map<TextFile, Schema | string>();
  for (const first of firstFiles) {
    const built = await builtBeside(workspace.disk, first).catch((failure: unknown) =>
      failure instanceof Error ? `${failure.message}.` : String(failure),
    );
    if (built !== undefined) histories.set(first, built);
  }
  return histories;
}

async function builtBeside(disk: Disk, first: TextFile): Promise<Schema | string | undefined> {
  const history = historyBeside(disk, first);
  if (!history) return undefined;
  const { replayHistory } = await import('../migrate/history/replay');
  const replay = await replayHistory(history);
  return Array.isArray(replay) ? replay[0]?.message : replay.state().outline;
}
