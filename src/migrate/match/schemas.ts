import type { Report } from '../../emit/target';
import type { Subject } from '../../schema/locate';
import type { Enum, Field, Schema, Table } from '../../schema/model';
import { normalize } from '../../syntax/quoting';
import { followDerivedNames } from './derived-names';
import { followHints, type HintContext } from './hints';
import { Lookup } from './lookup';
import { Pairs, type Both, type Nameable } from './pairs';

/** Which part of the old schema is which part of the new one. */
export interface Match {
  readonly schemas: Both<Schema>;
  readonly lookups: Both<Lookup>;
  readonly enums: Pairs<Enum>;
  readonly tables: Pairs<Table>;
  readonly fields: Pairs<Field>;
  /** For each old enum that stays, what each value that stays is called now. */
  readonly values: ReadonlyMap<Enum, ReadonlyMap<string, string>>;
}

export function matchSchemas(schemas: Both<Schema>, report: Report): Match {
  const placeOfHint = (owner: Enum | Table | Field): Subject => ({ owner, annotation: 'was' });
  const enums = pairUp({ old: schemas.old.enums, new: schemas.new.enums }, { noun: 'enum', report, placeOfHint });
  const tables = pairUp({ old: schemas.old.tables, new: schemas.new.tables }, { noun: 'table', report, placeOfHint });
  const match: Match = {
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
  for (const fields of fieldLists) match.fields.offerNamesakes(fields);
  return match;
}

function pairUp<Item extends Nameable>(items: Both<readonly Item[]>, context: HintContext<NoInfer<Item>>): Pairs<Item> {
  const pairs = new Pairs<Item>();
  followHints(pairs, items, context);
  pairs.offerNamesakes(items);
  return pairs;
}

function matchValues(enums: Both<Enum>, report: Report): Map<string, string> {
  const values = { old: valuesOf(enums.old), new: valuesOf(enums.new) };
  const placeOfHint = ({ sqlName }: Nameable): Subject => ({ enum: enums.new, value: sqlName });
  const pairs = pairUp(values, { noun: 'value', report, placeOfHint });
  return new Map(pairs.among(values.new).map((pair) => [pair.old.sqlName, pair.new.sqlName]));
}

function valuesOf({ values, renamedValues = [] }: Enum): Nameable[] {
  const hints = new Map(renamedValues.map(({ value, was }) => [value, normalize(was)]));
  return values.map((value) => ({ name: normalize(value), sqlName: value, was: hints.get(value) }));
}
