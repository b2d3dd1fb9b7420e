import type { Field, FieldType, Schema } from '../../schema/model';
import { behaviourOf, isBuiltIn, readSqlType } from '../../schema/types/sql-type';
import { itemsOf, shapeOf } from '../../schema/types/traits';
import { show } from '../../syntax/problem';
import { INDENT, joinBlocks } from '../blocks';
import type { Report } from '../target';
import { checkExportedNames } from './check';
import { declareInterface, exportEnums, isFilled } from './interfaces';
import { asIdentifier, enumTypeName, NameSpace, pascalCase, RESERVED_TYPE_NAMES } from './names';
import { quoteProperty } from './quote';

/** Declared only where a field needs them. */
const HELPERS = {
  Generated: `/** A column that the database fills when an insert leaves it out. */
export type Generated<Column> = ColumnType<SelectType<Column>, InsertType<Column> | undefined, UpdateType<Column>>;`,
  Numeric: `/** The driver gives these as text, so that no digit is lost. */
export type Numeric = ColumnType<string, string | number | bigint, string | number | bigint>;`,
  Timestamp: 'export type Timestamp = ColumnType<Date, Date | string, Date | string>;',
  JsonValue: 'export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };',
  Json: `/** Written as JSON text, since the driver would send a bare array as a Postgres array. */
export type Json = ColumnType<JsonValue, string, string>;`,
} as const;

type Helper = keyof typeof HELPERS;

const OWN_NAMES = [...Object.keys(HELPERS), 'Database', 'Date', 'ColumnType', 'InsertType', 'SelectType', 'UpdateType'];

const tableTypeName = (name: string): string => asIdentifier(`${pascalCase(name)}Table`);

export function checkKysely(schema: Schema, report: Report): void {
  checkExportedNames(schema, report, (type) => ['values' in type ? enumTypeName(type.name) : tableTypeName(type.name)]);
  for (const part of schema.tables.flatMap((table) => [table, ...table.fields])) {
    if (/\.| as /.test(part.sqlName))
      report.warning(
        'unsupported',
        part,
        `Kysely splits names at "." and " as ", so its queries cannot name ${show(part.sqlName)}.`,
        'Rename it, or use sql.id().',
      );
  }
}

/** A `Database` interface with the SQL names, and the types that the `pg` driver gives by default. */
export function emitKysely({ enums, tables }: Schema): string {
  const { declarations, enumTypes } = exportEnums(enums, new NameSpace([...RESERVED_TYPE_NAMES, ...OWN_NAMES]));
  const used = new Set<Helper>();
  const use = (helper: Helper): string => {
    used.add(helper);
    if (helper === 'Json') used.add('JsonValue');
    return helper;
  };
  const member = (field: Field): string => {
    const shape = shapeOf(field);
    const item =
      shape.type.kind === 'enum'
        ? (enumTypes.get(shape.type.name) ?? 'string')
        : itemType(shape.type, shape.array, use);
    const type = `${shape.array ? arrayType(itemsOf(field).type, item) : item}${field.required ? '' : ' | null'}`;
    return `${quoteProperty(field.sqlName)}: ${isFilled(field) ? `${use('Generated')}<${type}>` : type}`;
  };
  const interfaces = tables.map((table) =>
    declareInterface(`export interface ${tableTypeName(table.name)}`, table, member),
  );
  const imports = used.has('Generated') ? 'ColumnType, InsertType, SelectType, UpdateType' : 'ColumnType';
  const body = joinBlocks([
    ...Object.entries(HELPERS).flatMap(([name, code]) => (used.has(name as Helper) ? code : [])),
    ...declarations,
    ...interfaces,
    `export interface Database {\n${tables.map(({ name, sqlName }) => `${INDENT}${quoteProperty(sqlName)}: ${tableTypeName(name)};\n`).join('')}}`,
  ]);
  return body.includes('ColumnType<') ? `import type { ${imports} } from 'kysely';\n\n${body}` : body;
}

function itemType(type: FieldType, inArray: boolean, use: (helper: Helper) => string): string {
  switch (type.kind) {
    case 'integer':
      return type.bits < 64 ? 'number' : inArray ? 'string' : use('Numeric');
    // The driver keeps a single NUMERIC exact, but parses an array of them as floats.
    case 'decimal':
      return inArray ? 'number' : use('Numeric');
    case 'float':
      return 'number';
    case 'boolean':
      return 'boolean';
    case 'binary':
      return 'Uint8Array';
    case 'date':
    case 'timestamp':
    case 'timestamptz':
      return inArray ? 'Date' : use('Timestamp');
    case 'json':
      return use(inArray ? 'JsonValue' : 'Json');
    case 'native':
      return 'unknown';
    default:
      return 'string';
  }
}

function arrayType(type: FieldType, item: string): string {
  const { kind } = behaviourOf(type);
  if (kind === 'native') return item;
  const written = kind === 'json' ? 'string' : item;
  // The driver knows only the array types that are built in, and leaves others as text such as {a,b}.
  const isParsed = type.kind === 'native' ? isBuiltIn(readSqlType(type.name)) : kind !== 'enum';
  if (isParsed && written === item) return `${item}[]`;
  return `ColumnType<${isParsed ? `${item}[]` : 'string'}, ${written}[], ${written}[]>`;
}
