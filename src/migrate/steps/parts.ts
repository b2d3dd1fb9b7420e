import { addConstraint, createIndex } from '../../catalog/ddl/constraints';
import type { Table } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import type { Address } from '../../sql/definitions';
import type { QualifiedName } from '../../sql/names';
import { quoteName } from '../../sql/quote';
import type { TableChange, TablePart } from '../changes/model';
import { isNotValid } from '../changes/parts';
import { isUnique, usesOfPart } from '../changes/table-parts';
import { relationKey } from '../changes/types';
import { riskOfPart } from '../review/risks';
import type { Hazard } from '../step';
import type { Context } from './context';
import { rowsKey } from './copy';
import { address, alterTable, commenting, lock, partAddress, step, work, type Draft, type Task } from './task';

/** Given by all that a foreign key, or a view that groups by a key, can depend on. */
export const keysKey = (table: QualifiedName): string => `keys ${relationKey(table)}`;
export const partsKey = (table: QualifiedName): string => `parts ${relationKey(table)}`;
/** Given by the indexes that a table's partitions make for it to take over. */
export const copiesKey = (table: QualifiedName): string => `copies ${relationKey(table)}`;
export const loggingKey = (table: QualifiedName): string => `logging ${relationKey(table)}`;

export function addressOfPart(table: QualifiedName, part: TablePart, name = part.name): Address {
  return part.kind === 'index'
    ? address('INDEX', { schema: table.schema, name })
    : partAddress('CONSTRAINT', name, table);
}

/** Adds a constraint or an index. `change` is missing if the table is new, and so has neither rows nor users. */
export function addPart(
  table: Table,
  part: TablePart,
  change: TableChange | undefined,
  context: Context,
  group: unknown,
): Task {
  const sql = part.kind === 'index' ? createIndex(table, part, POSTGRES) : addConstraint(table, part, POSTGRES);
  const hazards: Hazard[] = [];
  if (change) {
    hazards.push(
      lock(table, part.kind === 'index' ? 'SHARE' : part.kind === 'foreign key' ? 'SHARE ROW EXCLUSIVE' : undefined),
    );
    if (!isNotValid(part)) hazards.push(work('scan', table), ...riskOfPart(change, part, context.changes));
  }
  const needs = [relationKey(table), copiesKey(table), ...usesOfPart(part)];
  if (part.kind === 'foreign key') {
    hazards.push(...lockOfTarget(part.target, context));
    needs.push(...keysOfTarget(part.target, context));
    for (const end of [table, part.target]) needs.push(relationKey(end), keysKey(end), rowsKey(end), loggingKey(end));
  }
  const gives = part.kind === 'foreign key' ? [] : [partsKey(table), ...(isUnique(part) ? [keysKey(table)] : [])];
  return { steps: [step('create', addressOfPart(table, part), sql, [part], hazards)], group, needs, gives };
}

/** The tables that it is a partition of, at any depth. */
export function ancestorsOf(table: QualifiedName, context: Context): QualifiedName[] {
  const parent = context.changes.match.tableNamed.new(table)?.partitionOf?.parent;
  return parent ? [parent, ...ancestorsOf(parent, context)] : [];
}

/** A partition has the keys of its parents too. */
export function keysOfTarget(target: QualifiedName, context: Context): string[] {
  return [target, ...ancestorsOf(target, context)].flatMap((table) => [relationKey(table), keysKey(table)]);
}

export function lockOfTarget(target: QualifiedName, context: Context): Hazard[] {
  const table = context.changes.match.tableNamed.new(target);
  return table && !context.changeOf(table) ? [] : [lock(target, 'SHARE ROW EXCLUSIVE')];
}

/** Validates the constraints that were `NOT VALID`, and gives constraints and indexes their comments. */
export function finishParts(table: Table, context: Context): Draft[] {
  const change = context.changeOf(table);
  const { kept, added } = change?.parts ?? { kept: [], added: [...table.constraints, ...table.indexes] };
  const validated = kept.filter(
    (pair) => isNotValid(pair.old) && !isNotValid(pair.new) && !context.changes.inherited.has(pair.new),
  );
  return [
    ...alterTable(
      table,
      validated.map((pair) => ({
        sql: `VALIDATE CONSTRAINT ${quoteName(context.finalName(pair, table.schema))}`,
        part: pair.new,
        hazards: [work('scan', table), ...(change ? riskOfPart(change, pair.new, context.changes) : [])],
      })),
      'SHARE UPDATE EXCLUSIVE',
    ),
    ...kept.flatMap((pair) =>
      commenting(addressOfPart(table, pair.new, context.finalName(pair, table.schema)), pair.old, pair.new),
    ),
    ...added.flatMap((part) => commenting(addressOfPart(table, part), undefined, part)),
  ];
}
