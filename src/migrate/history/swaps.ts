import type { Report } from '../../emit/target';
import type { Subject } from '../../schema/locate';
import type { Enum, Field, Table } from '../../schema/model';
import { show } from '../../syntax/problem';
import { byName, indexBy, type Pairs } from '../pairs';
import type { SchemaMatch } from '../schemas/model';
import type { Naming } from './memory';

// Hints that swap names read the same before and after the swap. Only the history can tell that it is done.

/** Says so, since the same hints could also be meant to swap the names back. */
export function reportAppliedSwaps({ schemas, tables, enums, fields, values }: SchemaMatch, report: Report): void {
  const warn = ({ name, was = '' }: Naming, subject: Subject): void =>
    report.warning(
      'unused-rename',
      subject,
      `The history has already renamed ${show(was)} to ${show(name)}, so this swap is not done again.`,
      'Remove the hints. To swap the names back, give one of them another name in a migration of its own first.',
    );
  const check = <Item extends Table | Enum | Field>(items: readonly Item[], pairs: Pairs<Item>): void => {
    for (const owner of swapped(items))
      if (pairs.oldOf(owner)?.name === owner.name) warn(owner, { owner, annotation: 'was' });
  };
  check(schemas.new.tables, tables);
  check(schemas.new.enums, enums);
  for (const table of schemas.new.tables) check(table.fields, fields);
  for (const { old, new: type } of enums.among(schemas.new.enums))
    for (const hint of swapped(type.renamedValues?.map(({ value, was }) => ({ name: value, was })) ?? []))
      if (values.get(old)?.get(hint.name) === hint.name) warn(hint, { enum: type, value: hint.name });
}

/** Those whose hints form a cycle. */
function swapped<Item extends Naming>(items: readonly Item[]): Item[] {
  const hinted = items.filter(({ name, was }) => was !== undefined && was !== name);
  const named = indexBy(hinted, byName);
  return hinted.filter((item) => {
    const cycle = new Set([item]);
    for (const { was = '' } of cycle)
      if (named.get(was) === item) return true;
      else cycle.add(named.get(was) ?? item);
    return false;
  });
}

/** Whether a name in CTS has passed from one thing to another. If the history missed that, it would mix them up later. */
export function passesNamesOn({ schemas, tables, enums, fields }: SchemaMatch): boolean {
  const passes = <Item extends Naming>(items: readonly Item[], pairs: Pairs<Item>): boolean =>
    pairs
      .among(items)
      .some(({ old, new: item }) => old.name !== item.name && items.some(({ name }) => name === old.name));
  const { new: schema } = schemas;
  return (
    passes(schema.tables, tables) ||
    passes(schema.enums, enums) ||
    schema.tables.some((table) => passes(table.fields, fields))
  );
}
