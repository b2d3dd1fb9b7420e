import type { Field, Schema, Table } from '../../schema/model';
import { INDENT, joinBlocks } from '../blocks';
import type { Report } from '../target';
import { checkExportedNames, checkProperties } from '../typescript/check';
import { isOptionalOnInsert } from '../typescript/interfaces';
import { asIdentifier, pascalCase, propertyName } from '../typescript/names';
import { docComment, quoteProperty, quoteString } from '../typescript/quote';
import { FieldWriter } from './field';
import { declareHelpers } from './helpers';

const schemaName = (name: string): string => asIdentifier(`${pascalCase(name)}Schema`);
const insertSchemaName = (name: string): string => `New${pascalCase(name)}Schema`;

export function checkZod(schema: Schema, report: Report): void {
  checkProperties(schema, report);
  checkExportedNames(schema, report, (type) =>
    'values' in type ? [schemaName(type.name)] : [schemaName(type.name), insertSchemaName(type.name)],
  );
  for (const table of schema.tables) {
    if (table.checks.length > 0)
      report.warning(
        'unsupported',
        { owner: table, annotation: 'check' },
        'Zod cannot run SQL, so only the database enforces check@.',
        'Add a .refine() of your own.',
      );
    const field = table.fields.find(({ name }) => propertyName(name) === '__proto__');
    if (field) report.error('unsupported', field, 'Zod cannot have a property named __proto__.', 'Rename the field.');
  }
}

/** For each table, schemas of the two shapes that strict TypeScript gives it. */
export function emitZod({ enums, tables }: Schema): string {
  const writer = new FieldWriter(schemaName);
  const tableSchemas = tables.flatMap((table) => [rowSchema(table, writer), insertSchema(table)]);
  return joinBlocks([
    enums.length + tables.length > 0 ? "import { z } from 'zod';" : 'export {};',
    ...declareHelpers(writer.helpers),
    ...enums.map(
      ({ name, values, description }) =>
        `${docComment(description)}export const ${schemaName(name)} = z.enum([${values.map(quoteString).join(', ')}]);`,
    ),
    ...tableSchemas,
  ]);
}

const keyOf = (field: Field): string => quoteProperty(propertyName(field.name));

function rowSchema({ name, fields, description }: Table, writer: FieldWriter): string {
  const members = fields.map(
    (field) => `${docComment(field.description, INDENT)}${INDENT}${keyOf(field)}: ${writer.write(field)},\n`,
  );
  return `${docComment(description)}export const ${schemaName(name)} = z.object({\n${members.join('')}});`;
}

function insertSchema({ name, fields }: Table): string {
  const optional = fields.filter(isOptionalOnInsert).map((field) => `${keyOf(field)}: true`);
  return `export const ${insertSchemaName(name)} = ${schemaName(name)}${optional.length > 0 ? `.partial({ ${optional.join(', ')} })` : ''};`;
}
