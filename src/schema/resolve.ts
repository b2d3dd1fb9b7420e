import type { SyntaxDocument } from '../syntax/document';
import { error, type Problem } from '../syntax/problem';
import { firstTypeScriptLine } from '../syntax/typescript-file';
import { applyCommon } from './annotations/apply-common';
import { applyFieldAnnotations } from './annotations/apply-field';
import { applyTableAnnotations } from './annotations/apply-table';
import { attachAnnotations, attachSchemaAnnotations } from './annotations/attach';
import { warnOfControlCharacters } from './control-characters';
import { declare } from './declare';
import { applyDisplayFormats } from './display';
import { applyDefault } from './fields/defaults';
import { expandFields } from './fields/expand';
import { applyKey } from './fields/keys';
import { nameFields } from './fields/names';
import { linkReferences } from './fields/references';
import { typeFields } from './fields/types';
import type { Cell, Field, Schema, Table } from './model';
import { checkRecords } from './records';
import { nameColumns, nameTypes } from './sql-names';
import type { RecordSymbol, Scope, TableSymbol } from './symbols';

export interface Analysis {
  /** After errors, it lacks the tables and records that they spoil, and references may then lead nowhere. */
  readonly schema: Schema;
  /** The symbols, with the problems in the order in which they were found. */
  readonly scope: Scope;
}

export function resolve(document: SyntaxDocument): Analysis {
  const refusal = document.refusal ?? typeScriptRefusal(document);
  const scope = declare(document.text, refusal ? [] : document.declarations);
  if (refusal) scope.problems.push(refusal);
  else warnOfControlCharacters(scope);
  const owners = scope.tables.concat(scope.allGroups);

  attachSchemaAnnotations(scope);
  nameTypes(scope);
  expandFields(scope);
  nameFields(scope, owners);
  attachAnnotations(scope);
  typeFields(scope, owners);
  nameColumns(scope);
  for (const symbol of scope.enums) applyCommon(scope, symbol, symbol.model);
  for (const table of scope.tables) {
    applyKey(scope, table);
    for (const field of table.fields) applyFieldAnnotations(scope, field);
    applyTableAnnotations(scope, table);
    const [key] = table.fields;
    if (key?.model && table.keyLength === 1) key.model.unique = false;
  }
  linkReferences(scope);
  for (const owner of owners) for (const field of owner.fields) applyDefault(scope, field);
  applyDisplayFormats(scope);
  checkRecords(scope);
  return { schema: schemaOf(scope), scope };
}

function typeScriptRefusal({ text, declarations }: SyntaxDocument): Problem | undefined {
  const statement = firstTypeScriptLine(text, declarations);
  return (
    statement &&
    error('typescript-file', statement, 'This is a TypeScript module, not a CTS schema.', {
      hint: 'TypeScript uses the extension .cts too. Compile this file with tsc.',
    })
  );
}

function schemaOf(scope: Scope): Schema {
  const { naming, annotations = [] } = scope.schema;
  const isFirst = (symbol: { readonly model: { readonly name: string } }): boolean =>
    scope.types.get(symbol.model.name) === symbol;
  return {
    enums: scope.enums.filter(isFirst).map(({ model }) => model),
    tables: scope.tables.filter(isFirst).flatMap(completeTable),
    ...(naming && { naming }),
    annotations: annotations.map(({ model }) => model),
  };
}

function completeTable(table: TableSymbol): Table | [] {
  const fields: Field[] = [];
  for (const field of table.fieldsByName.values()) if (field.model) fields.push(field.model);
  if (table.doubtFrom !== undefined || fields.length < table.fields.length) return [];
  table.model.fields = fields;
  table.model.records = table.records.filter(isComplete).map(({ cells }) => cells);
  return table.model;
}

export function isComplete(record: RecordSymbol): record is RecordSymbol & { readonly cells: Cell[] } {
  return !record.cells.includes(undefined);
}
