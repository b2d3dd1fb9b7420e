import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMigrationName, readHistory, type History } from '../../migrate/history/files';

/** Node's own error says why a folder or a file cannot be read. */
export function readFolder(folder: string): History {
  const paths = readdirSync(folder)
    .filter(isMigrationName)
    .map((name) => join(folder, name));
  return readHistory(paths.map((path) => ({ path, content: readFileSync(path) })));
}

/** Gives the two paths. The up file comes last and whole, so a kill or a full disk leaves no half of a migration. */
export function writeMigration(folder: string, id: string, texts: { up: string; down: string }): string[] {
  const [up, down, draft] = [join(folder, `${id}.up.sql`), join(folder, `${id}.down.sql`), join(folder, `.${id}.tmp`)];
  mkdirSync(folder, { recursive: true });
  try {
    writeFileSync(down, texts.down, { flush: true });
    writeFileSync(draft, texts.up, { flush: true });
    renameSync(draft, up);
    return [up, down];
  } catch (failure) {
    for (const path of [down, draft]) rmSync(path, { force: true });
    throw failure;
  }
}
