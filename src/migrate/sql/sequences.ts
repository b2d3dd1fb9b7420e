import { quoteRelation, quoteRelationAsText } from '../../emit/postgres/quote';
import { quoteName } from '../../sql/quote';
import { postgresType } from '../../catalog/postgres/types';
import type { TableChange } from '../changes/schema';

/** What a generated key needs before and after its column is added or gets its default. */
export function sequenceStatements(change: TableChange): { before: string[]; after: string[] } {
  const { table, sequence } = change.new;
  const [key] = table.fields;
  if (!sequence || !key) return { before: [], after: [] };
  const name = quoteRelation(sequence.name);
  const existing = change.columns.find((column) => column.new === key);
  if (change.keepsSequence)
    return { before: existing?.conversion ? [`ALTER SEQUENCE ${name} AS ${postgresType(key)};`] : [], after: [] };
  // A new serial column brings its own sequence, and numbers the rows.
  if (!existing && !sequence.explicit) return { before: [], after: [] };
  const [tableName, column] = [quoteRelation(table.sqlName), quoteName(key.sqlName)];
  const after = [`ALTER SEQUENCE ${name} OWNED BY ${tableName}.${column};`];
  if (existing)
    after.push(
      `SELECT setval(${quoteRelationAsText(sequence.name)}, max(${column})) FROM ${tableName} HAVING max(${column}) > 0;`,
    );
  return { before: [`CREATE SEQUENCE ${name} AS ${postgresType(key)};`], after };
}
