import { describeType } from '../../schema/inspect';
import type { Field, Schema, Table } from '../../schema/model';
import { behaviourOf } from '../../schema/types/sql-type';
import { itemsOf } from '../../schema/types/traits';
import { show } from '../../syntax/problem';
import { INDENT, joinBlocks } from '../blocks';
import type { Report } from '../target';
import { checkExportedNames } from '../typescript/check';
import { isFilled, isOptionalOnInsert, isWritable } from '../typescript/interfaces';
import { checkKysely, kyselyDeclarations, type ColumnTypes } from '../typescript/kysely';
import { asIdentifier, pascalCase } from '../typescript/names';
import { docComment, quoteProperty } from '../typescript/quote';
import { FieldWriter } from '../zod/field';
import { declareHelpers } from '../zod/helpers';
import { checkRules, enumSchema, insertSchemaName, maskOf, schemaName } from '../zod/schemas';
import { ColumnWriter } from './columns';
import { isParsedArray, parsedTypeOf, withoutDomains } from './driver';

const updateSchemaName = (name: string): string => asIdentifier(`${pascalCase(name)}UpdateSchema`);
const keyOf = ({ sqlName }: Field): string => quoteProperty(sqlName);

export function checkKyselyZod(schema: Schema, report: Report): void {
  checkKysely(schema, report);
  checkExportedNames(schema, report, (type) =>
    ('values' in type ? [schemaName] : [schemaName, insertSchemaName, updateSchemaName]).map((nameOf) =>
      nameOf(type.name),
    ),
  );
  for (const table of schema.tables) {
    checkRules(table, ({ sqlName }) => sqlName, report);
    for (const field of table.fields) {
      const type = behaviourOf(withoutDomains(field).type);
      if (type.kind !== 'native' || !isWritable(field)) continue;
      const message = `Zod accepts any text for ${show(field.name)}, so only the database checks that it is of the type ${describeType(type)}.`;
      report.warning('unsupported', field, message, 'Add a .refine() of your own.');
    }
  }
}

/** The types that the `kysely` target leaves `unknown`. */
const NATIVE_COLUMNS: ColumnTypes = {
  shapeOf: withoutDomains,
  reserved: ['z'],
  nativeType({ type, array }) {
    const parsed = parsedTypeOf(behaviourOf(type));
    const read = !array ? (parsed ?? 'string') : isParsedArray(type) ? `${parsed ?? 'string'}[]` : 'string';
    const written = array ? 'string[]' : 'string';
    return read === written ? read : `ColumnType<${read}, ${written}, ${written}>`;
  },
};

/** Kysely's `Database`, and for each table the schemas of a row, an insert and an update in the same names and types. */
export function emitKyselyZod(schema: Schema): string {
  const fields = new FieldWriter(schemaName);
  const columns = new ColumnWriter(fields);
  const schemas = schema.tables.flatMap((table) => [
    rowSchema(table, columns),
    ...writeSchemas(table, columns, fields),
  ]);
  const { imports, blocks } = kyselyDeclarations(schema, NATIVE_COLUMNS);
  const usesZod = schema.enums.length + schemas.length > 0;
  return joinBlocks([
    [...imports, ...(usesZod ? ["import { z } from 'zod';"] : [])].join('\n'),
    ...blocks,
    ...declareHelpers(fields.helpers),
    ...schema.enums.map(enumSchema),
    ...schemas,
  ]);
}

function objectOf(fields: readonly Field[], schemaOf: (field: Field) => string): string {
  const members = fields.map(
    (field) => `${docComment(field.description, INDENT)}${INDENT}${keyOf(field)}: ${schemaOf(field)},\n`,
  );
  return `z.object({\n${members.join('')}})`;
}

function rowSchema({ name, fields, description }: Table, columns: ColumnWriter): string {
  return `${docComment(description)}export const ${schemaName(name)} = ${objectOf(fields, (field) => columns.read(field))};`;
}

/** Kysely writes no valid SQL for an insert or an update without a column. */
function writeSchemas({ name, fields: all }: Table, columns: ColumnWriter, writer: FieldWriter): string[] {
  const fields = all.filter(isWritable);
  const values = asIdentifier(`${pascalCase(name)}Columns`);
  const notEmpty = `.refine(${writer.use('hasValues')}, 'Give at least one value')`;
  let insert = values + maskOf('partial', fields.filter(isOptionalOnInsert).map(keyOf));
  if (fields.every(isOptionalOnInsert)) {
    const nullable = fields.find((field) => !isFilled(field) && !hasDomain(field));
    insert += nullable ? `.extend({ ${keyOf(nullable)}: ${columns.written(nullable)}.default(null) })` : notEmpty;
  }
  return [
    `const ${values} = ${objectOf(fields, (field) => columns.written(field))};`,
    `export const ${insertSchemaName(name)} = ${insert};`,
    `export const ${updateSchemaName(name)} = ${values}.partial()${notEmpty};`,
  ];
}

/** A domain may have a default. */
function hasDomain(field: Field): boolean {
  const { type } = itemsOf(field);
  return type.kind === 'native' && type.base !== undefined;
}
