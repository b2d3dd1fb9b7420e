import { POSTGRES } from '../../emit/postgres/dialect';
import { quoteName } from '../../emit/postgres/quote';
import { postgresType } from '../../emit/postgres/types';
import { defaultExpression } from '../../emit/sql/tables';
import type { Enum, Field, FieldType } from '../../schema/model';
import { show } from '../../syntax/problem';
import type { EnumChange } from '../changes/enums';
import type { Both } from '../match/pairs';
import type { Match } from '../match/schemas';
import { castBetween, type Cast, type Step } from './casts';
import { itemsAsText, relabel, valueAsText, type Relabelling } from './enum-values';
import { columnTypeOf, plainSpelling, type ColumnType } from './native-types';

/** How a column gets its new type. */
export interface Conversion {
  /** What follows USING. Missing where Postgres does the right thing by itself. */
  readonly using?: string | undefined;
  /** A query over `$1` that `using` calls as a function, since USING cannot hold a subquery. */
  readonly helper?: { readonly name: string; readonly query: string; readonly returns: string };
  /** What happens to values that the new type cannot hold. The removed values of an enum do not count. */
  readonly loss?: string | undefined;
  /** Whether it is only a larger size of the same type, which defaults, checks and foreign keys take in their stride. */
  readonly widens?: boolean;
}

export class Converter {
  private readonly relabellings = new Map<string, Relabelling>();
  private helpers = 0;

  constructor(
    private readonly match: Match,
    private readonly enumChanges: ReadonlyMap<Enum | undefined, EnumChange>,
  ) {}

  /** Gives nothing if the column keeps its type. */
  between(fields: Both<Field>): Conversion | undefined {
    const { lookups } = this.match;
    const enums = { old: lookups.old.enumOf(fields.old), new: lookups.new.enumOf(fields.new) };
    const change = this.enumChanges.get(enums.old);
    const keepsEnum = change !== undefined && change.new === enums.new;
    const keepsType =
      enums.old || enums.new
        ? keepsEnum && !change.rebuilt && fields.old.array === fields.new.array
        : isSameType(fields);
    if (keepsType) return undefined;

    const [from, to] = [columnTypeOf(fields.old), columnTypeOf(fields.new)];
    const labels = enums.old && this.relabelling(enums.old, enums.new);
    const isList = from.array && (to.array || to.type.kind === 'json');
    const takesFirst = from.array && !isList;
    let value = quoteName(fields.new.sqlName) + (takesFirst ? '[1]' : '');
    // Where a value is required, the cast is left to fail on one that has no home, and to name it.
    const clears = isList || !fields.new.required;
    if (labels)
      value = isList ? itemsAsText(value, labels) : valueAsText(value, clears ? labels : { ...labels, homeless: [] });
    if (isList && !to.array) return { using: `to_jsonb(${value})` };

    const cast = labels ? castOfEnum(labels, to.type, keepsEnum, clears) : castBetween(from.type, to.type);
    if (!cast) return startAfresh(fields.new);
    const losses = [
      takesFirst && 'Only the first item of each list is kept.',
      cast.loss,
      to.padded && !from.padded && 'Spaces at the end of a value stop counting.',
    ].filter(Boolean);
    const loss = losses.join(' ') || undefined;
    if (isList) return { ...this.forEachItem(value, cast.steps, fields.new), loss };
    const item = applySteps(value, cast.steps);
    if (to.array)
      return {
        using:
          fields.old.required && !loss ? `ARRAY[${item}]` : `CASE WHEN ${item} IS NOT NULL THEN ARRAY[${item}] END`,
        loss,
      };
    return item === quoteName(fields.new.sqlName)
      ? { loss, widens: !loss && isSameKind(fields) }
      : { using: item, loss };
  }

  private forEachItem(array: string, steps: readonly Step[], field: Field): Conversion {
    if (steps.every((step) => typeof step === 'string')) {
      const using = array + steps.map((type) => `::${type}[]`).join('');
      return { using: using === quoteName(field.sqlName) ? undefined : using };
    }
    const name = `pg_temp.convert_items_${++this.helpers}`;
    const query = `SELECT ARRAY(SELECT ${applySteps('item', steps)} FROM unnest($1) AS item)`;
    return { using: `${name}(${array})`, helper: { name, query, returns: unsized(columnTypeOf(field)) } };
  }

  private relabelling(from: Enum, to: Enum | undefined): Relabelling {
    const key = JSON.stringify([from.name, to?.name]);
    const labels = this.relabellings.get(key) ?? relabel(from, this.enumChanges.get(from), to);
    this.relabellings.set(key, labels);
    return labels;
  }
}

function isSameType(fields: Both<Field>): boolean {
  const [from, to] = [postgresType(fields.old), postgresType(fields.new)];
  return from === to || plainSpelling(from) === plainSpelling(to);
}

function isSameKind({ old: { type: from }, new: { type: to } }: Both<Field>): boolean {
  return from.kind === to.kind && to.kind !== 'native';
}

/** Without a length, which the function's result would be cut to. */
function unsized({ type }: ColumnType): string {
  return type.kind === 'text' ? 'TEXT[]' : postgresType({ type, array: true });
}

function applySteps(value: string, steps: readonly Step[]): string {
  return steps.reduce<string>((inner, step) => (typeof step === 'string' ? `${inner}::${step}` : step(inner)), value);
}

/** From an enum's value as text. */
function castOfEnum(labels: Relabelling, to: FieldType, keepsEnum: boolean, clears: boolean): Cast | undefined {
  if (to.kind === 'json') return { steps: [(value) => `to_jsonb(${value})`] };
  const cast = castBetween({ kind: 'text', length: labels.longest }, to);
  if (!cast || to.kind !== 'enum') return cast;
  const [homeless] = labels.homeless;
  if (keepsEnum || homeless === undefined) return { steps: cast.steps };
  const fate = clears ? 'is cleared' : 'stops the migration';
  return { steps: cast.steps, loss: `A value that ${show(to.name)} lacks, such as ${show(homeless)}, ${fate}.` };
}

function startAfresh(field: Field): Conversion {
  if (!field.required) return { using: 'NULL', loss: 'No value converts, so all are cleared.' };
  const using = defaultExpression(field, POSTGRES);
  return using === undefined
    ? { using: 'NULL', loss: 'No value converts, so the migration stops unless the table is empty.' }
    : { using, loss: 'No value converts, so every row gets the default.' };
}
