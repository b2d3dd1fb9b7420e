import type { Changes, ColumnChange, TableChange } from '../changes/model';
import { isUnique, listedColumns } from '../changes/table-parts';
import { mapBoth } from '../pairs';
import type { Hazard } from '../step';
import { loss } from './losses';
import { risk } from './risks';
import { showColumn, showPart } from './wording';

/** What a column's new type does to its values. */
export function hazardsOfConversion(change: TableChange, pair: ColumnChange, changes: Changes): Hazard[] {
  const { new: column, conversion } = pair;
  const table = change.new;
  const name = showColumn(table, column, changes);
  const { old: from, new: to } = mapBoth(pair, ({ type }, side) => changes.types[side].resolve(type));
  const rows = { that: 'do not convert', table, column } as const;
  const hazards: Hazard[] = [];
  if (conversion?.loss !== undefined) {
    const types = mapBoth(pair, (each) => changes.comparison.wording.typeOf(each));
    const what =
      types.old === types.new ? `is converted to the new ${types.new}` : `changes from ${types.old} to ${types.new}`;
    hazards.push({
      ...loss('new', column, `${name} ${what}. ${conversion.loss}`),
      rows: conversion.canFail ? rows : undefined,
    });
  }
  const values = changes.enums.kept.find(({ old }) => old === from.enum);
  if (values && values.new === to.enum && values.removed.length > values.merged.size && column.notNull && !from.array) {
    const message = `${name} is required, so the migration fails if a row has a removed value of ${showPart(values.new, changes)}.`;
    hazards.push(risk(column, message, rows));
  }
  const [strict] = to.domains.filter(({ checks, notNull }) => notNull || checks.length > 0);
  if (strict)
    hazards.push(
      risk(column, `The migration fails if a row's ${name} breaks a rule of ${showPart(strict, changes)}.`, rows),
    );
  const unique = change.parts.kept.find((part) => isUnique(part.new) && listedColumns(part.new).includes(column.name));
  if (unique && to.item.sql.name === 'citext' && from.item.sql.name !== 'citext') {
    const message = `The migration fails if two values of ${name} differ only in letter case.`;
    hazards.push(risk(column, message, { that: 'violate', table, part: unique.new }));
  }
  return hazards;
}
