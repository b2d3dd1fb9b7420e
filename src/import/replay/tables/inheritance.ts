import type { PartitionBoundSpec } from 'libpg-query';
import type { Statement } from '../../../sql/statement';
import { show } from '../../../syntax/problem';
import type { Database } from '../database-state';
import { columnNamed, familyOf, isIndex, lineageOf, Refusal, type PartState, type TableState } from '../state';
import { groupAfter, lineOf } from '../text/tokens';
import { absorbForeignKey, constraintNamed } from './constraints';
import { shareIndex } from './indexes';

export function readBound(
  statement: Statement,
  { is_default: isDefault, strategy, modulus, remainder = 0, location = 0 }: PartitionBoundSpec,
): string {
  if (isDefault) return 'DEFAULT';
  if (strategy === 'h') return `FOR VALUES WITH (MODULUS ${modulus}, REMAINDER ${remainder})`;
  const first = groupAfter(statement, statement.tokenIndexAt(location));
  if (strategy === 'l') return `FOR VALUES IN ${lineOf(statement, first)}`;
  return `FOR VALUES FROM ${lineOf(statement, first)} TO ${lineOf(statement, groupAfter(statement, first[1]))}`;
}

export function inherit(parent: TableState, child: TableState): void {
  if (familyOf(child).includes(parent)) throw new Refusal(`${show(parent.name)} would inherit from itself`);
  parent.children.add(child);
  if (!child.parents.includes(parent)) child.parents.push(parent);
}

/** The checks, and for a partition the foreign keys, that hold in a table because of its parents. */
export function inheritedParts(table: TableState): PartState[] {
  return lineageOf(table)
    .slice(1)
    .flatMap(({ parts }) =>
      parts.filter((part) =>
        part.kind === 'check' ? !part.noInherit : part.kind === 'foreign key' && table.bound !== undefined,
      ),
    );
}

export function attachPartition(database: Database, parent: TableState, partition: TableState, bound: string): void {
  inherit(parent, partition);
  partition.bound = bound;
  for (const column of partition.columns) column.isLocal = false;
  for (const part of inheritedParts(partition)) {
    for (const member of familyOf(partition)) {
      const own = constraintNamed(member, part.name);
      if (part.kind === 'foreign key') absorbForeignKey(database, part, member);
      else if (own) database.removePart(member, own);
    }
  }
  for (const index of parent.parts.filter(isIndex)) shareIndex(database, index, partition);
}

/** What the child had from the parent becomes its own. */
export function disinherit(database: Database, parent: TableState, child: TableState): void {
  const before = inheritedParts(child);
  parent.children.delete(child);
  child.parents = child.parents.filter((other) => other !== parent);
  child.bound = undefined;
  const after = new Set(inheritedParts(child));
  for (const part of before)
    if (!after.has(part) && !constraintNamed(child, part.name))
      database.addPart(child, { ...part, comment: undefined });
  for (const index of child.parts.filter(isIndex)) index.copyOf = undefined;
  for (const column of child.columns)
    column.isLocal ||= !child.parents.some((other) => columnNamed(other, column.name));
}
