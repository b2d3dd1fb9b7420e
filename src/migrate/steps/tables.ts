import { attachPartition } from '../../catalog/ddl/partitions';
import type { Table } from '../../catalog/model';
import { quoteName, quoteQualified } from '../../sql/quote';
import { copiesMadeApart, parentsOf, partitionIndexName } from '../changes/families';
import type { TableChange, TablePart } from '../changes/model';
import { keyOfObject } from '../changes/objects';
import { mayPassFor, partsOf } from '../changes/table-parts';
import { relationKey, usesOfType } from '../changes/types';
import { riskOfAttaching } from '../review/risks';
import { carryTasks, shapeKey } from './carry';
import { alterColumns, defaultWaits, setDefaults, usesOfColumn } from './columns';
import type { Context } from './context';
import { restoreRows, rowsKey } from './copy';
import { TableMaker } from './new-tables';
import { addPart, ancestorsOf, copiesKey, keysKey, partsKey } from './parts';
import { loggingTasks } from './settings';
import { address, alterTable, commenting, lock, partAddress, step, work, type Draft, type Task } from './task';

/** In the order that needs the fewest statements: tables that stay, new tables, and last the foreign keys that had to wait. */
export function tableTasks(context: Context): Task[] {
  const { tables, catalogs } = context.changes;
  const staying = tables.kept.filter(({ isReplaced }) => !isReplaced);
  const made = catalogs.new.tables.filter((table) => context.changeOf(table)?.isReplaced !== false);
  const foreignKeys = staying.flatMap((change) =>
    change.parts.added
      .filter((part) => part.kind === 'foreign key' && !context.changes.inherited.has(part))
      .map((part) => addPart(change.new, part, change, context, 'foreign keys')),
  );
  const maker = new TableMaker(context, made);
  return [
    ...staying.flatMap((change) => alterTasks(change, context)),
    ...carryTasks(context),
    ...made.flatMap((table) => maker.make(table)),
    ...staying.flatMap((change) => attach(change, context)),
    ...tables.kept.flatMap((change) => restoreRows(change, context)),
    ...loggingTasks(context),
    ...foreignKeys,
    ...maker.laterKeys,
  ];
}

function alterTasks(change: TableChange, context: Context): Task[] {
  const { new: table, columns, parts } = change;
  const { inherited, objects } = context.changes;
  const described = [
    ...columns.kept.map(({ old, new: column }) => ({ old, column })),
    ...columns.added.map((column) => ({ old: undefined, column })),
  ];
  const comments = [
    ...commenting(address('TABLE', table), change.old, table),
    ...described.flatMap(({ old, column }) => commenting(partAddress('COLUMN', column.name, table), old, column)),
  ];
  // A table must have its parents' checks before it joins them. It then gets the rest from them.
  const isAdded = (part: TablePart): boolean =>
    part.kind !== 'foreign key' && (!inherited.has(part) || (change.isDetached && part.kind === 'check'));
  const parents = change.isDetached ? [] : parentsOf(table).map(relationKey);
  const steps = alterColumns(change, context);
  const waiting = columns.kept
    .filter((column) => !inherited.has(column.new) && defaultWaits(table, column, context))
    .map((column) => column.new);
  const uses = (steps.length > 0 ? table.columns : []).flatMap((column) =>
    waiting.includes(column) ? usesOfType(column) : usesOfColumn(column),
  );
  // Filling rows fires the table's triggers, whose functions must know the new names by then.
  const redefined = columns.kept.some(({ fillsNulls }) => fillsNulls)
    ? objects.kept.filter(({ isRedefined }) => isRedefined)
    : [];
  const afterParents = (task: Task): Task => ({ ...task, needs: [...(task.needs ?? []), ...parents] });
  return [
    {
      steps,
      group: change,
      needs: [...uses, ...redefined.flatMap((each) => keyOfObject(each.new))],
      gives: [relationKey(table), shapeKey(table), `named ${table.name}`],
    },
    {
      steps: setDefaults(table, waiting),
      group: change,
      needs: [relationKey(table), ...waiting.flatMap(usesOfColumn)],
    },
    ...copiesMadeApart(table)
      .filter((part) => parts.added.includes(part))
      .map((part) => addPart(table, part, change, context, change))
      .map((task) => ({ ...task, gives: [...(task.gives ?? []), ...ancestorsOf(table, context).map(copiesKey)] })),
    ...parts.added.filter(isAdded).map((part) => addOwnPart(change, part, context)),
    { steps: comments, group: change, needs: [relationKey(table)] },
  ].map(afterParents);
}

/** An index that a parent could take over waits until the partition has its copy. */
function addOwnPart(change: TableChange, part: TablePart, context: Context): Task {
  const table = change.new;
  const task = addPart(table, part, change, context, change);
  const copies = change.parts.added.filter((each) => context.changes.inherited.has(each));
  if (!mayPassFor(part, copies)) return task;
  const copied = ancestorsOf(table, context).flatMap((parent) => [partsKey(parent), rowsKey(parent)]);
  return {
    ...task,
    needs: [...(task.needs ?? []), ...copied],
    gives: task.gives?.filter((key) => key !== partsKey(table)) ?? [],
  };
}

function attach(change: TableChange, context: Context): Task[] {
  if (!change.isDetached) return [];
  const table = change.new;
  const { partitionOf } = table;
  const steps = parentsOf(table).flatMap((parent) => {
    if (!partitionOf) return alterTable(table, [{ sql: `INHERIT ${quoteQualified(parent)}`, part: table }]);
    const sql = attachPartition(table, partitionOf);
    const hazards = [
      lock(parent, 'SHARE UPDATE EXCLUSIVE'),
      lock(table),
      work('scan', table),
      riskOfAttaching(table, context.changes),
    ];
    return [step('alter', address('TABLE', parent), sql, [table], hazards)];
  });
  const needs = [table, ...parentsOf(table)].flatMap((each) => [relationKey(each), partsKey(each)]);
  return [{ steps, group: 'partitions', needs, gives: [keysKey(table), ...parentsOf(table).map(rowsKey)] }];
}

/** Postgres names a partition's copy of a new key or index by itself. This gives it the name that it should have. */
export function nameCopies(table: Table, context: Context): Draft[] {
  const parts = context.changeOf(table)?.parts.added ?? partsOf(table);
  const named = copiesMadeApart(table);
  return parts.flatMap((part) => {
    if (!('elements' in part) || !context.changes.inherited.has(part) || named.includes(part)) return [];
    const given = { schema: table.schema, name: partitionIndexName(table, part) };
    const sql = `ALTER INDEX ${quoteQualified(given)} RENAME TO ${quoteName(part.name)};`;
    return given.name === part.name ? [] : step('rename', address('INDEX', given), sql, [part]);
  });
}
