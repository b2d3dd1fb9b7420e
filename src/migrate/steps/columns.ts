import { aroundColumn, createSequence, identityClause, nextValue } from '../../catalog/ddl/sequences';
import { columnDefinition } from '../../catalog/ddl/tables';
import type { Column, Table } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { isSameName } from '../../sql/names';
import { quoteName, quoteQualified, quoteQualifiedAsText } from '../../sql/quote';
import { isConverted } from '../changes/columns';
import { usesOf } from '../changes/expressions';
import { parentsOf } from '../changes/families';
import type { ColumnChange, TableChange } from '../changes/model';
import { relationKey, usesOfType } from '../changes/types';
import { riskOfNewColumn, riskOfNotNull, risksOfFilling } from '../review/risks';
import { requiredLater } from '../sync/required';
import type { Context } from './context';
import { convertColumns, losesDefault } from './conversions';
import { alterSequence, continueSequence, giveOwner, isEverFree, makeSequence } from './sequences';
import { address, alterTable, step, support, work, type Action, type Draft } from './task';

/** What Postgres works out once for all rows, so that it need not rewrite the table. Any other call may be volatile. */
const STABLE_CALL = /^function (now|transaction_timestamp|statement_timestamp|current_\w+|local\w+|cast|row|timezone)$/;

export function usesOfColumn(column: Column): string[] {
  return [...usesOfType(column), ...usesOf(column.default), ...usesOf(column.computed?.expression)];
}

/** Whether its new default calls a function that needs the table as it will be. That default is set last. */
export function defaultWaits(table: Table, column: ColumnChange, context: Context): boolean {
  return !column.fillsNulls && context.leadsTo(usesOf(column.new.default), relationKey(table));
}

export function setDefaults(table: Table, columns: readonly Column[]): Draft[] {
  return alterTable(
    table,
    columns.map((column) => actionOn(column, `SET DEFAULT ${column.default}`)),
  );
}

/** A serial whose sequence exists already is a plain column that draws from it. */
export function asAdded(column: Column, context: Context): Column {
  const sequence = context.sequenceOf(column);
  return sequence && context.counterpartOf(sequence)
    ? { ...column, sequence: undefined, default: nextValue(sequence) }
    : column;
}

/** Adds a table's new columns, and gives the others their new types and rules. Its drops and renames are done. */
export function alterColumns(change: TableChange, context: Context): Draft[] {
  const table = change.new;
  const kept = change.columns.kept.filter((column) => !column.carry && !context.followsParent(column.new, change));
  const own = change.columns.added.filter((column) => !context.followsParent(column, change));
  const identities = own.filter(({ sequence }) => sequence?.identity && hasChildren(table, context));
  const added = own.filter((column) => !identities.includes(column));
  const explicit = added.flatMap(
    (column) => (aroundColumn(asAdded(column, context), table) && context.sequenceOf(column)) ?? [],
  );
  const sequences = kept.flatMap((column) => context.sequenceOf(column.new) ?? []);
  const serials = sequences.filter((sequence) => sequence.role === 'serial' && !context.counterpartOf(sequence));
  const later = requiredLater(change, context.changes);
  const add = (part: Column): Action => {
    const column = later.includes(part) ? { ...part, notNull: false } : part;
    const calls = usesOf(column.default).filter((key) => key.startsWith('function ') && !STABLE_CALL.test(key));
    const rewrites = calls.length > 0 || column.sequence !== undefined || column.computed?.isVirtual === false;
    const hazards = [...(rewrites ? [work('rewrite', table)] : []), ...riskOfNewColumn(table, column, context.changes)];
    return { sql: `ADD COLUMN ${columnDefinition(asAdded(column, context), table, POSTGRES)}`, part, hazards };
  };
  return [
    ...convertColumns(change, kept, context),
    ...sequences.flatMap((sequence) => {
      const old = context.counterpartOf(sequence);
      return old && !isEverFree({ old, new: sequence }) ? alterSequence({ old, new: sequence }, context) : [];
    }),
    ...[...explicit, ...serials].flatMap(makeSequence),
    ...settleColumns(
      change,
      kept,
      context,
      added.filter(({ computed }) => !computed).map(add),
      [...explicit, ...serials].flatMap(giveOwner),
    ),
    ...identities.flatMap((column) => addIdentityToParent(table, column, context)),
    // These may read the others.
    ...alterTable(table, added.filter(({ computed }) => computed).map(add)),
  ];
}

function hasChildren(table: Table, { changes }: Context): boolean {
  return changes.tables.kept.some((change) => parentsOf(change.new).some((parent) => isSameName(parent, table)));
}

/**
 * Postgres adds no identity column to a table that others inherit from, nor before version 17 to one with partitions. So
 * a plain column is numbered by a temporary sequence, which fires no trigger, and then becomes the identity.
 */
function addIdentityToParent(table: Table, column: Column, context: Context): Draft[] {
  const sequence = context.sequenceOf(column);
  if (!sequence || !column.sequence) return [];
  const name = { schema: table.schema, name: context.temporaryName(sequence, sequence.name) };
  const plain = columnDefinition({ ...column, sequence: undefined, default: nextValue(name) }, table, POSTGRES);
  return [
    support(createSequence(name, sequence.type, sequence.part)),
    ...alterTable(table, [{ sql: `ADD COLUMN ${plain}`, part: column, hazards: [work('rewrite', table)] }]),
    ...alterTable(table, [actionOn(column, 'DROP DEFAULT')]),
    ...alterTable(table, [actionOn(column, `ADD ${identityClause(column.sequence, column, table)}`)]),
    support(`SELECT setval(${quoteQualifiedAsText(sequence)}, last_value, is_called) FROM ${quoteQualified(name)};`),
    support(`DROP SEQUENCE ${quoteQualified(name)};`),
  ];
}

/** Sets the defaults and NOT NULL of columns that have their types. `more` and `after` go with the first statement. */
export function settleColumns(
  change: TableChange,
  columns: readonly ColumnChange[],
  context: Context,
  more: readonly Action[] = [],
  after: readonly Draft[] = [],
): Draft[] {
  const table = change.new;
  const filled = columns.filter(({ fillsNulls }) => fillsNulls);
  const isNewIdentity = (column: ColumnChange): boolean =>
    column.new.sequence?.identity !== undefined && !context.counterpartOf(context.sequenceOf(column.new));
  const later = requiredLater(change, context.changes);
  const identities = columns.filter(isNewIdentity);
  return [
    ...alterTable(table, [...more, ...columns.flatMap((column) => columnActions(table, column, later, context))]),
    ...alterTable(
      table,
      identities.flatMap(({ new: column }) =>
        column.sequence ? actionOn(column, `ADD ${identityClause(column.sequence, column, table)}`) : [],
      ),
    ),
    ...after,
    ...columns.flatMap((column) => continueSequence(table, column, context)),
    ...fillNulls(change, filled, context),
    ...alterTable(
      table,
      filled.map((column) => ({ ...actionOn(column.new, 'SET NOT NULL'), hazards: [work('scan', table)] })),
    ),
  ];
}

function actionOn(column: Column, action: string): Action {
  return { sql: `ALTER COLUMN ${quoteName(column.name)} ${action}`, part: column };
}

function columnActions(table: Table, change: ColumnChange, later: readonly Column[], context: Context): Action[] {
  const { old, new: column } = change;
  const [was, sequence] = [context.sequenceOf(old), context.sequenceOf(column)];
  const keepsSequence = was !== undefined && context.counterpartOf(was) === sequence && sequence !== undefined;
  const isReleased = usesOf(old.default).some((key) => context.changes.objects.removed.has(key));
  const isCleared = losesDefault(change) || isReleased;
  const actions: Action[] = [];
  if (sequence?.role === 'serial' && !keepsSequence)
    actions.push(actionOn(column, `SET DEFAULT ${nextValue(sequence)}`));
  else if (column.default !== undefined) {
    if ((change.changesDefault || isCleared) && !defaultWaits(table, change, context))
      actions.push(actionOn(column, `SET DEFAULT ${column.default}`));
  } else if (
    (change.changesDefault && !isCleared) ||
    (was?.role === 'serial' && !keepsSequence && context.counterpartOf(was))
  )
    actions.push(actionOn(column, 'DROP DEFAULT'));
  const identity = column.sequence?.identity;
  if (keepsSequence && identity && identity !== old.sequence?.identity)
    actions.push(actionOn(column, `SET GENERATED ${identity.toUpperCase()}`));
  if (old.notNull && !column.notNull && !isConverted(change)) actions.push(actionOn(column, 'DROP NOT NULL'));
  if (!old.notNull && column.notNull && !change.fillsNulls && !later.includes(column))
    actions.push({
      ...actionOn(column, 'SET NOT NULL'),
      hazards: [work('scan', table), riskOfNotNull(table, column, context.changes)],
    });
  return actions;
}

function fillNulls(change: TableChange, filled: readonly ColumnChange[], context: Context): Draft[] {
  if (filled.length === 0) return [];
  const table = change.new;
  const updates = filled.map(({ new: column }) => {
    const name = quoteName(column.name);
    const sql = `UPDATE ${quoteQualified(table)} SET ${name} = DEFAULT WHERE ${name} IS NULL;`;
    return step(
      'fill',
      address('TABLE', table),
      sql,
      [column],
      [work('scan', table), ...risksOfFilling(change, column, context.changes)],
    );
  });
  // Postgres alters no table whose deferred checks are still waiting.
  const { tables, objects } = context.changes.catalogs.old;
  const defers =
    tables.some(({ constraints }) =>
      constraints.some((each) => 'deferrable' in each && each.deferrable === 'deferred'),
    ) || objects.some(({ address: object, sql }) => object?.kind === 'TRIGGER' && /\bdeferred\b/i.test(sql));
  return defers ? [support('SET CONSTRAINTS ALL IMMEDIATE;'), ...updates] : updates;
}
