import type { Column, ForeignKey, Table } from '../../catalog/model';
import { isSameName } from '../../sql/names';
import { mapBoth, type Both } from '../pairs';
import type { Spelling } from '../spelling';
import { isConverted, isSameExpression } from './columns';
import { parentsOf } from './families';
import type { Match } from './match';
import type { Carry, ColumnChange, OldKey } from './model';

export function foreignKeysOf({ constraints }: Table): ForeignKey[] {
  return constraints.filter((constraint) => constraint.kind === 'foreign key');
}

export function columnNamed(table: Table | undefined, name: string | undefined): Column | undefined {
  return table?.columns.find((column) => column.name === name);
}

/** The old foreign key in the new catalog's names. A column or a table that is dropped has an empty name. */
export function underNewNames(key: ForeignKey, table: Table, match: Match): ForeignKey {
  const rename = (owner: Table, names: readonly string[]): string[] =>
    names.map((name) => match.columns.newOf(columnNamed(owner, name))?.name ?? '');
  const own = {
    ...key,
    columns: rename(table, key.columns),
    setColumns: key.setColumns && rename(table, key.setColumns),
  };
  const target = match.tableNamed.old(key.target);
  // Someone else's table keeps its names.
  if (!target) return own;
  const { schema, name } = match.tables.newOf(target) ?? { schema: '', name: '' };
  return { ...own, target: { schema, name }, targetColumns: rename(target, key.targetColumns) };
}

function linksOf({ columns, targetColumns }: ForeignKey): string[] {
  return columns.map((column, index) => JSON.stringify([column, targetColumns[index]])).sort();
}

/** Whether two keys, under the same names, ask the same of the rows. */
export function isSameReference(a: ForeignKey, b: ForeignKey): boolean {
  return isSameName(a.target, b.target) && linksOf(a).join() === linksOf(b).join();
}

interface Successor extends Both<ForeignKey> {
  readonly table: Table;
  /** The old key under the new names. */
  readonly renamed: ForeignKey;
}

/**
 * Finds the references whose values no longer name their parents: they now refer to other columns of the same table, or
 * to columns whose values are replaced.
 */
export function findCarries(
  tables: readonly Both<Table>[],
  match: Match,
  changeOf: ReadonlyMap<Column | undefined, ColumnChange>,
  spell: Spelling,
): Map<Column, Carry> {
  const successors = tables.flatMap((pair) => successorsIn(pair, match));
  const carried = new Map<Column, { successor: Successor; target: string }>();
  const isReplaced = (column: Column | undefined): boolean => {
    const change = changeOf.get(column);
    if (!change) return false;
    const expressions = mapBoth(change, ({ computed }) => computed?.expression);
    const isRecomputed = expressions.new !== undefined && !isSameExpression(expressions, change, spell);
    return carried.has(change.new) || change.conversion?.clears === true || isRecomputed;
  };
  const needsNewValues = ({ renamed, new: key }: Successor, name: string): boolean => {
    const target = key.targetColumns[key.columns.indexOf(name)];
    const moves = renamed.targetColumns[renamed.columns.indexOf(name)] !== target;
    return moves || isReplaced(columnNamed(match.tableNamed.new(key.target), target));
  };
  for (let known = -1; known < carried.size;) {
    known = carried.size;
    for (const successor of successors) {
      const { table, renamed, new: key } = successor;
      key.columns.forEach((name, index) => {
        const [column, target = ''] = [columnNamed(match.tables.newOf(table), name), key.targetColumns[index]];
        if (!column || !renamed.columns.includes(name) || carried.has(column)) return;
        if (needsNewValues(successor, name)) carried.set(column, { successor, target });
      });
    }
  }

  const conflicts = new Map<Column | undefined, ForeignKey>();
  for (const successor of carried.size > 0 ? successors : []) {
    const { table, renamed, new: key } = successor;
    const unchanged = key.columns.filter((name) => renamed.columns.includes(name) && !needsNewValues(successor, name));
    const family = new Set([match.tables.newOf(table)]);
    for (const member of family) {
      for (const name of unchanged) conflicts.set(columnNamed(member, name), key);
      for (const parent of member ? parentsOf(member) : []) family.add(match.tableNamed.new(parent));
    }
  }

  const oldKey = ({ old, renamed, table: owner }: Successor, index: number): OldKey => {
    const table = match.tableNamed.old(old.target);
    const column = columnNamed(table, old.targetColumns[index]);
    const change = changeOf.get(match.columns.newOf(column));
    const child = columnNamed(match.tables.newOf(owner), renamed.columns[index]);
    const isUnchanged = change && !isConverted(change) && !isReplaced(change.new);
    // A column of the child that is not carried has been converted like its target.
    if (!table || !column || isUnchanged || (change && child && !carried.has(child)))
      return { name: renamed.targetColumns[index] ?? '' };
    return { name: column.name, copyOf: { table, column } };
  };
  const childKey = ({ old, renamed, table }: Successor, index: number): OldKey => {
    const column = columnNamed(table, old.columns[index]);
    return column && !match.columns.newOf(column)
      ? { name: column.name, copyOf: { table, column } }
      : { name: renamed.columns[index] ?? '' };
  };
  const carries = new Map<Column, Carry>();
  for (const [column, { successor, target }] of carried) {
    const by = successor.renamed.columns.map((_, index) => ({
      column: childKey(successor, index),
      target: oldKey(successor, index),
    }));
    carries.set(column, { parent: successor.new.target, by, target, conflict: conflicts.get(column) });
  }
  return carries;
}

/** For each new key, the old one that led from its columns to the same table. */
function successorsIn({ old: table, new: next }: Both<Table>, match: Match): Successor[] {
  const olds = foreignKeysOf(table).map((old) => ({ old, table, renamed: underNewNames(old, table, match) }));
  const keys = foreignKeysOf(next);
  const ended = olds.filter(({ renamed }) => !keys.some((key) => isSameReference(renamed, key)));
  return keys.flatMap((key) => {
    const shared = ({ renamed }: (typeof olds)[number]): number =>
      isSameName(renamed.target, key.target) ? renamed.columns.filter((name) => key.columns.includes(name)).length : 0;
    const predecessor =
      olds.find(({ renamed }) => isSameReference(renamed, key)) ??
      ended.filter((old) => shared(old) > 0).sort((a, b) => shared(b) - shared(a))[0];
    return predecessor ? { ...predecessor, new: key } : [];
  });
}
