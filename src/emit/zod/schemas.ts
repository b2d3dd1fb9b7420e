import type { Enum, Field, Schema, Table } from '../../schema/model';
import { itemsOf } from '../../schema/types/traits';
import { show } from '../../syntax/problem';
import { INDENT, joinBlocks } from '../blocks';
import type { Report } from '../target';
import { checkExportedNames, checkProperties } from '../typescript/check';
import { isOptionalOnInsert, isWritable } from '../typescript/interfaces';
import { asIdentifier, pascalCase, propertyName } from '../typescript/names';
import { docComment, quoteProperty, quoteString } from '../typescript/quote';
import { FieldWriter } from './field';
import { declareHelpers } from './helpers';

export const schemaName = (name: string): string => asIdentifier(`${pascalCase(name)}Schema`);
export const insertSchemaName = (name: string): string => `New${pascalCase(name)}Schema`;

export function checkZod(schema: Schema, report: Report): void {
  checkProperties(schema, report);
  checkExportedNames(schema, report, (type) =>
    'values' in type ? [schemaName(type.name)] : [schemaName(type.name), insertSchemaName(type.name)],
  );
  for (const table of schema.tables) checkRules(table, ({ name }) => propertyName(name), report);
}

/** Says which rules of a single row only the database knows. */
export function checkRules(table: Table, propertyOf: (field: Field) => string, report: Report): void {
  const hint = 'Add a .refine() of your own.';
  const checks = table.constraints
    ? table.constraints.filter(({ kind }) => kind === 'check').map((constraint) => ({ table, constraint }))
    : table.checks.slice(0, 1).map(() => ({ owner: table, annotation: 'check' }));
  for (const check of checks)
    report.warning('unsupported', check, 'Zod cannot run SQL, so only the database enforces check@.', hint);
  for (const field of table.fields) {
    const { type } = itemsOf(field);
    if (type.kind === 'native' && type.base && isWritable(field))
      report.warning(
        'unsupported',
        field,
        `Zod knows the base type of ${show(type.name)}, but not the domain's rules or default.`,
        hint,
      );
    if (propertyOf(field) === '__proto__')
      report.error('unsupported', field, 'Zod cannot have a property named __proto__.', 'Rename the field.');
  }
}

/** For each table, schemas of the two shapes that strict TypeScript gives it. */
export function emitZod({ enums, tables }: Schema): string {
  const writer = new FieldWriter(schemaName);
  const tableSchemas = tables.flatMap((table) => [rowSchema(table, writer), insertSchema(table)]);
  return joinBlocks([
    enums.length + tables.length > 0 ? "import { z } from 'zod';" : 'export {};',
    ...declareHelpers(writer.helpers),
    ...enums.map(enumSchema),
    ...tableSchemas,
  ]);
}

export function enumSchema({ name, values, description }: Enum): string {
  return `${docComment(description)}export const ${schemaName(name)} = z.enum([${values.map(quoteString).join(', ')}]);`;
}

/** A call that omits some keys or makes them optional; nothing if there are none. */
export function maskOf(method: 'omit' | 'partial', keys: readonly string[]): string {
  return keys.length > 0 ? `.${method}({ ${keys.map((key) => `${key}: true`).join(', ')} })` : '';
}

const keyOf = (field: Field): string => quoteProperty(propertyName(field.name));

function rowSchema({ name, fields, description }: Table, writer: FieldWriter): string {
  const members = fields.map(
    (field) => `${docComment(field.description, INDENT)}${INDENT}${keyOf(field)}: ${writer.write(field)},\n`,
  );
  return `${docComment(description)}export const ${schemaName(name)} = z.object({\n${members.join('')}});`;
}

function insertSchema({ name, fields }: Table): string {
  const omitted = fields.filter((field) => !isWritable(field)).map(keyOf);
  const optional = fields.filter((field) => isWritable(field) && isOptionalOnInsert(field)).map(keyOf);
  return `export const ${insertSchemaName(name)} = ${schemaName(name)}${maskOf('omit', omitted)}${maskOf('partial', optional)};`;
}
