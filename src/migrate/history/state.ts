import type { Catalog, Column, EnumType, Origin, Part, SqlObject, Table as CatalogTable } from '../../catalog/model';
import { postgresType } from '../../catalog/postgres/types';
import type { Mutable } from '../../import/replay/state';
import type { Subject } from '../../schema/locate';
import type { Enum, Field, FieldType, Named, Reference, Schema, Table } from '../../schema/model';
import { ctsTypeOf, isSameSqlType, readSqlType, spellSqlType, type SqlType } from '../../schema/types/sql-type';
import { definitionOfSql } from '../../sql/definitions';
import { nameKey, PUBLIC, type QualifiedName } from '../../sql/names';
import { FILE_START, type Span } from '../../syntax/problem';
import { makesObject } from '../changes/objects';
import { foreignKeysOf } from '../changes/references';
import { nameOfType } from '../convert/column-type';
import { namedParts } from '../existing/names';
import type { Memory, Naming } from './memory';

/** What a history has built. */
export interface HistoryState {
  /** In the normal form. Its origins are subjects of the outline. */
  readonly catalog: Catalog;
  /**
   * Its tables, fields and enums under their names in CTS, with the `was@` hints that are applied. It has what it takes
   * to match them with a schema's, and no constraints or records.
   */
  readonly outline: Schema;
  /** The names of the namespaces, extensions, constraints and indexes that the schema has had. */
  readonly owned: Memory['owned'];
  /** The statement that made a thing. */
  readonly spanOf: (subject: Subject) => Span;
}

/** `replayed` is copied, since the replay may go on and change its parts. */
export function stateOf(replayed: Catalog, memory: Memory): HistoryState {
  const copy = structuredClone(replayed);
  const held = [...memory.statements].flatMap((sql): SqlObject | [] => {
    const definition = definitionOfSql(sql);
    return definition ? { ...definition, sql } : [];
  });
  // A grant or its like is ours only if a note says so.
  const catalog = { ...copy, objects: [...copy.objects.filter(makesObject), ...held], synced: memory.rows.synced() };
  const spans = new Map<Origin, Span>();
  const declare = <Declared extends Subject>(part: Mutable<Part>, subject: Declared): Declared => {
    if (part.origin && 'start' in part.origin) spans.set(subject, part.origin);
    part.origin = subject;
    return subject;
  };
  const enums = new Map(catalog.enums.map((type) => [nameKey(type), declare(type, toEnum(type, memory))]));
  const tables = catalog.tables.map((table) => {
    for (const part of namedParts(table)) Object.assign(part, { isNameDerived: memory.derived.has(part.name) });
    const fields = table.columns.map((column) => declare(column, toField(table, column, enums, memory)));
    return declare(table, toTable(table, fields, memory));
  });
  const { extensions, domains, composites, sequences, objects } = catalog;
  [...catalog.tables.flatMap(namedParts), ...domains, ...composites, ...sequences, ...objects, ...extensions].forEach(
    (part, statement) => declare(part, { statement }),
  );
  const spanOf = (subject: Subject): Span =>
    spans.get('owner' in subject ? subject.owner : 'enum' in subject ? subject.enum : subject) ?? FILE_START;
  return {
    catalog,
    outline: { enums: [...enums.values()], tables, annotations: [] },
    owned: structuredClone(memory.owned),
    spanOf,
  };
}

function named(sqlName: string, { name, was }: Naming): Named {
  return { name, sqlName, annotations: [], ...(was !== undefined && { was }) };
}

function placed(type: QualifiedName, memory: Memory): Named & { namespace?: string } {
  return { ...named(type.name, memory.namingOf(type)), ...(type.schema !== PUBLIC && { namespace: type.schema }) };
}

function toEnum(type: EnumType, memory: Memory): Enum {
  const renamedValues = type.values.flatMap((value) => {
    const { was } = memory.namingOfMember(type, value);
    return was === undefined ? [] : { value, was };
  });
  return { ...placed(type, memory), values: type.values, renamedValues };
}

function toTable(table: CatalogTable, fields: readonly Field[], memory: Memory): Table {
  const external = memory.isExternal(table) && { external: true as const };
  return { ...placed(table, memory), ...external, fields, key: [], uniques: [], indexes: [], checks: [], records: [] };
}

function toField(table: CatalogTable, column: Column, enums: ReadonlyMap<string, Enum>, memory: Memory): Field {
  const sqlType = readSqlType(column.type);
  const typeName = nameOfType(column.type);
  const enumeration = typeName && enums.get(nameKey(typeName));
  const type: FieldType = enumeration
    ? { kind: 'enum', name: enumeration.name, sqlName: enumeration.sqlName }
    : fieldTypeOf({ ...sqlType, array: false });
  const reference = referenceOf(table, column, memory);
  return {
    ...named(column.name, memory.namingOfMember(table, column.name)),
    type,
    array: sqlType.array,
    required: column.notNull,
    unique: false,
    generated: column.sequence !== undefined,
    ...(reference && { reference }),
  };
}

/** A type that only behaves as one of CTS's own, as `real` does, keeps its name. */
function fieldTypeOf(sqlType: SqlType): FieldType {
  const type = ctsTypeOf(sqlType);
  const spellings = type ? ['VARCHAR', 'TEXT'].map((text) => postgresType({ type, array: false }, text)) : [];
  const isOwn = spellings.some((spelling) => isSameSqlType(readSqlType(spelling), sqlType));
  return type && isOwn ? type : { kind: 'native', name: spellSqlType(sqlType) };
}

function referenceOf(table: CatalogTable, column: Column, memory: Memory): Reference | undefined {
  const key = foreignKeysOf(table).find(({ columns }) => columns.length === 1 && columns[0] === column.name);
  const [sqlField = ''] = key?.targetColumns ?? [];
  return (
    key && {
      kind: key.onDelete === 'cascade' ? 'parent' : 'lookup',
      table: memory.namingOf(key.target).name,
      field: memory.namingOfMember(key.target, sqlField).name,
      sqlTable: key.target.name,
      sqlField,
      onUpdate: 'no action',
      onDelete: 'no action',
    }
  );
}
