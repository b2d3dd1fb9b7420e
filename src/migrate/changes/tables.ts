import type { Column, Part, Table } from '../../catalog/model';
import { namesIn } from '../../sql/lexer';
import { isSameName } from '../../sql/names';
import { mapBoth, type Both } from '../pairs';
import type { Fragment, Spelling } from '../spelling';
import { isConverted, isSameExpression } from './columns';
import { mentionsAny, usesOf, withRenamedColumns } from './expressions';
import { parentsOf } from './families';
import type { ColumnChange } from './model';
import { renamedColumns, type PartContext, type TableShape } from './parts';
import { columnNamed } from './references';

/** Decides how each table that stays gets its new columns and parents. Parents come before their children. */
export function shapeTables(
  pairs: readonly Both<Table>[],
  changeOf: ReadonlyMap<Column, ColumnChange>,
  context: PartContext,
): TableShape[] {
  const { match } = context;
  const shapes = new Map<Table | undefined, TableShape>();
  for (const pair of pairs) {
    const sorted = match.columns.sort(mapBoth(pair, ({ columns }) => columns));
    const all = sorted.kept.flatMap((each) => changeOf.get(each.new) ?? []);
    const renamed = renamedColumns({ columns: { ...sorted, kept: all } });
    const readsChanged = (sql: string): boolean =>
      mentionsAny(sql, context.changedTypes) ||
      usesOf(sql).some((key) => context.changedObjects.has(key)) ||
      namesIn(sql).some((name) => {
        const column = columnNamed(pair.old, name);
        const change = all.find(({ old }) => old === column);
        return column !== undefined && (!change || isConverted(change));
      });
    const isRecreated = (change: ColumnChange): boolean => {
      const { old, new: computed } = mapBoth(change, (column) => column.computed);
      if (!computed) return old?.isVirtual === true;
      if (old?.isVirtual !== computed.isVirtual || isConverted(change) || readsChanged(old.expression)) return true;
      const texts = { old: withRenamedColumns(old.expression, renamed), new: computed.expression };
      return !isSameExpression(texts, change, context.spell);
    };
    const recreated = all.filter(isRecreated);
    const recreatedColumns = new Set<Column>(recreated.flatMap((change) => [change.old, change.new]));
    const columns = {
      kept: all.filter((change) => !recreatedColumns.has(change.old)),
      added: pair.new.columns.filter((column) => recreatedColumns.has(column) || !match.columns.oldOf(column)),
      dropped: pair.old.columns.filter((column) => recreatedColumns.has(column) || !match.columns.newOf(column)),
    };

    const oldKey = pair.old.partitionBy;
    const keys = { old: oldKey && withRenamedColumns(oldKey, renamed), new: pair.new.partitionBy };
    const isRepartitioned =
      !isSameClause('partition key', keys, pair, context.spell) ||
      (oldKey !== undefined && readsChanged(oldKey.replace(/^\s*\w+/, '')));
    const names = mapBoth(pair, parentsOf);
    // A parent that is missing here belongs to someone else.
    const parents = mapBoth(names, (list, side) => list.map(match.tableNamed[side]));
    const parentShapes = parents.new.map((parent) => shapes.get(parent));
    const keepsParents =
      !pair.old.partitionOf === !pair.new.partitionOf &&
      names.old.length === names.new.length &&
      names.old.every((name, index) => {
        const [parent, next] = [parents.old[index], names.new[index]];
        return parent ? parentShapes[index]?.old === parent : next && isSameName(next, name);
      });
    const goesWithParent = keepsParents && pair.new.partitionOf !== undefined && parentShapes[0]?.isReplaced === true;
    const bounds = mapBoth(pair, ({ partitionOf }) => partitionOf?.bound);
    const isAltered = columns.added.length + columns.dropped.length > 0 || columns.kept.some(differs);
    const isDetached =
      !keepsParents ||
      parentShapes.some((shape) => shape?.isReplaced) ||
      !isSameClause('partition bound', bounds, pair, context.spell) ||
      keysOnCopies(pair.old) !== keysOnCopies(pair.new) ||
      (isAltered &&
        (repeatsParent(pair.old, parents.old, context.inherited) ||
          repeatsParent(pair.new, parents.new, context.inherited)));
    const isReplaced = goesWithParent || isRepartitioned;
    shapes.set(pair.new, {
      ...pair,
      columns,
      recreated,
      isDetached: isDetached && !isReplaced,
      isReplaced,
      isCopied: isReplaced && !goesWithParent,
    });
  }
  return [...shapes.values()];
}

/** A partition's own key on a copy of its parent's index can come and go only while it is detached. */
function keysOnCopies({ partitionOf, constraints }: Table): string {
  const keys = (partitionOf?.indexes ?? []).flatMap(({ name, of, kind }) => {
    const key = constraints.find((each) => each.name === name);
    return kind && key && 'elements' in key
      ? JSON.stringify([of, kind, key.elements, key.include, key.parameters])
      : [];
  });
  return keys.sort().join();
}

function differs(change: ColumnChange): boolean {
  const { old, new: column } = change;
  return isConverted(change) || change.changesDefault || old.name !== column.name || old.notNull !== column.notNull;
}

/** Whether it declares a column that it also inherits, or inherits one twice. Postgres alters such a column in neither table. */
function repeatsParent(table: Table, parents: readonly (Table | undefined)[], inherited: ReadonlySet<Part>): boolean {
  const names = parents.flatMap((parent) => parent?.columns.map(({ name }) => name) ?? []);
  const own = table.columns.filter((column) => !inherited.has(column)).map(({ name }) => name);
  return names.length > 0 && new Set([...names, ...own]).size < names.length + own.length;
}

function isSameClause(
  kind: Fragment['kind'],
  texts: Both<string | undefined>,
  tables: Both<Table>,
  spell: Spelling,
): boolean {
  if (texts.old === texts.new) return true;
  const spelled = mapBoth(texts, (sql, side) => sql && spell({ kind, sql, side, part: tables[side] }));
  return spelled.old === spelled.new;
}
