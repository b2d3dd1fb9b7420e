import { decode } from '../../syntax/decode';
import { error, firstOne, show, type Problem, type Span } from '../../syntax/problem';
import type { SourceFile } from '../../syntax/source-file';

/** A file of the migrations' folder. */
export interface FolderEntry {
  /** Messages show it whole. Only its last part has a meaning. */
  readonly path: string;
  readonly content: string | Uint8Array;
}

/** Its lines end with LF, whatever a checkout has made of them, so that every machine runs the same text. */
export interface MigrationFile extends SourceFile {
  readonly name: string;
}

export interface Migration {
  /** Its timestamp, or another number. */
  readonly version: bigint;
  /** `20260131093000_add_users` */
  readonly id: string;
  readonly up: MigrationFile;
  readonly down: MigrationFile | undefined;
}

export interface History {
  /** In the order of their versions. */
  readonly migrations: readonly Migration[];
  /** Each has a range of offsets of its own. */
  readonly files: readonly MigrationFile[];
  /** All are errors. */
  readonly problems: readonly Problem[];
}

/** Its usual name, beside the schema. */
export const HISTORY_FOLDER = 'migrations';

const FILE_NAME = /^((\d+)(?:_.*)?)\.(up|down)\.sql$/;

/** Also for a name that is nearly right: skipping such a file would leave its change out silently. */
export function isMigrationName(name: string): boolean {
  return /^\d.*\.sql$|^[^.].*\.up\.sql$/i.test(name);
}

export function startOf({ start }: SourceFile): Span {
  return { start, end: start };
}

export function within({ start: offset }: SourceFile, { start, end }: Span): Span {
  return { start: offset + start, end: offset + end };
}

export function readHistory(entries: readonly FolderEntry[]): History {
  const files: MigrationFile[] = [];
  const problems: Problem[] = [];
  const ups = new Map<bigint, Omit<Migration, 'down'>>();
  const downs = new Map<string, MigrationFile>();
  for (const { path, content } of entries.toSorted((a, b) => (a.path < b.path ? -1 : 1))) {
    const name = path.replace(/^.*[/\\]/s, '');
    if (!isMigrationName(name)) continue;
    const { text, problem } = decode(content, 'utf-8');
    const last = files.at(-1);
    const file = {
      name: path,
      text: text.replaceAll('\r\n', '\n'),
      start: last ? last.start + last.text.length + 1 : 0,
    };
    files.push(file);
    const [, id = '', digits = '0', direction] = FILE_NAME.exec(name) ?? [];
    const version = BigInt(digits);
    const twin = ups.get(version);
    if (problem) {
      problems.push(error('bad-migration', startOf(file), problem.message, { hint: 'Save it as UTF-8.' }));
    } else if (!direction) {
      const hint = 'Name it <timestamp>_<name>.up.sql or .down.sql, or move it out of this folder.';
      problems.push(error('bad-migration', startOf(file), `${show(name)} is not the name of a migration.`, { hint }));
    } else if (direction === 'down') {
      downs.set(id, file);
    } else if (twin) {
      const hint = 'Give a later timestamp to the one that no database has applied.';
      const details = { hint, related: firstOne(startOf(twin.up)) };
      problems.push(error('history-conflict', startOf(file), `Two migrations have the timestamp ${digits}.`, details));
    } else {
      ups.set(version, { version, id, up: file });
    }
  }
  const migrations = [...ups.values()].map((each) => ({ ...each, down: downs.get(each.id) }));
  return { migrations: migrations.sort((a, b) => (a.version < b.version ? -1 : 1)), files, problems };
}

/** The time in UTC. A new migration comes last, also if this clock is behind that of the last one's author. */
export function nextVersion({ migrations }: History, now: Date): bigint {
  const digitsOf = (date: Date): bigint => BigInt(date.toISOString().replace(/\D/g, '').slice(0, 14));
  const last = migrations.at(-1)?.version ?? 0n;
  if (digitsOf(now) > last) return digitsOf(now);
  const time = Date.parse(String(last).replace(/^(\d{4})(..)(..)(..)(..)(..)$/, '$1-$2-$3T$4:$5:$6Z'));
  const later = String(last).length === 14 && Number.isFinite(time) ? digitsOf(new Date(time + 1000)) : 0n;
  return later > last ? later : last + 1n;
}
