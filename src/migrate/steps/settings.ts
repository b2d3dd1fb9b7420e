import type { Column, Setting, Table } from '../../catalog/model';
import { isSameName } from '../../sql/names';
import { quoteName, quoteQualified } from '../../sql/quote';
import { isConverted } from '../changes/columns';
import { mentionsAny } from '../changes/expressions';
import type { TableChange } from '../changes/model';
import { foreignKeysOf } from '../changes/references';
import { relationKey } from '../changes/types';
import { byName, type Side } from '../pairs';
import { byNames } from '../spelling';
import type { Context } from './context';
import { loggingKey } from './parts';
import { address, lock, step, work, type Draft, type Task } from './task';

const LOGGING = 'unlogged';
const FORCED_ROW_SECURITY = 'force row security';
const ROW_TYPE = 'of';
const OWN_NOT_NULL = /^column (.*) not null$/s;
const REWRITES = /^(unlogged|tablespace|access method)$/;
const IS_LIGHT = /^(option |statistics$|cluster$)/;

type Settled = Pick<Table | Column, 'settings'> | undefined;

const settingOf = (owner: Settled, key: string): Setting | undefined =>
  owner?.settings?.find((each) => each.key === key);

export function isUnlogged(table: Table): boolean {
  return settingOf(table, LOGGING) !== undefined;
}

function apply(table: Table, setting: Setting, action: 'set' | 'reset', isNew: boolean, column?: Column): Draft {
  // Children have settings of their own.
  const isOwn = column !== undefined || /^column .* (storage|statistics|compression|default)$/.test(setting.key);
  const head = `ALTER TABLE ${isOwn ? 'ONLY ' : ''}${quoteQualified(table)}`;
  const sql = `${head} ${column ? `ALTER COLUMN ${quoteName(column.name)} ` : ''}${setting[action]};`;
  const hazards = [
    lock(table, IS_LIGHT.test(setting.key) ? 'SHARE UPDATE EXCLUSIVE' : undefined),
    ...(REWRITES.test(setting.key) ? [work('rewrite', table)] : []),
  ];
  return step('alter', address('TABLE', table), sql, [column ?? table], isNew ? [] : hazards);
}

/** The partitions below it that have no default of their own for the column, and so must get this one too. */
function partitionsWithout(table: Table, setting: Setting, context: Context, side: Side = 'new'): Table[] {
  if (!/^column .* default$/.test(setting.key)) return [];
  return context.changes.catalogs[side].tables
    .filter(
      (child) => !settingOf(child, setting.key) && child.partitionOf && isSameName(child.partitionOf.parent, table),
    )
    .flatMap((child) => [child, ...partitionsWithout(child, setting, context, side)]);
}

/** At the start, while the indexes, triggers and columns that they name are still there. */
export function resetSettings(change: TableChange, context: Context): Draft[] {
  const ended = (old: Settled, next: Settled): Setting[] =>
    old?.settings?.filter(({ key }) => !settingOf(next, key)) ?? [];
  const rowType = settingOf(change.old, ROW_TYPE);
  // A table of a composite type has the type's columns, and neither can change alone.
  const untyped = rowType && settingOf(change.new, ROW_TYPE) && isStale(rowType, change, context) ? [rowType] : [];
  return [
    ...[...ended(change.old, change.new), ...untyped]
      .filter(({ key }) => key !== LOGGING && !OWN_NOT_NULL.test(key))
      .flatMap((setting) =>
        [change.old, ...partitionsWithout(change.old, setting, context, 'old')].map((each) =>
          apply(each, setting, 'reset', false),
        ),
      ),
    ...change.columns.kept.flatMap(({ old, new: column }) =>
      ended(old, column).map((setting) => apply(change.old, setting, 'reset', false, old)),
    ),
  ];
}

/** A child's own NOT NULL on an inherited column can go only after the primary key that needs it. */
export function resetNotNulls({ old, new: table, columns }: TableChange): Draft[] {
  return (old.settings ?? []).flatMap((setting) => {
    const name = OWN_NOT_NULL.exec(setting.key)?.[1];
    const isEnded = !settingOf(table, setting.key) && columns.kept.some((column) => column.old.name === name);
    return isEnded ? apply(old, setting, 'reset', false) : [];
  });
}

/** Whether it names something that is recreated or altered, and so may have lost the setting. */
function isStale(setting: Setting, change: TableChange, { changes }: Context): boolean {
  const { columns, parts } = change;
  const altered = columns.kept.filter(
    (each) => isConverted(each) || each.changesDefault || each.old.notNull !== each.new.notNull,
  );
  if (setting.key === ROW_TYPE)
    return (
      columns.added.length + columns.dropped.length + altered.length > 0 ||
      changes.composites.kept.some(({ rebuilt }) => rebuilt)
    );
  const triggers = changes.objects.added.flatMap(({ address: object }) => (object?.on ? object : []));
  const names = [...parts.added, ...columns.added, ...altered.map((each) => each.new), ...triggers].map(byName);
  return (
    /^(cluster|replica identity|column |trigger )/.test(setting.key) &&
    (change.isDetached || mentionsAny(setting.set, new Set(names)))
  );
}

/** At the end, once all that they name is there. */
export function setSettings(table: Table, context: Context): Draft[] {
  const found = context.changeOf(table);
  const change = found?.isReplaced ? undefined : found;
  const pending = (old: Settled, next: Settled, isLost: (setting: Setting) => boolean): Setting[] => {
    const settings = next?.settings?.filter(({ key }) => key !== LOGGING) ?? [];
    const isDue = (setting: Setting): boolean =>
      byNames(settingOf(old, setting.key)?.set) !== byNames(setting.set) || isLost(setting);
    // Postgres lists options in the order in which they were last set.
    const first = settings.findIndex((setting) => setting.key.startsWith('option ') && isDue(setting));
    return settings.filter(
      (setting, index) => isDue(setting) || (first >= 0 && index > first && setting.key.startsWith('option ')),
    );
  };
  const kept = new Map(change?.columns.kept.map((column) => [column.new, column]));
  return [
    ...pending(change?.old, table, (setting) => change !== undefined && isStale(setting, change, context))
      .map((setting) =>
        [table, ...partitionsWithout(table, setting, context)].map((each) => apply(each, setting, 'set', !change)),
      )
      .flat(),
    ...table.columns.flatMap((column) => {
      const pair = kept.get(column);
      return pending(pair?.old, column, () => pair !== undefined && isConverted(pair)).map((setting) =>
        apply(table, setting, 'set', !change, column),
      );
    }),
  ];
}

/**
 * Forced row security hides rows from the owner too, so an UPDATE would skip them and a sequence would repeat their keys.
 * It is off, within the transaction, for each table whose rows these steps read or write.
 */
export function suspendRowSecurity(steps: readonly Draft[], context: Context): { before: Draft[]; after: Draft[] } {
  const onRows = steps.filter(({ action }) => action === 'fill' || action === 'support');
  const forced = (onRows.length > 0 ? context.changes.tables.kept : []).flatMap((change) => {
    const setting = settingOf(change.old, FORCED_ROW_SECURITY) && settingOf(change.new, FORCED_ROW_SECURITY);
    if (!setting || change.isReplaced) return [];
    const name = quoteQualified(change.new);
    return onRows.some(({ sql }) => sql.includes(name)) ? { change, setting } : [];
  });
  return {
    before: forced.map(({ change, setting }) => apply(change.old, setting, 'reset', false)),
    after: forced.map(({ change, setting }) => apply(change.new, setting, 'set', false)),
  };
}

/** A logged table cannot refer to an unlogged one. */
export function loggingTasks(context: Context): Task[] {
  const { tables } = context.changes.catalogs.new;
  return tables.flatMap((table): Task[] => {
    const change = context.changeOf(table);
    const old = change?.isReplaced ? undefined : change?.old;
    const [was, is] = [settingOf(old, LOGGING), settingOf(table, LOGGING)];
    const setting = is ?? was;
    if (!setting || (was && is)) return [];
    const first = is
      ? tables.filter((other) => foreignKeysOf(other).some(({ target }) => isSameName(target, table)))
      : foreignKeysOf(table).map(({ target }) => target);
    const steps = [apply(table, setting, is ? 'set' : 'reset', !old)];
    return [
      {
        steps,
        group: 'logging',
        needs: [relationKey(table)],
        prefers: first.map(loggingKey),
        gives: [loggingKey(table)],
      },
    ];
  });
}
