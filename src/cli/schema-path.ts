import { defaultSchema } from '../database/paths';
import { UsageError } from './command';

/** The schema that an argument names, or else the project's. */
export function schemaPath(given: string | undefined): string {
  const path = given ?? defaultSchema();
  if (path === undefined) throw new UsageError('There is no schema.cts or db/schema.cts here. Name the schema file.');
  return path;
}
