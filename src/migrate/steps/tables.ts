import { createTable } from '../../catalog/ddl/tables';
import type { Column, Table } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { isSameName } from '../../sql/names';
import { quoteName, quoteQualified } from '../../sql/quote';
import { usesOf } from '../changes/expressions';
import { parentsOf, partitionIndexName } from '../changes/families';
import type { TableChange, TablePart } from '../changes/model';
import { keyOfObject, needsOfObject } from '../changes/objects';
import { isNotValid } from '../changes/parts';
import { partsOf, usesOfPart } from '../changes/table-parts';
import { relationKey, usesOfType } from '../changes/types';
import { riskOfAttaching, risksOfNewPartition } from '../review/risks';
import { carryTasks, shapeKey } from './carry';
import { alterColumns, asAdded, defaultWaits, setDefaults, usesOfColumn } from './columns';
import type { Context } from './context';
import { restoreRows, rowsKey } from './copy';
import { addPart, keysKey, lockOfTarget, partsKey } from './parts';
import { isUnlogged, loggingTasks } from './settings';
import {
  address,
  alterTable,
  commenting,
  creating,
  lock,
  partAddress,
  step,
  work,
  type Draft,
  type Task,
} from './task';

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
    ...parts.added.filter(isAdded).map((part) => addPart(table, part, change, context, change)),
    { steps: comments, group: change, needs: [relationKey(table)] },
  ].map(afterParents);
}

function attach(change: TableChange, context: Context): Task[] {
  if (!change.isDetached) return [];
  const table = change.new;
  const { partitionOf } = table;
  const steps = parentsOf(table).flatMap((parent) => {
    if (!partitionOf) return alterTable(table, [{ sql: `INHERIT ${quoteQualified(parent)}`, part: table }]);
    const sql = `ALTER TABLE ${quoteQualified(parent)} ATTACH PARTITION ${quoteQualified(table)} ${partitionOf.bound};`;
    const hazards = [
      lock(parent, 'SHARE UPDATE EXCLUSIVE'),
      lock(table),
      work('scan', table),
      riskOfAttaching(table, context.changes),
    ];
    return [step('alter', address('TABLE', parent), sql, [table], hazards)];
  });
  const needs = [table, ...parentsOf(table)].flatMap((each) => [relationKey(each), partsKey(each)]);
  return [{ steps, group: 'partitions', needs, gives: parentsOf(table).map(rowsKey) }];
}

/** Postgres names a partition's copy of a new key or index by itself. This gives it the name that it should have. */
export function nameCopies(table: Table, context: Context): Draft[] {
  const parts = context.changeOf(table)?.parts.added ?? partsOf(table);
  return parts.flatMap((part) => {
    if (!('elements' in part) || !context.changes.inherited.has(part)) return [];
    const given = { schema: table.schema, name: partitionIndexName(table, part) };
    const sql = `ALTER INDEX ${quoteQualified(given)} RENAME TO ${quoteName(part.name)};`;
    return given.name === part.name ? [] : step('rename', address('INDEX', given), sql, [part]);
  });
}

/** Makes new tables, each in one statement as far as what it needs can be there before it. */
class TableMaker {
  readonly laterKeys: Task[] = [];
  private readonly missing: Set<Table | undefined>;
  /** The keys of what other things need, which may therefore be made out of turn. */
  private readonly needed: ReadonlySet<string>;

  constructor(
    private readonly context: Context,
    tables: readonly Table[],
  ) {
    const { objects, catalogs } = context.changes;
    this.missing = new Set(tables);
    this.needed = new Set([
      ...objects.added.filter(({ address: object }) => !object?.on).flatMap(needsOfObject),
      ...(tables.length > 0 ? catalogs.new.tables.flatMap(({ columns }) => columns.flatMap(usesOfType)) : []),
    ]);
  }

  make(table: Table): Task[] {
    const { context } = this;
    const { inherited } = context.changes;
    const key = relationKey(table);
    this.missing.delete(table);
    const parts = partsOf(table).filter((part) => !inherited.has(part));
    const waiting = new Set(parts.filter((part) => this.mustWait(table, part)));
    const own = table.columns.filter((column) => !inherited.has(column)).map((column) => asAdded(column, context));
    const lateDefaults = own.filter((column) => context.leadsTo(usesOf(column.default), key));
    const columns = own.map((column): Column =>
      lateDefaults.includes(column) ? { ...column, default: undefined } : column,
    );
    const isInline = (part: TablePart): boolean => !inherited.has(part) && !waiting.has(part);
    const declared = {
      ...table,
      columns,
      constraints: table.constraints.filter(isInline),
      indexes: table.indexes.filter(isInline),
    };

    const targets = declared.constraints.flatMap((part) =>
      part.kind === 'foreign key' && !isSameName(part.target, table) ? part.target : [],
    );
    const parent = table.partitionOf && context.changes.match.tableNamed.new(table.partitionOf.parent);
    const hazards = [
      ...targets.flatMap((target) => lockOfTarget(target, context)),
      ...(parent && context.changeOf(parent)
        ? [lock(parent), ...risksOfNewPartition(table, parent, context.changes)]
        : []),
    ];
    const steps = creating(address('TABLE', table), createTable(declared, POSTGRES), table, hazards);
    const needs = [
      ...columns.flatMap(usesOfColumn),
      ...partsOf(declared).flatMap(usesOfPart),
      ...usesOf(table.partitionBy),
      ...parentsOf(table).map(relationKey),
      ...targets.flatMap((target) => [relationKey(target), keysKey(target)]),
    ];
    const sequences = columns.flatMap((column) => context.sequenceOf(column) ?? []).map(relationKey);
    const isCopied = context.changeOf(table)?.isCopied;
    const tasks: Task[] = [
      {
        steps,
        group: table,
        needs,
        gives: [key, ...sequences, `named ${table.name}`, ...(isCopied ? [] : [shapeKey(table)])],
      },
      {
        steps: setDefaults(table, lateDefaults),
        group: table,
        needs: [key, ...lateDefaults.flatMap(usesOfColumn)],
      },
    ];
    for (const part of waiting)
      if (part.kind === 'foreign key') this.laterKeys.push(addPart(table, part, undefined, context, 'foreign keys'));
      else tasks.push(addPart(table, part, undefined, context, table));
    return tasks;
  }

  /** Inside CREATE TABLE, Postgres would take `NOT VALID` for valid. */
  private mustWait(table: Table, part: TablePart): boolean {
    const { context } = this;
    if (isNotValid(part)) return true;
    if (part.kind !== 'foreign key') return context.leadsTo(usesOfPart(part), relationKey(table));
    const target = context.changes.match.tableNamed.new(part.target);
    const restsOnIndex = target === table && table.indexes.some(({ unique }) => unique);
    const isFilledLater = [table, target].some((each) => context.changeOf(each)?.isReplaced);
    const isSpecial = [table, target].some((each) => each && isUnlogged(each));
    return (
      this.missing.has(target) || this.needed.has(relationKey(table)) || restsOnIndex || isFilledLater || isSpecial
    );
  }
}
