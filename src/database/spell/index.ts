import type { Catalog, Column } from '../../catalog/model';
import { readSqlType, spellSqlType } from '../../schema/types/sql-type';
import { nameKey, PUBLIC } from '../../sql/names';
import type { Connection } from '../connection';
import type { LiveCatalog } from '../read';
import { alignIndexOptions, alignPartitions } from './clauses';
import { alignExpressions } from './expressions';
import { outlineOf } from './keys';
import { alignObjects } from './objects';
import { change, type Sides, type TablePair } from '../../migrate/existing/sides';
import { Prober } from './probe';

/**
 * Postgres respells the SQL that it is given. After this, what means the same on both sides also has the same text, so
 * the two catalogs compare as those of two files do. It changes nothing on the server, and blocks no reader or writer.
 */
export async function alignSpelling(
  connection: Connection,
  { searchPath, version }: LiveCatalog,
  catalogs: Sides<Catalog>,
  tables: readonly TablePair[],
): Promise<void> {
  const prober = new Prober(connection, searchPath);
  alignTypes(catalogs.ours, tables, searchPath);
  alignNullDefaults(catalogs.ours, tables);
  await alignIndexOptions(prober, tables);
  await alignPartitions(prober, tables);
  await alignExpressions(prober, catalogs, tables);
  await alignObjects(prober, catalogs, version);
}

/** A type that the file does not declare is found along the search path, as where extensions have a namespace of their own. */
function alignTypes(
  { enums, domains, composites }: Catalog,
  tables: readonly TablePair[],
  searchPath: readonly string[],
): void {
  if (searchPath.every((schema) => schema === PUBLIC)) return;
  const declared = new Set([...enums, ...domains, ...composites].map(nameKey));
  for (const { ours, theirs } of tables.flatMap(({ columns }) => columns)) {
    const [our, their] = [readSqlType(ours.type), readSqlType(theirs.type)];
    const isFound = our.schema === undefined && our.name === their.name && searchPath.includes(their.schema ?? '');
    if (isFound && !declared.has(our.name)) change(theirs, { type: spellSqlType({ ...their, schema: undefined }) });
  }
}

/** Whether Postgres keeps `DEFAULT NULL` depends on the type. It matters only where it overrides a domain's default. */
function alignNullDefaults({ domains }: Catalog, tables: readonly TablePair[]): void {
  const isNull = ({ default: sql }: Column): boolean =>
    sql === undefined || /^null( : : [^:]+)?$/.test(/null/i.test(sql) ? outlineOf(sql) : '');
  for (const { ours, theirs } of tables.flatMap(({ columns }) => columns)) {
    if (ours.default === theirs.default || !isNull(ours) || !isNull(theirs)) continue;
    const { name } = readSqlType(ours.type);
    if (!domains.some((domain) => domain.name === name && domain.default !== undefined))
      change(theirs, { default: ours.default });
  }
}
