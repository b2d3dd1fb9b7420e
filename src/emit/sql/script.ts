import { createExtension, createNamespace, createObject } from '../../catalog/ddl/objects';
import type { inserts } from '../../catalog/ddl/rows';
import { createTable } from '../../catalog/ddl/tables';
import type { Dialect } from '../../catalog/dialect';
import { lowerEach } from '../../catalog/lower';
import type { Table } from '../../catalog/model';
import type { Schema } from '../../schema/model';
import { joinBlocks } from '../blocks';
import { orderedWithObjects } from './order';
import { TableScripts } from './table-scripts';

/** The script that makes a schema's database, with its rows. */
export function emitSql(schema: Schema, dialect: Dialect, rowStatements?: typeof inserts): string {
  // Without SQL lines the order is right as it is, and Postgres's parser need not load to confirm that.
  const needsOrdering = Boolean(schema.statements?.length);
  const scripts = new TableScripts(dialect, rowStatements);
  const tables: Table[] = [];
  const printed: string[] = [];
  const catalog = lowerEach(schema, dialect, (table) => {
    if (needsOrdering) tables.push(scripts.add(table));
    else printed.push(createTable(scripts.add(table), dialect));
  });
  const { rows, afterRows } = scripts;
  const loading = rows.length > 0 ? [dialect.beforeRows ?? '', ...rows, dialect.afterRows ?? ''] : [];
  const body = needsOrdering
    ? orderedWithObjects({ ...catalog, tables }, loading, afterRows)
    : [
        ...catalog.namespaces.map(createNamespace),
        ...catalog.extensions.map(createExtension),
        ...catalog.enums.map(dialect.createEnum),
        ...printed,
        ...loading,
        ...afterRows,
        ...catalog.objects.map(createObject),
      ];
  return joinBlocks([dialect.opening ?? '', ...body, dialect.closing ?? '']);
}
