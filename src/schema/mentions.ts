import type { Word } from './clauses/cursor';
import { findField } from './lookup';
import type { FieldSymbol, Scope, TableSymbol, TypeSymbol } from './symbols';

/** The field of this name in CTS, or else in SQL. */
export function fieldCalled(table: TableSymbol, word: Word): FieldSymbol | undefined {
  const withSqlName = (name: string): FieldSymbol | undefined =>
    table.fields.find(({ model }) => model?.sqlName === name);
  return table.fieldsByName.get(word.text) ?? withSqlName(word.sql) ?? withSqlName(word.text);
}

/** Finds a field by either name and notes the place, or says that there is none. */
export function findFieldCalled(scope: Scope, table: TableSymbol, word: Word): FieldSymbol | undefined {
  const field = fieldCalled(table, word) ?? findField(scope, table, word);
  if (field) mention(scope, word, field);
  return field;
}

export function mention(scope: Scope, { start, end, text }: Word, symbol: FieldSymbol | TypeSymbol): void {
  const name = symbol.kind === 'field' ? symbol.name : symbol.model.name;
  scope.mentions.push({ span: { start, end }, symbol, ...(text !== name && { isSqlName: true }) });
}
