import { spellSqlType, readSqlType } from '../../schema/types/sql-type';
import type { Database } from './database-state';
import { changeSql } from './objects/create';
import { isIndex, type TableState } from './state';
import { editedExpression, parseExpression } from './text/expressions';
import { edited, parseStatement, type Edit, type Parsed } from './text/tokens';

// Types, expressions and objects are SQL text, so a rename must reach into all of them.

export type Editor = (parsed: Parsed) => Edit[];

/** A quick test that saves parsing most texts. */
export function mayName(sql: string, name: string): boolean {
  return sql.toLowerCase().includes(name.toLowerCase().replace(/["'\\\p{Cc}][^]*/u, ''));
}

/** `word` is in each text that may change. */
export function editExpression<Sql extends string | undefined>(sql: Sql, word: string, editor: Editor): Sql {
  const parsed = sql !== undefined && mayName(sql, word) ? parseExpression(sql) : undefined;
  return parsed ? (editedExpression(parsed, editor(parsed)) as Sql) : sql;
}

export function editTable(table: TableState, word: string, editor: Editor): void {
  const edit = <Sql extends string | undefined>(sql: Sql): Sql => editExpression(sql, word, editor);
  for (const column of table.columns) {
    column.default = edit(column.default);
    column.computed &&= { ...column.computed, expression: edit(column.computed.expression) };
  }
  for (const part of table.parts) {
    if (part.kind === 'check') part.expression = edit(part.expression);
    if (!isIndex(part)) continue;
    part.elements = part.elements.map((element) => ({ ...element, expression: edit(element.expression) }));
    part.where = edit(part.where);
  }
  const head = 'CREATE TABLE "partitioned table" () PARTITION BY ';
  const parsed = table.partitionBy === undefined ? undefined : parseStatement(head + table.partitionBy);
  if (parsed) table.partitionBy = edited(parsed.statement, editor(parsed)).slice(head.length);
}

function editObjects(database: Database, word: string, editor: Editor): void {
  for (const object of database.objects) {
    const parsed = mayName(object.sql, word) ? parseStatement(object.sql) : undefined;
    const edits = parsed ? editor(parsed) : [];
    if (parsed && edits.length > 0) changeSql(database, object, edited(parsed.statement, edits));
  }
}

export function editAll(database: Database, word: string, editor: Editor): void {
  const editType = (type: string): string =>
    mayName(type, word)
      ? spellSqlType(readSqlType(editExpression(`NULL::${type}`, word, editor).slice('NULL::'.length)))
      : type;
  for (const member of database.members) {
    if (member.kind === 'table') {
      editTable(member, word, editor);
      for (const column of member.columns) column.type = editType(column.type);
      const rowType = member.settings.get('of');
      if (rowType) member.settings.set('of', { ...rowType, set: `OF ${editType(rowType.set.slice('OF '.length))}` });
    } else if (member.kind === 'composite') {
      for (const attribute of member.attributes) attribute.type = editType(attribute.type);
    } else if (member.kind === 'domain') {
      member.type = editType(member.type);
      member.default = editExpression(member.default, word, editor);
      for (const check of member.checks) check.expression = editExpression(check.expression, word, editor);
    }
  }
  editObjects(database, word, editor);
}
