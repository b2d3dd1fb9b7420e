import type { DiffOptions } from '../../src';
import { expectMigrated, inProcessPostgres } from '../support/migration';

export const LOSSY = { allowDataLoss: true };

/** What a query gives after the migration, which must reach the catalog of the new schema. */
export async function migrated(old: string, next: string, query: string, options?: DiffOptions) {
  const postgres = await inProcessPostgres('statement by statement');
  await expectMigrated(postgres, old, next, options);
  return postgres.read(query);
}
