import { nextValue, sequenceName } from '../../catalog/ddl/sequences';
import type { Column, Index, Key, Part, Table } from '../../catalog/model';
import { elementNames, postgresChoice } from '../../catalog/names';
import { nameKey, type QualifiedName } from '../../sql/names';
import { inDependencyOrder } from '../../sql/order';
import { byName, indexBy } from '../pairs';
import { partsOf } from './table-parts';

export function parentsOf({ partitionOf, inherits = [] }: Table): readonly QualifiedName[] {
  return partitionOf ? [partitionOf.parent] : inherits;
}

/** Gives each table a copy of what it inherits, and notes the copies in `inherited`. Parents come before their children. */
export function withInherited(tables: readonly Table[], inherited: Set<Part>): readonly Table[] {
  if (tables.every((table) => parentsOf(table).length === 0)) return tables;
  const byKey = indexBy(tables, nameKey);
  const parents = (table: Table): Table[] => parentsOf(table).flatMap((name) => byKey.get(nameKey(name)) ?? []);
  return inDependencyOrder(tables, { needs: parents }).map((table) => {
    const whole = parents(table).length > 0 ? inherit(table, parents(table), inherited) : table;
    byKey.set(nameKey(table), whole);
    return whole;
  });
}

function inherit(table: Table, parents: readonly Table[], inherited: Set<Part>): Table {
  const copy = <Item extends Part>(item: Item, changes?: Partial<Item>): Item => {
    const made = { ...item, comment: undefined, ...changes };
    inherited.add(made);
    return made;
  };
  const columns = new Map<string, Column>();
  const constraints = indexBy(table.constraints, byName);
  const indexes = [...table.indexes];
  const addCopy = (item: Key | Index): void => {
    const listed = table.partitionOf?.indexes?.find(({ of }) => of === item.name);
    const name = listed?.name ?? partitionIndexName(table, item);
    const shape: Key | Index = listed?.kind ? { ...item, kind: listed.kind } : item;
    const made = copy(shape, { name, isNameDerived: !listed, comment: listed?.comment });
    if (made.kind === 'index') indexes.push(made);
    else if (!constraints.has(name)) constraints.set(name, made);
  };
  for (const parent of parents) {
    for (const column of parent.columns)
      if (!columns.has(column.name)) columns.set(column.name, copy(column, withoutSequence(column, parent)));
    for (const constraint of parent.constraints) {
      if (constraint.kind === 'check' ? constraint.noInherit : !table.partitionOf) continue;
      if ('elements' in constraint) addCopy(constraint);
      // A table that joins a parent keeps its check, which is the parent's from then on.
      else if (!constraints.has(constraint.name) || constraint.kind === 'check')
        constraints.set(constraint.name, copy(constraint));
    }
    if (table.partitionOf) parent.indexes.forEach(addCopy);
  }
  for (const column of table.columns) {
    const first = columns.get(column.name);
    const merged = first && { notNull: column.notNull || first.notNull, default: column.default ?? first.default };
    columns.set(column.name, merged ? { ...column, ...merged } : column);
  }
  return { ...table, columns: [...columns.values()], constraints: [...constraints.values()], indexes };
}

function withoutSequence({ sequence, default: value }: Column, parent: Table): Partial<Column> {
  const isSerial = sequence && !sequence.identity;
  return { sequence: undefined, default: isSerial ? nextValue(sequenceName(sequence, parent)) : value, settings: [] };
}

/**
 * The copies that a partition must make itself, for its parent to take over. Postgres would not make a copy a key,
 * and when several copies would get one name, it numbers them in an order that the schema does not tell.
 */
export function copiesMadeApart(table: Table): (Key | Index)[] {
  const listed = indexBy(table.partitionOf?.indexes ?? [], byName);
  if (listed.size === 0) return [];
  const indexed = partsOf(table).filter((part) => 'elements' in part);
  const wanted = (part: Key | Index): string => (listed.has(part.name) ? partitionIndexName(table, part) : part.name);
  const isContested = (part: Key | Index): boolean =>
    indexed.some((other) => other !== part && wanted(other) === wanted(part));
  return indexed.filter((part) => listed.has(part.name) && (listed.get(part.name)?.kind ?? isContested(part)));
}

/** The name that Postgres gives a partition's copy of a key or an index. */
export function partitionIndexName({ name }: QualifiedName, part: Key | Index): string {
  if (part.kind === 'primary key') return postgresChoice(name, undefined, 'pkey');
  const suffix = { unique: 'key', exclusion: 'excl', index: 'idx' }[part.kind];
  return postgresChoice(name, elementNames(part.elements, part.include).join('_'), suffix);
}
