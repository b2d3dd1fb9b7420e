import { POSTGRES } from '../../emit/postgres/dialect';
import { quoteName } from '../../sql/quote';
import { postgresType } from '../../catalog/postgres/types';
import { defaultExpression } from '../../emit/sql/tables';
import { TEXT } from '../../schema/fields/written-type';
import type { Field } from '../../schema/model';
import type { Both } from '../match/pairs';
import { applySteps, castBetween, TO_JSON, type Cast } from './casts';
import { castOfEnum, itemsAsText, valueAsText, type Relabelling } from './enum-values';
import { columnTypeOf } from './native-types';

/** How a column gets its new type. */
export interface Conversion {
  /** What follows USING. Missing where Postgres does the right thing by itself. */
  readonly using?: string | undefined;
  /** A query over `$1` that `using` calls as a function, since USING cannot hold a subquery. */
  readonly helper?: { readonly name: string; readonly query: string; readonly returns: string };
  /** What happens to values that the new type cannot hold. The removed values of an enum do not count. */
  readonly loss?: string | undefined;
  /** Whether it is only a larger size of the same type, which leaves defaults, checks and foreign keys as they are. */
  readonly widens?: boolean;
}

/** `labels` are given if the old type is an enum. */
export function convert(fields: Both<Field>, labels: Relabelling | undefined, helperName: () => string): Conversion {
  const [from, to] = [columnTypeOf(fields.old), columnTypeOf(fields.new)];
  const column = quoteName(fields.new.sqlName);
  const list = labels ? itemsAsText(column, labels) : column;
  if (from.array && !to.array && to.type.kind === 'json') return { using: TO_JSON(list) };

  const unpacks = !from.array && from.type.kind === 'json' && to.array && to.type.kind !== 'json';
  const takesFirst = from.array && !to.array;
  // Where a value is required, the cast is left to fail on one that has no home, and to name it.
  const clears = (from.array && to.array) || !fields.new.required;
  const cast = labels ? castOfEnum(labels, to.type, clears) : castBetween(unpacks ? TEXT : from.type, to.type);
  if (!cast) return startAfresh(fields.new);
  const losses = [
    unpacks && 'Each JSON value must be a list, and its items are read as text.',
    takesFirst && 'Only the first item of each list is kept.',
    cast.loss,
    to.padded && !from.padded && 'Spaces at the end of a value stop counting.',
  ];
  const loss = losses.filter(Boolean).join(' ') || undefined;

  if (unpacks || (from.array && to.array)) {
    if (!unpacks && cast.steps.every((step) => typeof step === 'string')) {
      const using = list + cast.steps.map((type) => `::${type}[]`).join('');
      return { using: using === column ? undefined : using, loss };
    }
    const helper = helperFor(helperName(), unpacks ? 'jsonb_array_elements_text' : 'unnest', cast, fields.new);
    return { using: `${helper.name}(${list})`, helper, loss };
  }

  const value = takesFirst ? `${column}[1]` : column;
  const item = applySteps(labels ? valueAsText(value, labels, clears) : value, cast.steps);
  if (to.array) {
    const isNeverNull = fields.old.required && fields.new.required;
    return { using: isNeverNull ? `ARRAY[${item}]` : `CASE WHEN ${item} IS NOT NULL THEN ARRAY[${item}] END`, loss };
  }
  if (item !== column) return { using: item, loss };
  const { kind } = fields.new.type;
  return { loss, widens: !loss && kind === fields.old.type.kind && kind !== 'native' };
}

function helperFor(name: string, itemsOf: string, { steps }: Cast, field: Field): NonNullable<Conversion['helper']> {
  const { type } = columnTypeOf(field);
  return {
    name,
    query: `SELECT ARRAY(SELECT ${applySteps('item', steps)} FROM ${itemsOf}($1) AS item)`,
    returns: postgresType({ type: type.kind === 'text' ? TEXT : type, array: true }),
  };
}

function startAfresh(field: Field): Conversion {
  if (!field.required) return { using: 'NULL', loss: 'No value converts, so all are cleared.' };
  const using = defaultExpression(field, POSTGRES);
  return using === undefined
    ? { using: 'NULL', loss: 'No value converts, so the migration stops unless the table is empty.' }
    : { using, loss: 'No value converts, so every row gets the default.' };
}
