import type { Report } from '../../emit/target';
import { describeFieldType } from '../../schema/inspect';
import type { Subject } from '../../schema/locate';
import { show } from '../../syntax/problem';
import type { Changes } from '../changes/schema';
import { hasDerivedName } from '../match/derived-names';
import type { Both } from '../match/pairs';
import { fieldRenames, tableRenames, valueRenames } from './lookalikes';
import { showField } from './wording';

/** Reports each change that can lose data: as an error, or where that is allowed as a warning. */
export function reportLosses(changes: Changes, reports: Both<Report>, isAllowed: boolean): void {
  const lose = (side: 'old' | 'new', subject: Subject, message: string, rename?: string): void => {
    const otherwise = isAllowed ? 'Back up what you may need.' : 'To accept the loss, pass --allow-data-loss.';
    const hint = rename ? `If it was renamed, say so in the new schema, as in: ${rename}` : otherwise;
    reports[side][isAllowed ? 'warning' : 'error']('data-loss', subject, message, hint);
  };

  const renamedTables = tableRenames(changes);
  for (const { table } of changes.droppedTables)
    lose('old', table, `The table ${show(table.name)} is dropped, with all its rows.`, renamedTables.get(table));

  for (const change of changes.tables) {
    if (change.droppedFields.length > 0) {
      const renamed = fieldRenames(changes, change);
      for (const field of change.droppedFields) {
        const message = `The field ${showField(change.old.table, field)} is dropped, with all its values.`;
        // A field that is named after a table follows it.
        const namesake = hasDerivedName(field) ? changes.match.lookups.old.targetOf(field)?.table : undefined;
        lose('old', field, message, (namesake && renamedTables.get(namesake)) ?? renamed.get(field));
      }
    }
    for (const { old, new: field, conversion } of change.columns) {
      if (conversion?.loss === undefined) continue;
      const name = showField(change.new.table, field);
      lose(
        'new',
        field,
        `${name} changes from ${describeFieldType(old)} to ${describeFieldType(field)}. ${conversion.loss}`,
      );
    }
  }

  for (const change of changes.enums) {
    if (change.removed.length === 0) continue;
    const renamed = valueRenames(change);
    for (const value of change.removed) {
      const fate = change.merged.has(value)
        ? 'is merged with the value that is renamed to it'
        : 'is removed, so no row can keep it';
      lose(
        'old',
        { enum: change.old, value },
        `The value ${show(value)} of ${show(change.old.name)} ${fate}.`,
        renamed.get(value),
      );
    }
  }
}
