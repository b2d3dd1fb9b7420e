import { isCatalogType } from '../../schema/types/table';
import { quoteEnum } from '../../emit/postgres/quote';
import { quoteName, quoteText } from '../../sql/quote';
import { show } from '../../syntax/problem';
import { baseOf, columnsIn, type Expression, type Mention, type SqlType } from '../database';
import { spellSqlType } from '../sql/type-names';
import { renamedValuesOf } from './cells';
import type { TableDraft, Translation } from './draft';
import { nativeType } from './types';

/** An expression with the names that the result has, or why it would not run there. */
export function rawSql(
  translation: Translation,
  table: TableDraft,
  expression: Expression,
): string | { readonly obstacle: string } {
  if (expression.obstacle !== undefined) return { obstacle: expression.obstacle };
  const renamed = new Map(
    columnsIn(expression).flatMap((column) =>
      [...(renamedValuesOf(column) ?? [])].map(([former, value]) => [quoteText(former), quoteText(value)] as const),
    ),
  );
  let sql = '';
  for (const part of expression.parts) {
    if (typeof part === 'string') {
      sql += renamed.get(part) ?? part;
      continue;
    }
    const spelled = spellMention(translation, table, part);
    if (spelled === undefined) return { obstacle: `it needs ${show(part.name)} as the dump has it` };
    sql += spelled;
  }
  for (const name of expression.foreignCalls) {
    const message = `The function ${show(name)} must exist before the compiled script runs.`;
    translation.notes.addOnce({ code: 'prerequisite', span: expression.span, message });
  }
  return sql;
}

function spellMention(translation: Translation, table: TableDraft, mention: Mention): string | undefined {
  const { written, name } = mention;
  if ('column' in mention) {
    const field = mention.column && table.fields.get(mention.column);
    if (!field || field.isRetyped) return undefined;
    return field.model.sqlName === name ? written : quoteName(field.model.sqlName);
  }
  const type: SqlType = baseOf({ name, modifiers: [], array: false, declared: mention.type });
  if (type.declared?.kind !== 'enum') return nativeType(translation, type) && spellSqlType(type);
  const sqlName = translation.enums.get(type.declared)?.sqlName;
  if (sqlName === undefined) return undefined;
  return (sqlName === name && !isCatalogType(name) ? written : quoteEnum(sqlName)) + (type.array ? '[]' : '');
}
