import { addConstraint, createIndex } from '../../catalog/ddl/constraints';
import { commentOn } from '../../catalog/ddl/objects';
import { attachPartition, createLike } from '../../catalog/ddl/partitions';
import { createTable } from '../../catalog/ddl/tables';
import type { Column, Index, Key, PartitionOf, Table } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { isSameName } from '../../sql/names';
import { quoteQualified } from '../../sql/quote';
import { usesOf } from '../changes/expressions';
import { copiesMadeApart, parentsOf } from '../changes/families';
import type { TablePart } from '../changes/model';
import { needsOfObject } from '../changes/objects';
import { isNotValid } from '../changes/parts';
import { partsOf, usesOfPart } from '../changes/table-parts';
import { relationKey, usesOfType } from '../changes/types';
import { risksOfNewPartition } from '../review/risks';
import { shapeKey } from './carry';
import { asAdded, setDefaults, usesOfColumn } from './columns';
import type { Context } from './context';
import { addPart, ancestorsOf, keysOfTarget, lockOfTarget, partsKey } from './parts';
import { isUnlogged } from './settings';
import { address, creating, lock, type Task } from './task';

function createAndAttach(table: Table, partitionOf: PartitionOf, copies: readonly (Key | Index)[]): string {
  const { comment } = table;
  return [
    createLike(table, partitionOf.parent),
    ...copies.map((copy) =>
      copy.kind === 'index' ? createIndex(table, copy, POSTGRES) : addConstraint(table, copy, POSTGRES),
    ),
    attachPartition(table, partitionOf),
    ...(comment === undefined ? [] : [commentOn(`TABLE ${quoteQualified(table)}`, comment)]),
  ].join('\n');
}

/** Makes new tables, each in one statement as far as what it needs can be there before it. */
export class TableMaker {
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
    const copies = copiesMadeApart(table);
    const waiting = new Set(parts.filter((part) => copies.length > 0 || this.mustWait(table, part)));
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
    const script =
      table.partitionOf && copies.length > 0
        ? createAndAttach(table, table.partitionOf, copies)
        : createTable(declared, POSTGRES);
    const steps = creating(address('TABLE', table), script, table, hazards);
    const needs = [
      ...columns.flatMap(usesOfColumn),
      ...partsOf(declared).flatMap(usesOfPart),
      ...usesOf(table.partitionBy),
      ...parentsOf(table).map(relationKey),
      ...(copies.length > 0 ? ancestorsOf(table, context).map(partsKey) : []),
      ...targets.flatMap((target) => keysOfTarget(target, context)),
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
      // A partition that is made after its parent's check has that as valid.
      if (part.kind === 'foreign key' || (isNotValid(part) && table.partitionBy !== undefined))
        this.laterKeys.push(addPart(table, part, undefined, context, 'foreign keys'));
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
    // Postgres names the key's copies for the target's partitions in their order only if they are all there.
    const isIncomplete = this.missing.has(target) || (target?.partitionBy !== undefined && !context.changeOf(target));
    return isIncomplete || this.needed.has(relationKey(table)) || restsOnIndex || isFilledLater || isSpecial;
  }
}
