import { knownAnnotation, tableNamed } from '../../schema/symbols';
import { isVersion2 } from '../../schema/version';
import type { Fix } from '../../syntax/problem';
import { spellName } from '../../syntax/quoting';
import type { OpenSchema } from '../open-schema';

/** On a table with records, or on one of them: names the fields that they fill, so that a new field shifts no value. */
export function addColumns(schema: OpenSchema, offset: number): Fix[] {
  const { scope, text } = schema;
  const here = schema.declarationAt(offset);
  const table = here?.kind === 'table' || here?.kind === 'record' ? tableNamed(scope, here.name) : undefined;
  if (!table || !isVersion2(scope) || knownAnnotation(table, 'columns') || table.model.fields.length === 0) return [];
  const first = table.records.find(({ fields }) => fields === table.recordFields);
  if (!first || table.recordFields.length === 0) return [];
  const { end } = schema.linesOf(table.declaration);
  const names = table.recordFields.map(({ name }) => spellName(name ?? ''));
  const name = spellName(table.model.name);
  const lineEnd = /\r\n|\r|\n/.exec(schema.fileAt(end).text)?.[0] ?? '\n';
  const indent = text.slice(schema.linesOf(table.declaration).start, table.declaration.start);
  const line = `${lineEnd}${indent}${name}.columns@ ${names.join(', ')}`;
  return [{ title: `Add columns@ to ${name}`, span: { start: end, end }, text: line }];
}
