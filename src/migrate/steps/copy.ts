import { nextValue } from '../../catalog/ddl/sequences';
import type { Table } from '../../catalog/model';
import type { QualifiedName } from '../../sql/names';
import { quoteName, quoteQualified } from '../../sql/quote';
import type { ColumnChange, TableChange } from '../changes/model';
import { relationKey } from '../changes/types';
import { hazardsOfConversion } from '../review/conversions';
import { lossOfColumn } from '../review/losses';
import { riskOfNewColumn, riskOfNotNull, riskOfPart, riskOfPartitions } from '../review/risks';
import { shapeKey } from './carry';
import type { Context } from './context';
import { withHelpers } from './conversions';
import { continueSequence } from './sequences';
import { address, alterTable, lock, step, support, work, type Draft, type Task } from './task';

// Postgres cannot change how a table is partitioned. Its rows wait in a temporary table while it is recreated.

export const rowsKey = (table: QualifiedName): string => `rows ${relationKey(table)}`;

function temporaryTable(change: TableChange, context: Context): string {
  return `pg_temp.${quoteName(context.temporaryName(change, change.old.name))}`;
}

export function saveRows(change: TableChange, context: Context): Draft[] {
  if (!change.isCopied) return [];
  const { old, columns } = change;
  const list = columns.kept.map((column) => `${quoteName(column.old.name)} AS ${quoteName(column.new.name)}`);
  const source = `${old.partitionBy === undefined ? 'ONLY ' : ''}${quoteQualified(old)}`;
  const sql = `CREATE TABLE ${temporaryTable(change, context)} AS SELECT ${list.join(', ')} FROM ${source};`;
  const losses = columns.dropped.flatMap((column) => lossOfColumn(change, column, context.changes));
  // This also takes the lock, so that no row is written after the copy.
  const showAllRows = alterTable(old, [{ sql: 'NO FORCE ROW LEVEL SECURITY', part: old }]);
  return [
    ...showAllRows,
    step('support', address('TABLE', old), sql, [old], [lock(old), work('scan', old), ...losses]),
  ];
}

export function restoreRows(change: TableChange, context: Context): Task[] {
  if (!change.isCopied) return [];
  const { changes } = context;
  const table = change.new;
  const columns = change.columns.kept.filter((column) => !column.new.computed);
  const value = ({ conversion, fillsNulls, new: column }: ColumnChange): string => {
    const converted = conversion?.using ?? quoteName(column.name);
    const sequence = context.sequenceOf(column);
    return fillsNulls
      ? `coalesce(${converted}, ${column.default ?? (sequence ? nextValue(sequence) : 'NULL')})`
      : converted;
  };
  const names = columns.length > 0 ? ` (${columns.map((column) => quoteName(column.new.name)).join(', ')})` : '';
  const source = temporaryTable(change, context);
  const sql = `INSERT INTO ${quoteQualified(table)}${names} OVERRIDING SYSTEM VALUE SELECT ${columns.map(value).join(', ')} FROM ${source};`;
  const hazards = [
    work('rewrite', table),
    ...(table.partitionBy === undefined ? [] : [riskOfPartitions(table, changes)]),
    ...columns.flatMap((column) => (column.conversion ? hazardsOfConversion(change, column, changes) : [])),
    ...columns.flatMap(({ old, new: column, fillsNulls }) =>
      column.notNull && !old.notNull && !fillsNulls ? riskOfNotNull(table, column, changes) : [],
    ),
    ...change.columns.added.flatMap((column) => riskOfNewColumn(table, column, changes)),
    ...change.parts.added.flatMap((part) => riskOfPart(change, part, changes)),
  ];
  const steps = [
    ...withHelpers(columns, [step('fill', address('TABLE', table), sql, [table], hazards)]),
    ...columns.flatMap((column) => continueSequence(table, column, context)),
    support(`DROP TABLE ${source};`),
  ];
  const family = changes.catalogs.new.tables.filter((other) => isBelow(other, table, context));
  return [
    {
      steps,
      group: steps,
      needs: [relationKey(table), ...family.map(relationKey)],
      gives: [rowsKey(table), shapeKey(table)],
    },
  ];
}

function isBelow({ partitionOf }: Table, root: Table, context: Context): boolean {
  const parent = partitionOf && context.changes.match.tableNamed.new(partitionOf.parent);
  return parent !== undefined && (parent === root || isBelow(parent, root, context));
}
