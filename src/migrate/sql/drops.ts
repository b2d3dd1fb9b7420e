import { quoteRelation } from '../../emit/postgres/quote';
import { quoteName } from '../../sql/quote';
import type { Part } from '../changes/parts';
import type { Changes, TableChange } from '../changes/schema';
import { alterTable, listStatement } from './alter-table';

/**
 * Clears the way, under the old names. Nothing cascades: a view or a foreign key that was made by hand
 * stops the migration, and is not swept away.
 */
export function dropAll({ tables, droppedTables }: Changes): string[] {
  const names = droppedTables.map(({ table }) => quoteRelation(table.sqlName));
  return [
    ...tables.flatMap(({ old, parts }) => alterTable(old, dropConstraints(parts.dropped, ['foreign key']))),
    // In one statement, tables may refer to each other.
    ...(names.length > 0 ? [listStatement('DROP TABLE', names)] : []),
    ...tables.flatMap(dropFromTable),
  ];
}

function dropConstraints(parts: readonly Part[], kinds: readonly Part['kind'][]): string[] {
  return parts.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => `DROP CONSTRAINT ${quoteName(name)}`);
}

function dropFromTable({ old, parts, droppedFields, keepsSequence }: TableChange): string[] {
  const [key] = old.table.fields;
  const actions = [
    ...dropConstraints(parts.dropped, ['unique', 'check']),
    ...droppedFields.map(({ sqlName }) => `DROP COLUMN ${quoteName(sqlName)}`),
  ];
  const statements = parts.dropped
    .filter(({ kind }) => kind === 'index')
    .map(({ name }) => `DROP INDEX ${quoteRelation(name)};`);
  if (old.sequence && !keepsSequence && key && !droppedFields.includes(key)) {
    actions.push(`ALTER COLUMN ${quoteName(key.sqlName)} DROP DEFAULT`);
    statements.push(`DROP SEQUENCE ${quoteRelation(old.sequence.name)};`);
  }
  return [...alterTable(old, actions), ...statements];
}
