import type { Enum, Field, Table } from '../../schema/model';
import { quote, spellName } from '../../syntax/quoting';
import { mapBoth, type Both } from '../pairs';
import { hasDerivedName } from './derived-names';
import type { Lookup } from './lookup';
import type { SchemaMatch } from './model';

// A drop beside an add of the same shape may be a rename. These give the `was@` line that would say so.

type Shape<Item> = (item: Item, side: 'old' | 'new') => unknown;

/** For each old table and field that is dropped and may have been renamed. */
export function suggestRenames(match: SchemaMatch): Map<unknown, string> {
  const ofTables = tableRenames(match);
  const lines = new Map<unknown, string>(ofTables);
  for (const tables of match.tables.among(match.schemas.new.tables)) {
    const ofFields = fieldRenames(match, tables);
    for (const field of match.fields.dropped(tables.old.fields)) {
      // A field that is named after a table follows it.
      const namesake = hasDerivedName(field) ? match.lookups.old.targetOf(field)?.table : undefined;
      const line = (namesake && ofTables.get(namesake)) ?? ofFields.get(field);
      if (line !== undefined) lines.set(field, line);
    }
  }
  return lines;
}

function tableRenames(match: SchemaMatch): Map<Table, string> {
  const { dropped, added } = match.tables.sort(
    mapBoth(match.schemas, (schema) => schema.tables.filter(({ external }) => !external)),
  );
  const tables = { old: dropped, new: added };
  const shapes: Shape<Table>[] = [
    ({ fields }) => fields.map(({ name }) => name).sort(),
    ({ fields }) => fields.map(({ type, array }) => [type.kind, array]),
  ];
  return suggest(tables, shapes, (pair) => hintLine([pair.new.name], pair.old.name));
}

function fieldRenames(match: SchemaMatch, tables: Both<Table>): Map<Field, string> {
  const { lookups } = match;
  const shapes: Shape<Field>[] = [
    (field, side) => [typeOf(field, lookups[side]), field.required, field.unique, field.default],
    (field, side) => typeOf(field, lookups[side]),
  ];
  return suggest(
    { old: match.fields.dropped(tables.old.fields), new: match.fields.added(tables.new.fields) },
    shapes,
    (pair) => {
      const [old, named] = [namesake(pair.old, lookups.old), namesake(pair.new, lookups.new)];
      // A field that is named after its enum follows it.
      return old && named && !match.enums.newOf(old) && !match.enums.oldOf(named)
        ? hintLine([named.name], old.name)
        : hintLine([tables.new.name, pair.new.name], pair.old.name);
    },
  );
}

export function valueRenames(match: SchemaMatch, change: Both<Enum>): Map<string, string> {
  const kept = match.values.get(change.old) ?? new Map<string, string>();
  const keptAs = new Set(kept.values());
  const values = {
    old: change.old.values.filter((value) => !kept.has(value) && !keptAs.has(value)),
    new: change.new.values.filter((value) => !keptAs.has(value)),
  };
  const placesIn = ({ values }: Enum): Map<string, number> => new Map(values.map((value, place) => [value, place]));
  const places = { old: placesIn(change.old), new: placesIn(change.new) };
  const shapes: Shape<string>[] = [(value) => value.toLowerCase(), (value, side) => places[side].get(value), () => 0];
  return suggest(
    values,
    shapes,
    (pair) => `${spellName(change.new.name)}.was@ {${quote(pair.new)}: ${quote(pair.old)}}`,
  );
}

function typeOf(field: Field, lookup: Lookup): unknown {
  const enumeration = lookup.enumOf(field);
  return [enumeration ? enumeration.values.length : field.type, field.array, field.reference?.kind];
}

function namesake(field: Field, lookup: Lookup): Enum | undefined {
  const enumeration = lookup.enumOf(field);
  return enumeration?.name === field.name ? enumeration : undefined;
}

function hintLine(path: readonly string[], was: string): string {
  return `${path.map(spellName).join('.')}.was@ ${spellName(was)}`;
}

/** Pairs items of equal shape in their order, trying the strictest shape first. */
function suggest<Item>(
  items: Both<readonly Item[]>,
  shapes: readonly Shape<Item>[],
  lineFor: (pair: Both<Item>) => string,
): Map<Item, string> {
  const lines = new Map<Item, string>();
  const unclaimed = new Set(items.old.length > 0 ? items.new.toReversed() : []);
  for (const shape of shapes) {
    const candidates = new Map<string, Item[]>();
    for (const item of unclaimed) {
      const key = JSON.stringify(shape(item, 'new'));
      if (!candidates.get(key)?.push(item)) candidates.set(key, [item]);
    }
    for (const old of items.old) {
      const item = lines.has(old) ? undefined : candidates.get(JSON.stringify(shape(old, 'old')))?.pop();
      if (item === undefined) continue;
      unclaimed.delete(item);
      lines.set(old, lineFor({ old, new: item }));
    }
  }
  return lines;
}
