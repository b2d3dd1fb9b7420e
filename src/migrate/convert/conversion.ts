import type { Column } from '../../catalog/model';
import { quoteName } from '../../sql/quote';
import type { Both } from '../pairs';
import { applySteps, chain, lossOf, type Cast } from './cast';
import { castBetween, TO_JSON } from './casts';
import { itemTypeOf, type ColumnType } from './column-type';
import { castOfEnum, itemsAsText, valueAsText, type Relabelling } from './enum-values';
import { lengthOf } from './numbers';
import { hasZone } from './times';

/** How a column gets its new type. */
export interface Conversion {
  /** What follows USING. Missing where Postgres does the right thing by itself. */
  readonly using?: string | undefined;
  /** A query over `$1` that `using` calls as a function, since USING cannot hold a subquery. */
  readonly helper?: { readonly name: string; readonly query: string; readonly returns: string };
  /** What happens to values that the new type cannot hold. The removed values of an enum do not count. */
  readonly loss?: string | undefined;
  /** Whether there are values that stop it. */
  readonly canFail?: boolean | undefined;
  /** Whether no value is kept. */
  readonly clears?: boolean;
  /** Whether it is only a larger size of the same type, which leaves defaults, checks and foreign keys as they are. */
  readonly widens?: boolean;
  /** Whether Postgres can leave the rows as they are stored. */
  readonly keepsRows?: boolean;
  readonly needsUtc?: boolean | undefined;
}

export interface Converting {
  readonly columns: Both<Column>;
  readonly types: Both<ColumnType>;
  /** Given if the old type is an enum. */
  readonly labels: Relabelling | undefined;
  /** Given if both types are composite. */
  readonly byAttributes: Cast | undefined;
  readonly helperName: () => string;
}

const TEXT = itemTypeOf('varchar');
/** `unnest` would flatten an array of arrays. A query cannot raise an error, so it makes a cast fail with the reason. */
const ONE_DIMENSION =
  " WHERE array_ndims($1) = 1 OR ('Cannot convert an array of ' || nullif(array_ndims($1), 1) || ' dimensions.')::BOOLEAN";

export function convert(converting: Converting): Conversion {
  const { old: from, new: to } = converting.types;
  const conversion = convertValues(converting);
  return { ...conversion, needsUtc: conversion.needsUtc === true || hasZone(from.item) || hasZone(to.item) };
}

function convertValues({ columns, types, labels, byAttributes, helperName }: Converting): Conversion {
  const { old: from, new: to } = types;
  const column = quoteName(columns.new.name);
  const list = labels ? itemsAsText(column, labels) : column;
  if (from.array && !to.array && to.item.kind === 'json') return { using: TO_JSON(list) };

  const unpacks = !from.array && from.item.kind === 'json' && to.array && to.item.kind !== 'json';
  const takesFirst = from.array && !to.array;
  // Where a value is required, the cast is left to fail on one that the new enum lacks, and to name it.
  const clears = (from.array && to.array) || !columns.new.notNull;
  const ofItems = labels
    ? castOfEnum(labels, to.item, clears)
    : (byAttributes ?? castBetween(unpacks ? TEXT : from.item, to.item));
  if (!ofItems) return discardValues(columns.new);
  const changes = [
    unpacks && 'Each JSON value must be a list, and its items are read as text.',
    takesFirst && 'Only the first item of each list is kept.',
  ];
  // An empty list has no first item.
  const cast = chain({ steps: [], changes, canFail: unpacks || (takesFirst && columns.new.notNull) }, ofItems);
  const effects = { loss: lossOf(cast), canFail: cast.canFail, needsUtc: cast.needsUtc };

  if (unpacks || (from.array && to.array)) {
    if (!unpacks && cast.steps.every((step) => typeof step === 'string')) {
      const using = list + cast.steps.map((type) => `::${type}[]`).join('');
      return { ...effects, using: using === column ? undefined : using };
    }
    const isPlainJson = unpacks && from.item.builtIn === 'json';
    // Straight in FROM, a NULL of a composite type would become a row of NULLs.
    const items = from.composite
      ? '(SELECT unnest($1) AS item) AS items'
      : `${unpacks ? 'jsonb_array_elements_text' : 'unnest'}($1) AS item`;
    const helper = {
      name: helperName(),
      query: `SELECT ARRAY(SELECT ${applySteps('item', cast.steps)} FROM ${items}${unpacks ? '' : ONE_DIMENSION})`,
      returns: `${to.item.kind === 'text' ? TEXT.spelling : to.item.builtIn === 'bit' ? 'VARBIT' : to.item.spelling}[]`,
    };
    return { ...effects, using: `${helper.name}(${isPlainJson ? `${list}::JSONB` : list})`, helper };
  }

  const value = takesFirst ? `${column}[1]` : column;
  const item = applySteps(labels ? valueAsText(value, labels, clears) : value, cast.steps);
  if (to.array) {
    const isNeverNull = columns.old.notNull && columns.new.notNull;
    const isThere = to.composite ? 'IS DISTINCT FROM NULL' : 'IS NOT NULL';
    return {
      ...effects,
      using: isNeverNull ? `ARRAY[${item}]` : `CASE WHEN ${item} ${isThere} THEN ARRAY[${item}] END`,
    };
  }
  if (item !== column) return { ...effects, using: item };
  const isPlain = !effects.loss && from.domains.length + to.domains.length === 0;
  return { ...effects, widens: isPlain && isOneFamily(types), keepsRows: isPlain && isStoredAlike(types) };
}

function isOneFamily({ old: { item: from }, new: { item: to } }: Both<ColumnType>): boolean {
  return from.kind === to.kind && from.kind !== 'native' && (from.kind === 'integer' || from.sql.name === to.sql.name);
}

function isStoredAlike({ old: { item: from }, new: { item: to } }: Both<ColumnType>): boolean {
  if (from.kind === 'text' && from.builtIn !== 'bpchar')
    return to.kind === 'text' && to.builtIn !== 'bpchar' && lengthOf(from) <= lengthOf(to);
  const keepsScale = to.sql.modifiers.length === 0 || from.sql.modifiers[1] === to.sql.modifiers[1];
  return from.sql.name === to.sql.name && from.builtIn !== 'bpchar' && keepsScale;
}

function discardValues(column: Column): Conversion {
  if (!column.notNull) return { using: 'NULL', loss: 'No value can be converted, so all become NULL.', clears: true };
  const loss =
    column.default === undefined
      ? 'No value can be converted, so the migration fails if the table has rows.'
      : 'No value can be converted, so every row gets the default.';
  return { using: column.default ?? 'NULL', loss, clears: true, canFail: column.default === undefined };
}
