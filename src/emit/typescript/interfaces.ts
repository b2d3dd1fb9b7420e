import { isNumeric } from '../../schema/inspect';
import type { Enum, Field, FieldType, Schema, Table } from '../../schema/model';
import { isCounted, shapeOf } from '../../schema/types/traits';
import { INDENT, joinBlocks } from '../blocks';
import { GLOBAL_TYPE_NAMES } from './globals.generated';
import { enumTypeName, NameSpace, pascalCase, propertyName, RESERVED_TYPE_NAMES } from './names';
import { docComment, quoteProperty, unionOf } from './quote';

/** The manual's form: a script of global types, so their names must keep clear of the default libraries'. */
export function emitTypeScript({ enums, tables }: Schema): string {
  const names = new NameSpace([...RESERVED_TYPE_NAMES, ...GLOBAL_TYPE_NAMES.split(/\s+/)]);
  const member = (field: Field): string => {
    const { type, array } = shapeOf(field);
    return `${quoteProperty(propertyName(field.name))}: ${itemType(type)}${array ? '[]' : ''}`;
  };
  const interfaces = tables.map((table) =>
    declareInterface(`interface ${names.claim(`I${pascalCase(table.name)}`)}`, table, member),
  );
  return joinBlocks([
    ...enums.map((enumeration) => declareUnion(`type ${names.claim(enumTypeName(enumeration.name))}`, enumeration)),
    ...interfaces,
  ]);
}

export function emitStrictTypeScript({ enums, tables }: Schema): string {
  const { declarations, enumTypes } = exportEnums(enums, new NameSpace(RESERVED_TYPE_NAMES));
  const member = (field: Field, optional: boolean): string => {
    const { type, array } = shapeOf(field);
    const item = (type.kind === 'enum' ? enumTypes.get(type.name) : undefined) ?? itemType(type);
    return `${quoteProperty(propertyName(field.name))}${optional ? '?' : ''}: ${item}${array ? '[]' : ''}${field.required ? '' : ' | null'}`;
  };
  return (
    joinBlocks([
      ...declarations,
      ...tables.flatMap((table) => [
        declareInterface(`export interface I${pascalCase(table.name)}`, table, (field) => member(field, false)),
        declareInterface(
          `export interface INew${pascalCase(table.name)}`,
          { ...table, fields: table.fields.filter(isWritable) },
          (field) => member(field, isOptionalOnInsert(field)),
        ),
      ]),
    ]) || 'export {};\n'
  );
}

/** Whether an insert or an update can give the field a value. */
export function isWritable({ computed, identity }: Field): boolean {
  return !computed && identity?.generated !== 'always';
}

export function isOptionalOnInsert(field: Field): boolean {
  return isFilled(field) || !field.required;
}

/** Whether the database has a value for the field when an insert leaves it out. */
export function isFilled(field: Field): boolean {
  return field.generated || field.default !== undefined || isCounted(field);
}

/** Declares each enum, and gives its type's name by its own. */
export function exportEnums(
  enums: readonly Enum[],
  names: NameSpace,
): { declarations: string[]; enumTypes: Map<string, string> } {
  const enumTypes = new Map(enums.map(({ name }) => [name, names.claim(enumTypeName(name))]));
  return {
    declarations: enums.map((enumeration) =>
      declareUnion(`export type ${enumTypes.get(enumeration.name)}`, enumeration),
    ),
    enumTypes,
  };
}

function declareUnion(head: string, { values, description }: Enum): string {
  return `${docComment(description)}${head} = ${unionOf(values)};`;
}

export function declareInterface(
  head: string,
  { fields, description }: Table,
  member: (field: Field) => string,
): string {
  return `${docComment(description)}${head} {\n${fields.map((field) => `${docComment(field.description, INDENT)}${INDENT}${member(field)};\n`).join('')}}`;
}

function itemType(type: FieldType): string {
  if (isNumeric(type)) return 'number';
  if (type.kind === 'boolean') return 'boolean';
  if (type.kind === 'binary') return 'Uint8Array';
  return type.kind === 'json' ? 'unknown' : 'string';
}
