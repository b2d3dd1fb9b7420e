import type * as cts from '../../schema/model';
import { definitionOfSql } from '../../sql/definitions';
import { PUBLIC } from '../../sql/names';
import type { Lowering } from '../dialect';
import { EMPTY_CATALOG, type Catalog, type EnumType, type Namespace, type SqlObject, type Table } from '../model';
import { lowerColumn } from './columns';
import { lowerConstraints } from './constraints';
import { Context, qualifiedName } from './context';
import { lowerRows } from './rows';

/** The database that a schema describes. Each part's origin is the part of the schema that it comes from. */
export function lower(schema: cts.Schema, dialect: Lowering): Catalog {
  const tables: Table[] = [];
  return { ...lowerEach(schema, dialect, (table) => tables.push(table)), tables };
}

/** The same, but it hands over each table at once. A script prints it while it is in the processor's cache, and keeps none. */
export function lowerEach(
  schema: cts.Schema,
  dialect: Lowering,
  take: (table: Table) => void,
): Omit<Catalog, 'tables'> {
  const written = statementsOf(schema);
  const context = new Context(schema, dialect, written);
  const own = schema.tables.filter(({ external }) => !external);
  const updated: { table: Table; fields: cts.Field[] }[] = [];
  for (const source of own) {
    const table = lowerTable(source, context);
    const fields = schema.version === 2 ? source.fields.filter(({ setOnUpdate }) => setOnUpdate) : [];
    if (fields.length > 0) updated.push({ table, fields });
    take(table);
  }
  const triggers = updated.flatMap(({ table, fields }) => dialect.setOnUpdate?.(table, fields, context.names) ?? []);
  const isWritten = (kind: string, name: string): boolean =>
    written.some(({ action, address }) => action === 'create' && address?.kind === kind && address.name === name);
  return {
    ...EMPTY_CATALOG,
    namespaces: namespacesOf([...schema.enums, ...own]).filter(({ name }) => !isWritten('SCHEMA', name)),
    extensions: (schema.extensions ?? [])
      .filter((name) => !isWritten('EXTENSION', name))
      .map((name) => ({ schema: PUBLIC, name })),
    enums: schema.enums.map(lowerEnum),
    objects: [...written, ...triggers],
  };
}

export function lowerEnum(type: cts.Enum): EnumType {
  return { ...qualifiedName(type), values: type.values, comment: type.description, origin: type };
}

function lowerTable(table: cts.Table, context: Context): Table {
  const name = qualifiedName(table);
  const columns = table.fields.map((field) => lowerColumn(field, name, context));
  const { constraints, indexes } = lowerConstraints(table, name, context);
  return {
    schema: name.schema,
    name: name.name,
    columns,
    constraints,
    indexes,
    partitionBy: table.partitionBy,
    rows: lowerRows(table, columns, context.dialect),
    comment: table.description,
    origin: table,
  };
}

function statementsOf({ statements = [] }: cts.Schema): SqlObject[] {
  return statements.flatMap((sql, statement) => {
    const definition = definitionOfSql(sql);
    return definition ? { ...definition, sql, origin: { statement } } : [];
  });
}

function namespacesOf(types: readonly (cts.Enum | cts.Table)[]): Namespace[] {
  const namespaces = new Map<string, Namespace>();
  for (const origin of types) {
    const { namespace: name } = origin;
    if (name !== undefined && !namespaces.has(name)) namespaces.set(name, { name, origin });
  }
  return [...namespaces.values()];
}
