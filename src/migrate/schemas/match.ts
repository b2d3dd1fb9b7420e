import type { Report } from '../../emit/target';
import type { Subject } from '../../schema/locate';
import type { Enum, Field, Schema, Table } from '../../schema/model';
import { normalize } from '../../syntax/quoting';
import { followDerivedNames } from './derived-names';
import { followHints, type HintContext, type Nameable } from './hints';
import { Lookup } from './lookup';
import type { SchemaMatch } from './model';
import { byName, mapBoth, Pairs, type Both } from '../pairs';

export function matchSchemas(schemas: Both<Schema>, report: Report): SchemaMatch {
  const isVersion2 = schemas.new.version === 2;
  const placeOfHint = (owner: Enum | Table | Field): Subject => ({ owner, annotation: 'was' });
  const enums = pairUp(
    { old: schemas.old.enums, new: schemas.new.enums },
    { noun: 'enum', report, placeOfHint },
    isVersion2,
  );
  const tables = pairUp(
    { old: schemas.old.tables, new: schemas.new.tables },
    { noun: 'table', report, placeOfHint },
    isVersion2,
  );
  const match: SchemaMatch = {
    schemas,
    lookups: { old: new Lookup(schemas.old), new: new Lookup(schemas.new) },
    enums,
    tables,
    fields: new Pairs(),
    values: new Map(enums.among(schemas.new.enums).map((pair) => [pair.old, matchValues(pair, report)])),
  };
  const fieldLists = tables.among(schemas.new.tables).map((pair) => ({ old: pair.old.fields, new: pair.new.fields }));
  for (const fields of fieldLists) followHints(match.fields, fields, { noun: 'field', report, placeOfHint });
  followDerivedNames(match);
  for (const fields of fieldLists) offerNamesakes(match.fields, fields, isVersion2);
  return match;
}

function pairUp<Item extends Nameable>(
  items: Both<readonly Item[]>,
  context: HintContext<NoInfer<Item>>,
  isVersion2: boolean,
): Pairs<Item> {
  const pairs = new Pairs<Item>();
  followHints(pairs, items, context);
  offerNamesakes(pairs, items, isVersion2);
  return pairs;
}

/**
 * By the name in CTS, which survives a change of `naming@` or `sqlName@`, and then by the name in the database. In
 * version 2 the two are independent, so a thing that only gets a new name in CTS keeps its place in the database.
 */
function offerNamesakes<Item extends Nameable>(
  pairs: Pairs<Item>,
  items: Both<readonly Item[]>,
  isVersion2: boolean,
): void {
  const inDatabase = ({ namespace = '', sqlName }: Item): string => `${namespace}\0${sqlName}`;
  if (isVersion2) {
    const names = mapBoth(items, (list) => new Set(list.map(byName)));
    pairs.offerAlike({ ...items, new: items.new.filter(({ name }) => !names.old.has(name)) }, inDatabase);
    pairs.offerAlike({ ...items, old: items.old.filter(({ name }) => !names.new.has(name)) }, inDatabase);
  }
  pairs.offerAlike(items, byName).offerAlike(items, inDatabase);
}

function matchValues(enums: Both<Enum>, report: Report): Map<string, string> {
  const values = { old: valuesOf(enums.old), new: valuesOf(enums.new) };
  const placeOfHint = ({ sqlName }: Nameable): Subject => ({ enum: enums.new, value: sqlName });
  const pairs = pairUp(values, { noun: 'value', report, placeOfHint }, false);
  return new Map(pairs.among(values.new).map((pair) => [pair.old.sqlName, pair.new.sqlName]));
}

function valuesOf({ values, renamedValues = [] }: Enum): Nameable[] {
  const hints = new Map(renamedValues.map(({ value, was }) => [value, normalize(was)]));
  return values.map((value) => ({ name: normalize(value), sqlName: value, was: hints.get(value) }));
}
