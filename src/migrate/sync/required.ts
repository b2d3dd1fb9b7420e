import type { Column } from '../../catalog/model';
import { isSameName } from '../../sql/names';
import type { Changes, TableChange } from '../changes/model';

/** The columns that become required and get their values from synced records. They must be NULL until those are written. */
export function requiredLater({ new: table, columns, isReplaced }: TableChange, { catalogs }: Changes): Column[] {
  const synced = catalogs.new.synced?.find((each) => isSameName(each, table));
  if (!synced || isReplaced) return [];
  return [
    ...columns.added.filter((column) => column.default === undefined && !column.sequence),
    ...columns.kept.filter(({ old, fillsNulls }) => !old.notNull && !fillsNulls).map((column) => column.new),
  ].filter(({ name, notNull }) => notNull && synced.columns.includes(name));
}
