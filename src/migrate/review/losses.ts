import type { Column, Part, SqlObject, Table } from '../../catalog/model';
import { show } from '../../syntax/problem';
import type { Changes, CompositeChange, EnumChange, PlacedSequence, TableChange } from '../changes/model';
import type { Side } from '../pairs';
import type { Loss } from '../step';
import { showColumn, showObject, showPart } from './wording';

export function loss(side: Side, { origin }: Part, message: string): Loss {
  return { kind: 'data-loss', side, origin, message };
}

export function lossOfTable(table: Table, changes: Changes): Loss {
  return loss('old', table, `The table ${showPart(table, changes)} is dropped, with all its rows.`);
}

/** None for a computed column that is only recreated. */
export function lossOfColumn(change: TableChange, column: Column, changes: Changes): Loss[] {
  const next = change.recreated.find(({ old }) => old === column)?.new;
  if (!next)
    return [
      loss('old', column, `The field ${showColumn(change.old, column, changes)} is dropped, with all its values.`),
    ];
  const name = showColumn(change.new, next, changes);
  if (!next.computed)
    return [loss('new', next, `${name} is no longer computed. It was virtual, so it has no values to keep.`)];
  return column.computed ? [] : [loss('new', next, `${name} becomes computed, which replaces all its values.`)];
}

export function lossesOfValues({ old, removed, merged }: EnumChange, changes: Changes): Loss[] {
  return removed.map((value) => {
    const outcome = merged.has(value)
      ? 'is merged with the value that is renamed to it'
      : 'is removed, so no row can keep it';
    return { ...loss('old', old, `The value ${show(value)} of ${showPart(old, changes)} ${outcome}.`), value };
  });
}

export function lossesOfAttributes({ old, attributes, isStored }: CompositeChange, changes: Changes): Loss[] {
  return (isStored ? attributes.dropped : []).map((attribute) =>
    loss(
      'old',
      old,
      `The attribute ${showColumn(old, attribute, changes)} is dropped, with its values in every column of that type.`,
    ),
  );
}

export function lossOfSequence({ part }: PlacedSequence, changes: Changes): Loss {
  return loss('old', part, `The sequence ${showPart(part, changes)} is dropped, with its current value.`);
}

export function lossOfObject(object: SqlObject): Loss {
  return loss('old', object, `The ${showObject(object)} is dropped, with all its data.`);
}
