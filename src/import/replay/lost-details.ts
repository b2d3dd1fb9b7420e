import { show } from '../../syntax/problem';
import { changed, placeOf } from '../notes';
import type { Database } from './database-state';
import { isIndex, type TableState } from './state';

/** Reports the states of a table that its statements can reach, but that the normal form cannot express. */
export function noteLostDetails(database: Database): void {
  for (const table of database.tables()) {
    if (table.bound === undefined && table.parents.length > 0 && !hasInheritedOrder(table))
      database.notes.add(
        changed(
          placeOf(table),
          `The columns of ${show(table.name)} change their order: those that it inherits come first.`,
        ),
      );
    for (const index of table.partitionBy === undefined ? [] : table.parts.filter(isIndex)) {
      const lacking = [...table.children].find(
        ({ parts }) => !parts.some((part) => isIndex(part) && part.copyOf === index),
      );
      if (lacking)
        database.notes.add(
          changed(
            placeOf(index),
            `The index ${show(index.name)} becomes valid: the partition ${show(lacking.name)} gets it too.`,
          ),
        );
    }
  }
}

function hasInheritedOrder({ columns, parents }: TableState): boolean {
  const names = new Set([...parents.flatMap((parent) => parent.columns), ...columns].map(({ name }) => name));
  return [...names].every((name, index) => columns[index]?.name === name);
}
