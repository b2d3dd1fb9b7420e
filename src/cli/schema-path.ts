import { existsSync } from 'node:fs';
import { defaultSchema } from '../database/paths';
import { UsageError } from './command';
import { displayName, STANDARD_STREAM } from './files';
import { realPathOf } from './sources';

/** The schema that an argument names, or else the project's. */
export function schemaPath(given: string | undefined): string {
  const path = given ?? defaultSchema();
  if (path === undefined)
    throw new UsageError('There is no schema.cts or db/schema.cts here. Name the schema file, or run cts init.');
  return path;
}

/** The same, for a command that writes beside the schema. */
export function schemaFile(given: string | undefined): string {
  const path = schemaPath(given);
  if (realPathOf(path)) return path;
  if (path !== STANDARD_STREAM && !existsSync(path))
    throw new UsageError(`Cannot read ${path}: there is no such file.`);
  throw new UsageError(`The schema must be a regular file, and ${displayName(path)} is not.`);
}
