import { textOf } from '../annotations/arguments';
import { attempt, ClauseError, type Word } from '../clauses/cursor';
import { readIndex } from '../clauses/index-clause';
import { sourceOf } from '../clauses/source';
import { sqlNameOf } from '../sql-names';
import { knownAnnotation, type FieldSymbol, type Scope, type TableSymbol } from '../symbols';

// References take their names and types from a key, so they need it long before `primaryKey@` is checked with the other
// constraints. Nothing here reports a mistake.

export function readStatedKey(table: TableSymbol): void {
  const value = knownAnnotation(table, 'primaryKey')?.declaration.value;
  if (!value) return;
  const clause = attempt(
    readIndex,
    sourceOf(
      value,
      table.fields.some(({ name }) => name === value.quoted && name),
    ),
  );
  table.statedKey = clause instanceof ClauseError ? [] : clause.items.flatMap(({ field }) => field ?? []);
}

/** Needs the fields' names. */
export function keyFieldsOf(scope: Scope, table: TableSymbol): FieldSymbol[] {
  const { statedKey, fields, keyLength } = table;
  if (!statedKey) return fields.slice(0, keyLength);
  const key = statedKey.map((word) => keyFieldCalled(scope, table, word));
  return key.every((field) => field !== undefined) ? key : [];
}

export function keyFieldCalled(scope: Scope, { fields }: TableSymbol, word: Word): FieldSymbol | undefined {
  const hasSqlName = (field: FieldSymbol): boolean => {
    const stated = knownAnnotation(field, 'sqlName');
    const sqlName = stated ? textOf(stated) : field.name && sqlNameOf(scope, field.name);
    return sqlName === word.sql || sqlName === word.text;
  };
  return fields.find(({ name }) => name === word.text) ?? fields.find(hasSqlName);
}
