import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const SCHEMAS = ['schema.cts', join('db', 'schema.cts')] as const;
const FOLDER = 'migrations';

/** Beside a schema, this holds the database of `cts dev`. */
export const DEV_FOLDER = '.cts-dev';

/** The schema of the project in the working directory, if it has one in a usual place. */
export function defaultSchema(): string | undefined {
  return SCHEMAS.find((path) => existsSync(path));
}

/** Beside the schema. A deployed application may have the folder without the schema. */
export function defaultFolder(schema: string | undefined = defaultSchema()): string {
  const beside = (path: string): string => join(dirname(path), FOLDER);
  return schema === undefined ? (SCHEMAS.map(beside).find((path) => existsSync(path)) ?? FOLDER) : beside(schema);
}
