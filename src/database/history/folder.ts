import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMigrationName, readHistory, type History } from '../../migrate/history/files';

export interface Draft {
  readonly id: string;
  readonly up: string;
  readonly down: string;
}

/** Node's own error says why a folder or a file cannot be read. */
export function readFolder(folder: string, wantsDown = true): History {
  const paths = readdirSync(folder)
    .filter((name) => isMigrationName(name) && (wantsDown || !name.endsWith('.down.sql')))
    .map((name) => join(folder, name));
  return readHistory(paths.map((path) => ({ path, content: readFileSync(path) })));
}

/** Gives the two paths. The up file comes last and whole, so a kill or a full disk leaves no half of a migration. */
export function writeMigration(folder: string, { id, ...texts }: Draft): string[] {
  const [up, down, temporary] = [
    join(folder, `${id}.up.sql`),
    join(folder, `${id}.down.sql`),
    join(folder, `.${id}.tmp`),
  ];
  mkdirSync(folder, { recursive: true });
  try {
    writeFileSync(down, texts.down, { flush: true });
    writeFileSync(temporary, texts.up, { flush: true });
    renameSync(temporary, up);
    return [up, down];
  } catch (failure) {
    for (const path of [down, temporary]) rmSync(path, { force: true });
    throw failure;
  }
}
