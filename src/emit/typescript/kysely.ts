import type { Field, FieldType, Schema, Table } from '../../schema/model';
import { behaviourOf, isBuiltIn, readSqlType } from '../../schema/types/sql-type';
import { itemsOf, type Shape } from '../../schema/types/traits';
import { show } from '../../syntax/problem';
import { INDENT, joinBlocks } from '../blocks';
import { forEachCollision } from '../collisions';
import type { Report } from '../target';
import { checkExportedNames } from './check';
import { declareInterface, exportEnums, isFilled, isWritable } from './interfaces';
import { asIdentifier, enumTypeName, NameSpace, pascalCase, RESERVED_TYPE_NAMES } from './names';
import { quoteProperty } from './quote';

/** Declared only where a field needs them. */
const HELPERS = {
  Generated: `/** A column that the database fills when an insert leaves it out. */
export type Generated<Column> = ColumnType<SelectType<Column>, InsertType<Column> | undefined, UpdateType<Column>>;`,
  GeneratedAlways: `/** A column that only the database writes. */
export type GeneratedAlways<Column> = ColumnType<SelectType<Column>, never, never>;`,
  Numeric: `/** The driver gives these as text, so that no digit is lost. */
export type Numeric = ColumnType<string, string | number | bigint, string | number | bigint>;`,
  Timestamp: 'export type Timestamp = ColumnType<Date, Date | string, Date | string>;',
  JsonValue: 'export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };',
  Json: `/** Written as JSON text, since the driver would send a bare array as a Postgres array. */
export type Json = ColumnType<JsonValue, string, string>;`,
} as const;

type Helper = keyof typeof HELPERS;

const OWN_NAMES = [
  'Generated',
  'Numeric',
  'Timestamp',
  'JsonValue',
  'Json',
  'Database',
  'Date',
  'ColumnType',
  'InsertType',
  'SelectType',
  'UpdateType',
];

const tableTypeName = (name: string): string => asIdentifier(`${pascalCase(name)}Table`);

const keyOf = ({ namespace, sqlName }: Table): string =>
  namespace === undefined ? sqlName : `${namespace}.${sqlName}`;

export function checkKysely(schema: Schema, report: Report): void {
  checkExportedNames(schema, report, (type) => ['values' in type ? enumTypeName(type.name) : tableTypeName(type.name)]);
  forEachCollision(
    schema.tables,
    (table) => [keyOf(table)],
    (table, first, key) => {
      const message = `To Kysely, ${show(table.name)} and ${show(first.name)} are both ${show(key)}.`;
      if (table.namespace !== first.namespace) report.error('name-collision', table, message, 'Rename one of them.');
    },
  );
  for (const part of schema.tables.flatMap((table) => [table, ...table.fields])) {
    const names = [...('namespace' in part ? [part.namespace ?? ''] : []), part.sqlName];
    const split = names.find((name) => /\.| as /.test(name));
    if (split !== undefined)
      report.warning(
        'unsupported',
        part,
        `Kysely splits names at "." and " as ", so its queries cannot name ${show(split)}.`,
        'Rename it, or use sql.id().',
      );
  }
}

/** What differs between the targets that declare a `Database`. */
export interface ColumnTypes {
  readonly shapeOf: (field: Field) => Shape;
  /** For a type that behaves as none of CTS's own. */
  readonly nativeType: (shape: Shape) => string;
  /** Names that the module needs for itself. */
  readonly reserved: readonly string[];
}

/** A `Database` interface with the SQL names, and the types that the `pg` driver gives by default. */
export function emitKysely(schema: Schema): string {
  const { imports, blocks } = kyselyDeclarations(schema, {
    shapeOf: itemsOf,
    nativeType: () => 'unknown',
    reserved: [],
  });
  return joinBlocks([...imports, ...blocks]);
}

export function kyselyDeclarations(
  { enums, tables }: Schema,
  types: ColumnTypes,
): { imports: string[]; blocks: string[] } {
  const hasUnwritable = tables.some(({ fields }) => !fields.every(isWritable));
  const reserved = [
    ...RESERVED_TYPE_NAMES,
    ...OWN_NAMES,
    ...types.reserved,
    ...(hasUnwritable ? ['GeneratedAlways'] : []),
  ];
  const { declarations, enumTypes } = exportEnums(enums, new NameSpace(reserved));
  const used = new Set<Helper>();
  const use = (helper: Helper): string => {
    used.add(helper);
    if (helper === 'Json') used.add('JsonValue');
    return helper;
  };
  const valueType = (shape: Shape): string => {
    const type = behaviourOf(shape.type);
    if (type.kind === 'native') return types.nativeType(shape);
    const item = type.kind === 'enum' ? (enumTypes.get(type.name) ?? 'string') : itemType(type, shape.array, use);
    return shape.array ? arrayType(shape.type, item) : item;
  };
  const member = (field: Field): string => {
    const type = `${valueType(types.shapeOf(field))}${field.required ? '' : ' | null'}`;
    const wrapper = !isWritable(field) ? use('GeneratedAlways') : isFilled(field) ? use('Generated') : undefined;
    return `${quoteProperty(field.sqlName)}: ${wrapper ? `${wrapper}<${type}>` : type}`;
  };
  const interfaces = tables.map((table) =>
    declareInterface(`export interface ${tableTypeName(table.name)}`, table, member),
  );
  const blocks = [
    ...Object.entries(HELPERS).flatMap(([name, code]) => (used.has(name as Helper) ? code : [])),
    ...declarations,
    ...interfaces,
    `export interface Database {\n${tables.map((table) => `${INDENT}${quoteProperty(keyOf(table))}: ${tableTypeName(table.name)};\n`).join('')}}`,
  ];
  const others = used.has('Generated') ? ', InsertType, SelectType, UpdateType' : hasUnwritable ? ', SelectType' : '';
  const needsImport = blocks.some((block) => block.includes('ColumnType<'));
  return { imports: needsImport ? [`import type { ColumnType${others} } from 'kysely';`] : [], blocks };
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
    default:
      return 'string';
  }
}

function arrayType(type: FieldType, item: string): string {
  const { kind } = behaviourOf(type);
  const written = kind === 'json' ? 'string' : item;
  // The driver knows only the array types that are built in, and leaves others as text such as {a,b}.
  const isParsed = type.kind === 'native' ? isBuiltIn(readSqlType(type.name)) : kind !== 'enum';
  if (isParsed && written === item) return `${item}[]`;
  return `ColumnType<${isParsed ? `${item}[]` : 'string'}, ${written}[], ${written}[]>`;
}
