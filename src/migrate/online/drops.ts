import type { QualifiedName } from '../../sql/names';
import { quoteQualified } from '../../sql/quote';
import type { TableChange, TablePart } from '../changes/model';
import { uniqueColumns } from '../changes/table-parts';
import { address, lock, step, type Draft } from '../steps/task';
import type { Schedule } from './schedule';
import type { Survey } from './survey';

/** Last of all, so that each index serves until those that replace it are built. */
export function dropIndexesLast(change: TableChange, survey: Survey, schedule: Schedule): void {
  // Postgres cannot drop a partitioned index concurrently.
  for (const part of change.old.partitionBy === undefined ? change.parts.dropped : []) {
    const original = part.kind === 'index' ? schedule.stepTo('drop', part) : undefined;
    if (!original || !canOutlive(change, part, survey)) continue;
    schedule.take([original]);
    schedule.add('drop', [dropConcurrently(change.new, part.name)]);
  }
}

/** A plan for a server drops the invalid indexes that hold a name which it needs. They are parts of no catalog. */
export function dropInvalidIndexesFirst(schedule: Schedule): void {
  for (const original of schedule.steps) {
    const { action, object, parts, hazards } = original;
    const table = hazards.find((hazard) => hazard.kind === 'lock')?.relation;
    if (action !== 'drop' || object?.kind !== 'INDEX' || parts.length > 0 || !table) continue;
    schedule.take([original]);
    schedule.add('early', [dropConcurrently(table, object.name)]);
  }
}

export function dropConcurrently(table: QualifiedName, name: string, condition = ''): Draft {
  const index = { schema: table.schema, name };
  const sql = `DROP INDEX CONCURRENTLY ${condition}${quoteQualified(index)};`;
  const hazards = [lock(table, 'SHARE UPDATE EXCLUSIVE')];
  return { ...step('drop', address('INDEX', index), sql, [], hazards), canRunInTransaction: false };
}

/** Whether a dropped key or index is in the way of nothing in the main transaction. */
export function canOutlive(change: TableChange, part: TablePart, survey: Survey): boolean {
  const unique = uniqueColumns(part);
  const columns = unique && inNewNames(unique, change);
  const losesNotNull = change.new.columns.some(({ name, notNull }) => !notNull && columns?.includes(name));
  return (
    !survey.names.new.has(part.name) &&
    survey.fitsBothSides(change, part, 'old') &&
    // A new foreign key could come to depend on it.
    survey.foreignKeysOn(change, columns).length === 0 &&
    !(part.kind === 'primary key' && losesNotNull)
  );
}

/** Without the columns that are dropped. */
export function inNewNames(names: readonly string[], { columns }: TableChange): string[] {
  return columns.kept.filter(({ old }) => names.includes(old.name)).map((column) => column.new.name);
}
