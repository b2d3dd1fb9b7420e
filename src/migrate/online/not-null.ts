import { quoteName } from '../../sql/quote';
import type { ColumnChange, TableChange, TablePart } from '../changes/model';
import { listedColumns } from '../changes/table-parts';
import { alterTable } from '../steps/task';
import { validation } from './constraints';
import { risksOf, withoutScan, type Schedule } from './schedule';
import { isSettled, type Survey } from './survey';

/** SET NOT NULL reads no row if a valid check says the same, and a check can be validated beside readers and writers. */
export function requireThroughChecks(
  change: TableChange,
  late: ReadonlySet<TablePart>,
  survey: Survey,
  schedule: Schedule,
): void {
  for (const column of change.columns.kept) {
    const found = schedule.actionOn(column.new, / SET NOT NULL$/);
    const isEarly = isSettled(column);
    // For a row, IS NOT NULL asks about each of its attributes.
    const isRow = survey.changes.types.new.resolve(column.new.type).composite !== undefined;
    if (!found || isRow || !(isEarly || canWait(change, column, late))) continue;
    const [side, phase] = isEarly ? (['old', 'early'] as const) : (['new', 'not null'] as const);
    const [table, part] = [change[side], column.new];
    const name = survey.temporaryName(`${change.new.name}_${part.name}_not_null`);
    const check = `ADD CONSTRAINT ${quoteName(name)} CHECK (${quoteName(column[side].name)} IS NOT NULL) NOT VALID`;
    const fills = schedule.take(
      schedule.stepsOf(part).filter(({ action, object }) => action === 'fill' && object?.kind === 'TABLE'),
    );
    // The check would refuse any update of a row that is still null. Then come the nulls that were written meanwhile.
    schedule.add(phase, fills);
    schedule.add(phase, alterTable(table, [{ sql: check, part }]));
    schedule.add(phase, fills);
    schedule.add(phase, validation(table, name, part, risksOf(found.action)));
    const setting = withoutScan(found.action);
    const cleanup = alterTable(change.new, [{ sql: `DROP CONSTRAINT ${quoteName(name)}`, part }]);
    schedule.replaceAction(found.action, isEarly ? [setting] : []);
    if (isEarly) schedule.addAfter(found.step, cleanup);
    else schedule.add(phase, [...alterTable(change.new, [setting]), ...cleanup]);
  }
}

/** Whether nothing in the main transaction needs the column to be NOT NULL. */
function canWait(change: TableChange, { new: column }: ColumnChange, late: ReadonlySet<TablePart>): boolean {
  const isInKey = change.parts.added.some(
    (part) => part.kind === 'primary key' && !late.has(part) && listedColumns(part).includes(column.name),
  );
  const identifiesRows = change.new.settings?.some(({ key }) => key === 'replica identity');
  return !isInKey && !identifiesRows && !column.sequence?.identity && column.notNullName === undefined;
}
