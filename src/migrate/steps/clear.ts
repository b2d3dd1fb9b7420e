import type { Column, Table } from '../../catalog/model';
import { quoteType } from '../../catalog/postgres/types';
import { isSameName } from '../../sql/names';
import { quoteName, quoteQualified } from '../../sql/quote';
import { usesOf } from '../changes/expressions';
import { parentsOf } from '../changes/families';
import type { TableChange, TablePart } from '../changes/model';
import { foreignKeysOf } from '../changes/references';
import { expressionsOf, partsOf, usesOfPart } from '../changes/table-parts';
import { lossOfColumn, lossOfTable } from '../review/losses';
import { copyOldKeys } from './carry';
import type { Context } from './context';
import { saveRows } from './copy';
import { dropObjects } from './objects';
import { dropSequence, releaseSequences } from './sequences';
import { resetNotNulls, resetSettings } from './settings';
import { undoStatements } from './statements';
import { address, alterTable, listStatement, lock, step, type Action, type Draft } from './task';

/**
 * Runs the drops, under the old names. Each thing stops using another before that is dropped, and nothing cascades:
 * a view or a foreign key that was made by hand stops the migration, and is not dropped silently.
 */
export function clearAll(context: Context): Draft[] {
  const { tables, sequences } = context.changes;
  const staying = tables.kept.filter(({ isReplaced }) => !isReplaced);
  const leaving = [
    ...tables.dropped.filter((table) => !context.lateTables.has(table)),
    ...tables.kept.filter(({ isReplaced }) => isReplaced).map(({ old }) => old),
  ];
  const released = new Set<TablePart>();
  const dropsKeys = (change: TableChange): Action[] =>
    partsToDrop(change, context)
      .filter(({ kind }) => kind === 'foreign key')
      .map((part) => dropConstraint(part));
  const goesWithOwner = ({ owner }: (typeof sequences.dropped)[number]): boolean => {
    const change = context.changeOf(owner?.table);
    return owner !== undefined && (!change || change.isReplaced || change.columns.dropped.includes(owner.column));
  };
  return [
    ...undoStatements(context),
    ...staying.flatMap((change) => resetSettings(change, context)),
    ...releaseSequences(context),
    // A table is detached with its foreign keys in place, and must not be referred to then.
    ...staying.flatMap((change) => (change.isDetached ? [] : alterTable(change.old, dropsKeys(change)))),
    ...detachAll(context),
    ...staying.flatMap((change) => (change.isDetached ? alterTable(change.old, dropsKeys(change)) : [])),
    ...copyOldKeys(context),
    ...tables.kept.flatMap((change) => saveRows(change, context)),
    ...releaseUses(context, released),
    ...dropObjects(context),
    ...[...context.lateTables].flatMap((table) => alterTable(table, foreignKeysOf(table).map(dropConstraint))),
    ...dropTables(leaving, context),
    ...staying.flatMap((change) => dropFromTable(change, context, released)),
    ...staying.flatMap(resetNotNulls),
    ...sequences.dropped
      .filter((each) => each.role === 'free' && !goesWithOwner(each))
      .map((each) => dropSequence(each, context)),
  ];
}

function partsToDrop(change: TableChange, context: Context): TablePart[] {
  const { dropped, implied } = change.parts;
  return dropped.filter((part) => !implied.has(part) && !context.followsParent(part, change));
}

function dropConstraint(part: TablePart): Action {
  const hazards = part.kind === 'foreign key' ? [lock(part.target)] : [];
  return { sql: `DROP CONSTRAINT ${quoteName(part.name)}`, part, hazards };
}

function dropIndex(table: Table, part: TablePart): Draft {
  const name = { schema: table.schema, name: part.name };
  return step('drop', address('INDEX', name), `DROP INDEX ${quoteQualified(name)};`, [part], [lock(table)]);
}

function alterColumn(column: Column, action: string): Action {
  return { sql: `ALTER COLUMN ${quoteName(column.name)} ${action}`, part: column };
}

function detachAll(context: Context): Draft[] {
  const { tables, catalogs, match } = context.changes;
  const targets = catalogs.old.tables.flatMap(foreignKeysOf).map(({ target }) => target);
  // A partition cannot be dropped while a foreign key leads to its parent.
  const isReferredTo = ({ partitionOf }: Table): boolean => {
    const parent = partitionOf && match.tableNamed.old(partitionOf.parent);
    return parent !== undefined && (targets.some((target) => isSameName(target, parent)) || isReferredTo(parent));
  };
  const keepsParent = ({ partitionOf }: Table): boolean =>
    partitionOf !== undefined && context.changeOf(match.tableNamed.old(partitionOf.parent))?.isReplaced === false;
  const leaving = tables.dropped.filter((table) => keepsParent(table) && isReferredTo(table));
  return [...tables.kept.filter(({ isDetached }) => isDetached).map(({ old }) => old), ...leaving].flatMap((table) =>
    parentsOf(table).flatMap((parent) =>
      table.partitionOf
        ? alterTable(parent, [
            { sql: `DETACH PARTITION ${quoteQualified(table)}`, part: table, hazards: [lock(table)] },
          ])
        : alterTable(table, [{ sql: `NO INHERIT ${quoteQualified(parent)}`, part: table }]),
    ),
  );
}

/** Drops the defaults, checks and indexes that use a function, a sequence or another object which is about to go. */
function releaseUses(context: Context, released: Set<TablePart>): Draft[] {
  const { catalogs, objects, inherited } = context.changes;

  const isHeld = (keys: readonly string[]): boolean => keys.some((key) => objects.removed.has(key));
  const ofTables = (objects.removed.size > 0 ? catalogs.old.tables : []).flatMap((table) => {
    const isOwn = (part: Column | TablePart): boolean =>
      !inherited.has(part) || context.changeOf(table)?.isDetached === true;
    const parts = partsOf(table).filter((part) => isOwn(part) && isHeld(usesOfPart(part)));
    for (const part of parts) released.add(part);
    const actions = table.columns.filter(isOwn).flatMap((column) => {
      if (isHeld(usesOf(column.default))) return alterColumn(column, 'DROP DEFAULT');
      return isHeld(usesOf(column.computed?.expression)) ? alterColumn(column, 'DROP EXPRESSION') : [];
    });
    return [
      ...alterTable(table, [...parts.filter(({ kind }) => kind !== 'index').map(dropConstraint), ...actions]),
      ...parts.filter(({ kind }) => kind === 'index').map((part) => dropIndex(table, part)),
    ];
  });
  const ofDomains = catalogs.old.domains.flatMap((domain) => {
    const change = context.changes.domains.kept.find(({ old, rebuilt }) => old === domain && !rebuilt);
    const checks = change?.checks.dropped ?? domain.checks.filter(({ expression }) => isHeld(usesOf(expression)));
    const actions = [
      ...checks.map(({ name }) => `DROP CONSTRAINT ${quoteName(name)}`),
      ...(isHeld(usesOf(domain.default)) ? ['DROP DEFAULT'] : []),
    ];
    return actions.map((action) =>
      step('alter', address('DOMAIN', domain), `ALTER DOMAIN ${quoteType(domain)} ${action};`, [domain]),
    );
  });
  return [...ofTables, ...ofDomains];
}

/** In one statement, tables may refer to each other. */
export function dropTables(tables: readonly Table[], context: Context): Draft[] {
  const [first] = tables;
  if (!first) return [];
  const { changes } = context;
  // The rows of a partition are copied along with its parent's.
  const isSaved = (table: Table | undefined): boolean =>
    table !== undefined &&
    (context.changeOf(table)?.isReplaced ??
      (table.partitionOf !== undefined && isSaved(changes.match.tableNamed.old(table.partitionOf.parent))));
  const hazards = tables.flatMap((table) => [lock(table), ...(isSaved(table) ? [] : [lossOfTable(table, changes)])]);
  return [
    step('drop', address('TABLE', first), listStatement('DROP TABLE', tables.map(quoteQualified)), tables, hazards),
  ];
}

function dropFromTable(change: TableChange, context: Context, released: ReadonlySet<TablePart>): Draft[] {
  const { old, columns } = change;
  const parts = partsToDrop(change, context).filter((part) => !released.has(part));
  const actions = parts.filter(({ kind }) => kind !== 'index' && kind !== 'foreign key').map(dropConstraint);
  // A child keeps a check that it has ever had of its own.
  for (const part of old.inherits ? change.parts.dropped : [])
    if (context.followsParent(part, change))
      actions.push({ sql: `DROP CONSTRAINT IF EXISTS ${quoteName(part.name)}`, part });
  // A computed column goes before those that it reads.
  for (const column of columns.dropped.toSorted((a, b) => Number(!a.computed) - Number(!b.computed))) {
    const name = quoteName(column.name);
    if (!context.followsParent(column, change))
      actions.push({
        sql: `DROP COLUMN ${name}`,
        part: column,
        hazards: lossOfColumn(change, column, context.changes),
      });
    // A child keeps a column that it has ever had of its own.
    else if (old.inherits) actions.push({ sql: `DROP COLUMN IF EXISTS ${name}`, part: column });
  }
  const steps = parts.filter(({ kind }) => kind === 'index').map((part) => dropIndex(old, part));
  const isReleased = (column: Column): boolean =>
    usesOf(column.computed?.expression).some((key) => context.changes.objects.removed.has(key));
  const first: Action[] = [];
  for (const { old: column, new: next } of columns.kept.filter((each) => !context.followsParent(each.old, change))) {
    // A released column has no expression left. The repeat fails if PostgreSQL 14 has dropped the column with its function.
    if (column.computed && !next.computed)
      first.push(alterColumn(column, isReleased(column) ? 'DROP EXPRESSION IF EXISTS' : 'DROP EXPRESSION'));
    const sequence = context.sequenceOf(column);
    if (!sequence || context.counterpartOf(sequence)) continue;
    actions.push(alterColumn(column, sequence.role === 'identity' ? 'DROP IDENTITY' : 'DROP DEFAULT'));
    if (sequence.role === 'serial') steps.push(dropSequence(sequence, context));
  }
  const [indexes, sequences] = [
    steps.filter(({ object }) => object?.kind === 'INDEX'),
    steps.filter(({ object }) => object?.kind !== 'INDEX'),
  ];
  // An index with an expression would go with a column that it reads.
  const dropsFirst =
    columns.dropped.length > 0 && parts.some((part) => part.kind === 'index' && expressionsOf(part).length > 0);
  return [
    ...alterTable(old, first),
    ...(dropsFirst ? indexes : []),
    ...alterTable(old, actions),
    ...(dropsFirst ? [] : indexes),
    ...sequences,
  ];
}
