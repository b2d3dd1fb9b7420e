import { nextValue, sequenceName } from '../../catalog/ddl/sequences';
import type { Column, Constraint, Index, Key, Part, Table } from '../../catalog/model';
import { elementNames, postgresChoice } from '../../catalog/names';
import { nameKey, type QualifiedName } from '../../sql/names';
import { inDependencyOrder } from '../../sql/order';
import { byName, indexBy } from '../pairs';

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
  const ofIndex = <Item extends Key | Index>(item: Item): Item => {
    const listed = table.partitionOf?.indexes?.find(({ of }) => of === item.name);
    const name = listed?.name ?? partitionIndexName(table, item);
    return copy<Key | Index>(item, { name, isNameDerived: !listed, comment: listed?.comment }) as Item;
  };
  for (const parent of parents) {
    for (const column of parent.columns)
      if (!columns.has(column.name)) columns.set(column.name, copy(column, withoutSequence(column, parent)));
    for (const constraint of parent.constraints) {
      if (constraint.kind === 'check' ? constraint.noInherit : !table.partitionOf) continue;
      const made: Constraint = 'elements' in constraint ? ofIndex(constraint) : copy(constraint);
      // A table that joins a parent keeps its check, which is the parent's from then on.
      if (!constraints.has(made.name) || made.kind === 'check') constraints.set(made.name, made);
    }
    if (table.partitionOf) indexes.push(...parent.indexes.map(ofIndex));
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

/** The name that Postgres gives a partition's copy of a key or an index. */
export function partitionIndexName({ name }: QualifiedName, part: Key | Index): string {
  if (part.kind === 'primary key') return postgresChoice(name, undefined, 'pkey');
  const suffix = { unique: 'key', exclusion: 'excl', index: 'idx' }[part.kind];
  return postgresChoice(name, elementNames(part.elements, part.include).join('_'), suffix);
}
