import { isBroken } from '../../syntax/declarations';
import { sqlSeenByTables } from '../sql-lines/provided';
import { isComputed, knownAnnotation, type FieldSymbol, type Scope, type TableSymbol } from '../symbols';
import { isSheet, type Batch } from './batches';
import { isNumberedInRecords } from './generated-keys';

// The inputs of the work on records, as texts that `reuse.ts` compares before and after an edit.

/** All that filling may read of a table. */
export function tableSignature(scope: Scope, table: TableSymbol): string {
  return JSON.stringify([
    scope.schema.version,
    table.fields.map(fieldSignature),
    table.recordFields.map(({ index }) => index),
    knownAnnotation(table, 'columns') !== undefined,
    table.lostColumns,
    table.firstBrokenField,
  ]);
}

function fieldSignature(field: FieldSymbol): unknown[] {
  return [
    field.name,
    field.model,
    field.node.array,
    field.enum && [field.enum.model.values, isBroken(field.enum.declaration)],
    field.hasQuotedType,
    field.lostDefault,
    field.domain,
    field.matcher !== undefined,
    field.target !== undefined,
    field.foreignParts !== undefined,
    isComputed(field),
    isNumberedInRecords(field),
  ];
}

export function headerSignature(batch: Batch): string {
  if (!isSheet(batch)) return '';
  const columns = batch.columns.map((column) => column && [column.field.index, column.by && fieldSignature(column.by)]);
  return JSON.stringify([batch.delimiter, batch.header.start, columns]);
}

/** What the checks within a table read of it, besides its signature. */
export function rulesOf({ model }: TableSymbol): string {
  return JSON.stringify([model.key, model.uniques, model.constraints]);
}

/** What those checks read of the rest of the schema. */
export function sharedRules(scope: Scope): string {
  const enums = scope.enums.map(({ model }) => model);
  return JSON.stringify([sqlSeenByTables(scope), enums, [...scope.schema.extensions.keys()]]);
}
