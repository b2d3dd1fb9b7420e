import { addConstraint } from '../../catalog/ddl/constraints';
import type { Check, ForeignKey, Part, Table } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { quoteName } from '../../sql/quote';
import type { TableChange } from '../changes/model';
import type { Hazard } from '../step';
import { alterTable, work, type Draft } from '../steps/task';
import { risksOf, withoutScan, type Schedule } from './schedule';
import type { Survey } from './survey';

/** A constraint that is added as NOT VALID holds for new rows at once. Validating it blocks no reader or writer. */
export function validateLater(change: TableChange, waiting: Set<Part>, survey: Survey, schedule: Schedule): void {
  for (const part of change.parts.added) {
    if (part.kind !== 'check' && part.kind !== 'foreign key') continue;
    const original = schedule.stepTo('create', part);
    if (!original || part.notValid || part.notEnforced) continue;
    // Before version 18, only the partitions can have a foreign key that is not valid. Their parent then takes them over.
    const tables = part.kind === 'check' ? [change.new] : survey.leavesOf(change).map((leaf) => leaf.new);
    const isTakenOver = tables[0] !== change.new;
    const unchecked: Check | ForeignKey = { ...part, notValid: true };
    const adding = tables.map((table) => ({
      ...withoutScan(original),
      sql: addConstraint(table, unchecked, POSTGRES),
    }));
    const isWaiting = waiting.delete(part);
    schedule.replace(original, isWaiting ? [] : adding);
    const uses = isWaiting || isTakenOver ? schedule.take(schedule.stepsOf(part)) : [];
    if (isWaiting) schedule.add('foreign keys', adding);
    for (const table of tables) schedule.add('validate', validation(table, part.name, part, risksOf(original)));
    schedule.add('validate', [...(isTakenOver ? [withoutScan(original)] : []), ...uses]);
  }
  for (const { new: part } of change.parts.kept) {
    const found = schedule.actionOn(part, /^VALIDATE CONSTRAINT /);
    if (found) schedule.add('validate', schedule.take([found.step]));
  }
}

export function validation(table: Table, name: string, part: Part, risks: readonly Hazard[]): Draft[] {
  const action = { sql: `VALIDATE CONSTRAINT ${quoteName(name)}`, part, hazards: [work('scan', table), ...risks] };
  return alterTable(table, [action], 'SHARE UPDATE EXCLUSIVE');
}
