import type { Table } from '../../catalog/model';
import { nameKey } from '../../sql/names';
import { quoteName, quoteQualified, quoteQualifiedAsText } from '../../sql/quote';
import { keyOfObject } from '../changes/objects';
import { foreignKeysOf } from '../changes/references';
import { relationKey } from '../changes/types';
import { refusal } from '../review/refusals';
import { riskOfNotNull } from '../review/risks';
import { showPart } from '../review/wording';
import { shapeKey } from '../steps/carry';
import type { Context } from '../steps/context';
import { rowsKey } from '../steps/copy';
import { partsKey } from '../steps/parts';
import { address, alterTable, step, support, work, type Draft, type Task } from '../steps/task';
import { avoidClashes } from './clashes';
import { compareRows, type TableRows } from './compare';
import { deleteRows } from './deletes';
import { requiredLater } from './required';
import { isWritten, writeRows } from './writes';

const SYNCED = 'synced rows';

/**
 * The tables' tasks, with one more that makes the synced rows match their records. It comes once the synced tables have
 * their new shape, and before their new constraints and the changes to the tables that refer to them.
 */
export function withSyncedRows(tasks: readonly Task[], context: Context): readonly Task[] {
  const { changes } = context;
  if (!changes.catalogs.new.synced) return tasks;
  const all = compareRows(changes);
  for (const { table } of all.filter(({ matchBy }) => !matchBy)) {
    const message = `The rows of ${showPart(table, changes)} cannot be matched with its records: no unique field has values on both sides.`;
    context.refusals.push(
      refusal('new', table, message, 'Add the new field in one migration, and match by it in the next.'),
    );
  }
  const touched = all.filter(({ matchBy, rows, deleted }) => matchBy && (deleted.length > 0 || rows.some(isWritten)));
  const steps = [...changeRows(touched, context), ...all.flatMap((owner) => requireValues(owner, context))];
  const partitions = changes.catalogs.new.tables.filter(({ partitionOf }) => partitionOf);
  const own: Task = {
    steps,
    group: SYNCED,
    // Writing rows fires triggers, whose functions must know the new names by then.
    needs: all.flatMap(({ table }) => [relationKey(table), rowsKey(table)]),
    prefers: [
      ...partitions.map(relationKey),
      ...changes.objects.kept.filter(({ isRedefined }) => isRedefined).flatMap((each) => keyOfObject(each.new)),
    ],
    gives: [SYNCED, ...touched.map(({ table }) => rowsKey(table))],
  };
  const names = new Set(touched.map(({ table }) => nameKey(table)));
  const isReferrer = (table: Table): boolean =>
    !all.some((owner) => owner.table === table) &&
    foreignKeysOf(table).some(({ target }) => names.has(nameKey(target)));
  const referrers = changes.tables.kept.map((change) => change.new).filter(isReferrer);
  const later = new Set([
    ...touched.map(({ table }) => partsKey(table)),
    ...referrers.flatMap((table) => [shapeKey(table), relationKey(table)]),
  ]);
  const wait = (task: Task): Task =>
    task.gives?.some((key) => later.has(key)) ? { ...task, prefers: [...(task.prefers ?? []), SYNCED] } : task;
  const first = tasks.filter(({ group }) => group !== 'foreign keys');
  return [...first.map(wait), own, ...tasks.filter(({ group }) => group === 'foreign keys')];
}

function changeRows(tables: readonly TableRows[], context: Context): Draft[] {
  const { changes } = context;
  // A row must stop referring to another before that is deleted, and may move to one that is new.
  const deletesLast = tables.some(({ table, rows, synced, matchBy }) => {
    const watched = [
      ...foreignKeysOf(table).flatMap(({ columns }) => columns),
      ...synced.by.filter((name) => !matchBy?.includes(name)),
    ];
    return rows.some(({ changed }) => changed.some((name) => watched.includes(name)));
  });
  const detours = tables.flatMap((owner) => avoidClashes(owner, deletesLast ? owner.deleted : [], context));
  const deletes = deleteRows(tables, changes);
  // Postgres alters no table whose deferred checks are still waiting.
  const defers = [changes.catalogs.old, changes.catalogs.new].some(
    (catalog) =>
      catalog.tables.some(({ constraints }) =>
        constraints.some((each) => 'deferrable' in each && each.deferrable === 'deferred'),
      ) || catalog.objects.some(({ address: object, sql }) => object?.kind === 'TRIGGER' && /\bdeferred\b/i.test(sql)),
  );
  const lifted = detours.filter(({ after }) => after.length > 0);
  return [
    ...lifted.flatMap(({ before }) => before),
    ...(deletesLast ? [] : deletes),
    ...detours.filter((detour) => !lifted.includes(detour)).flatMap(({ before }) => before),
    ...writeRows(tables, changes),
    ...(deletesLast ? deletes : []),
    ...tables.flatMap((owner) => advanceSequences(owner, context)),
    ...(defers && tables.length > 0 ? [support('SET CONSTRAINTS ALL IMMEDIATE;')] : []),
    ...lifted.flatMap(({ after }) => after),
  ];
}

/** Past the values that the records give, and never back. */
function advanceSequences({ table, synced, rows }: TableRows, context: Context): Draft[] {
  return table.columns.flatMap((column) => {
    const sequence = context.sequenceOf(column);
    const isGiven =
      synced.columns.includes(column.name) && rows.some(({ old, changed }) => !old || changed.includes(column.name));
    if (!sequence || !isGiven) return [];
    const { part, schema } = sequence;
    const old = context.counterpartOf(sequence)?.part;
    const name = { schema, name: old ? context.finalName({ old, new: part }, schema) : part.name };
    const [extreme, beyond, within, bound] =
      BigInt(part.increment ?? 1) > 0n ? ['max', '>=', '<=', part.max] : ['min', '<=', '>=', part.min];
    const last = `${extreme}(${quoteName(column.name)})`;
    const source =
      quoteQualified(table) + (bound === undefined ? '' : ` WHERE ${quoteName(column.name)} ${within} ${bound}`);
    const sql = `SELECT setval(${quoteQualifiedAsText(name)}, ${last}) FROM ${source} HAVING ${last} ${beyond} (SELECT last_value FROM ${quoteQualified(name)});`;
    return step('fill', address('SEQUENCE', name), sql, [part]);
  });
}

function requireValues({ table, change, isFirst }: TableRows, { changes }: Context): Draft[] {
  return alterTable(
    table,
    (change ? requiredLater(change, changes) : []).map((column) => ({
      sql: `ALTER COLUMN ${quoteName(column.name)} SET NOT NULL`,
      part: column,
      hazards: [work('scan', table), ...(isFirst ? [riskOfNotNull(table, column, changes)] : [])],
    })),
  );
}
