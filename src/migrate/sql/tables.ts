import { commentOn, nextValue, POSTGRES } from '../../emit/postgres/dialect';
import { quoteRelation } from '../../emit/postgres/quote';
import { quoteName } from '../../sql/quote';
import { addConstraint, columnDefinition, createIndex, defaultExpression } from '../../emit/sql/tables';
import type { Field } from '../../schema/model';
import type { ColumnChange } from '../changes/columns';
import type { TableChange } from '../changes/schema';
import { alterTable } from './alter-table';
import { convertColumns, losesDefault } from './conversions';
import { sequenceStatements } from './sequences';

/** Completes a table whose drops and renames are done, all but its foreign keys. */
export function alterExistingTable(change: TableChange): string[] {
  const { new: plan, columns, addedFields, parts } = change;
  const name = quoteRelation(plan.table.sqlName);
  const sequence = sequenceStatements(change);
  const filled = columns.filter(({ fillsNulls }) => fillsNulls).map((column) => quoteName(column.new.sqlName));
  return [
    ...convertColumns(change),
    ...sequence.before,
    ...alterTable(plan, [
      ...addedFields.map((field) => `ADD COLUMN ${columnDefinition(field, plan, POSTGRES, false)}`),
      ...columns.flatMap((column) => columnActions(column, change)),
    ]),
    ...sequence.after,
    ...filled.map((column) => `UPDATE ${name} SET ${column} = DEFAULT WHERE ${column} IS NULL;`),
    ...alterTable(
      plan,
      filled.map((column) => `ALTER COLUMN ${column} SET NOT NULL`),
    ),
    ...parts.added
      .filter(({ kind }) => kind !== 'foreign key')
      .map((part) => (part.kind === 'index' ? createIndex(plan, part, POSTGRES) : addConstraint(plan, part, POSTGRES))),
    ...comments(change),
  ];
}

function columnActions(column: ColumnChange, { new: { sequence }, keepsSequence }: TableChange): string[] {
  const actions: string[] = [];
  const expression = defaultExpression(column.new, POSTGRES);
  if (column.new.generated && sequence && !keepsSequence) actions.push(`SET DEFAULT ${nextValue(sequence.name)}`);
  else if (column.changesDefault && expression !== undefined) actions.push(`SET DEFAULT ${expression}`);
  else if (column.changesDefault && !losesDefault(column)) actions.push('DROP DEFAULT');
  if (column.old.required && !column.new.required && !column.conversion) actions.push('DROP NOT NULL');
  if (!column.old.required && column.new.required && !column.fillsNulls) actions.push('SET NOT NULL');
  return actions.map((action) => `ALTER COLUMN ${quoteName(column.new.sqlName)} ${action}`);
}

function comments({ old, new: { table }, columns, addedFields }: TableChange): string[] {
  const name = quoteRelation(table.sqlName);
  const described: Field[] = [
    ...columns.filter((column) => column.old.description !== column.new.description).map((column) => column.new),
    ...addedFields.filter(({ description }) => description !== undefined),
  ];
  return [
    ...(old.table.description === table.description ? [] : [commentOn(`TABLE ${name}`, table.description)]),
    ...described.map(({ sqlName, description }) => commentOn(`COLUMN ${name}.${quoteName(sqlName)}`, description)),
  ];
}
