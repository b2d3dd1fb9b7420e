import type { SqlObject } from '../../catalog/model';
import { DerivedNames, postgresChoice } from '../../catalog/names';
import { setOnUpdate } from '../../catalog/postgres/set-on-update';
import { nameKey } from '../../sql/names';
import { needKey } from '../../sql/needs';
import { bareField } from './bounds';
import { FORM, type Draft } from './draft';
import { objectText } from './facts';
import { groupBy } from './lookup';
import type { TablePlan } from './plan';

/** Finds the triggers and functions that are just what `onUpdate@ now` gives, and notes them on their fields. */
export function findTouchedFields({ lookup, formOf }: Draft, plans: readonly TablePlan[]): void {
  const { objects } = lookup.catalog;
  const byName = groupBy(objects, ({ address }) => address && nameKey(address));
  for (const { table, fields } of plans) {
    const name = { schema: table.schema, name: postgresChoice(table.name, undefined, 'on_update') };
    const found = byName.get(nameKey(name)) ?? [];
    const routine = found.find(({ address }) => address?.kind === 'FUNCTION');
    if (
      !routine ||
      found.length !== 2 ||
      found.some((object) => object.comment ?? object.followUps ?? formOf(object) > FORM.short)
    )
      continue;
    const touched = fields.filter(
      ({ column }) =>
        routine.mentions.includes(column.name) && routine.sql.includes(`${column.name.replace(/.*["'\\]/, '')}" :=`),
    );
    const given = setOnUpdate(
      table,
      touched.map(({ type, column }) => ({ ...bareField(type), sqlName: column.name })),
      new DerivedNames(),
    );
    const texts = (list: readonly SqlObject[]): string =>
      list
        .map(({ sql }) => objectText(sql))
        .sort()
        .join();
    const isShared = objects.some(
      (object) =>
        !found.includes(object) &&
        object.needs.some((need) => needKey(need) === needKey({ space: 'function', ...name })),
    );
    if (texts(given) === texts(found) && !isShared) for (const field of touched) field.touchedBy = found;
  }
}
