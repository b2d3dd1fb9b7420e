import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { HISTORY_FOLDER } from '../migrate/history/files';

export const SCHEMAS = ['schema.cts', join('db', 'schema.cts')] as const;

/** Beside a schema, this holds the database of `cts dev`. */
export const DEV_FOLDER = '.cts-dev';

/** The schema of the project in the working directory, if it has one in a usual place. */
export function defaultSchema(): string | undefined {
  return SCHEMAS.find((path) => existsSync(path));
}

/** Beside the schema. A deployed application may have the folder without the schema. */
export function defaultFolder(schema: string | undefined = defaultSchema()): string {
  const beside = (path: string): string => join(dirname(path), HISTORY_FOLDER);
  return schema === undefined
    ? (SCHEMAS.map(beside).find((path) => existsSync(path)) ?? HISTORY_FOLDER)
    : beside(schema);
}
