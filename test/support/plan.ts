import type { Comparison } from '../../src/migrate/comparison';
import { planMigration } from '../../src/migrate/plan';
import { toCatalogs } from '../../src/migrate/schemas/catalogs';
import { matchSchemas } from '../../src/migrate/schemas/match';
import { schemaOf } from './compile';

/** The plan between two schemas that have no mistakes. */
export async function planOf(old: string, next: string, overrides?: Partial<Comparison>) {
  const ignore = () => {};
  const match = matchSchemas(
    { old: await schemaOf(old), new: await schemaOf(next) },
    { error: ignore, warning: ignore },
  );
  const { catalogs, comparison } = await toCatalogs(match);
  return planMigration(catalogs, { ...comparison, ...overrides });
}
