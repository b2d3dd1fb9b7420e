import { POSTGRES } from '../../emit/postgres/dialect';
import { defaultExpression } from '../../emit/sql/tables';
import { isList } from '../../schema/inspect';
import type { Enum, Field, Scalar, Value } from '../../schema/model';
import type { Conversion } from '../convert/conversion';
import type { Converter } from '../convert/converter';
import type { Both } from '../match/pairs';
import type { Match } from '../match/schemas';
import type { EnumChange } from './enums';
import { mentionsAny } from './raw-sql';

export interface Context {
  readonly match: Match;
  /** By the old enum. */
  readonly enumChanges: ReadonlyMap<Enum | undefined, EnumChange>;
  readonly converter: Converter;
  /** The old SQL names of the enums that raw SQL can no longer rely on. */
  readonly unsettledEnums: ReadonlySet<string>;
}

export interface ColumnChange extends Both<Field> {
  /** Missing if the type stays. */
  readonly conversion: Conversion | undefined;
  /** The renamed values of its enum, which its rows and its default follow by themselves. */
  readonly renamedValues: ReadonlyMap<string, string> | undefined;
  /** Whether the default must be set, or dropped. A sequence does not count as one. */
  readonly changesDefault: boolean;
  /** Whether rows without a value get the default, as the field becomes required. */
  readonly fillsNulls: boolean;
}

export function compareColumns(fields: Both<Field>, context: Context): ColumnChange {
  const { match, enumChanges, converter, unsettledEnums } = context;
  const conversion = converter.between(fields);
  const renamed = enumChanges.get(match.lookups.old.enumOf(fields.old))?.renamed;
  const renamedValues = renamed?.size ? renamed : undefined;
  const oldDefault = defaultExpression(withRenamedDefault(fields.old, renamedValues), POSTGRES);
  const newDefault = defaultExpression(fields.new, POSTGRES);
  // Postgres keeps an expression parsed, so the same text may have to be read again.
  const isStale =
    (conversion !== undefined && !conversion.widens) ||
    (fields.old.default?.kind === 'sql' &&
      (renamedValues !== undefined || mentionsAny(fields.old.default.sql, unsettledEnums)));
  return {
    ...fields,
    conversion,
    renamedValues,
    changesDefault: oldDefault !== newDefault || (isStale && newDefault !== undefined),
    fillsNulls: !fields.old.required && fields.new.required && (newDefault !== undefined || fields.new.generated),
  };
}

export function renameIn(value: Value, renamed: ReadonlyMap<string, string>): Value {
  const rename = (item: Scalar): Scalar => renamed.get(String(item)) ?? item;
  return isList(value) ? value.map(rename) : rename(value);
}

function withRenamedDefault(field: Field, renamed: ReadonlyMap<string, string> | undefined): Field {
  return renamed && field.default?.kind === 'value'
    ? { ...field, default: { kind: 'value', value: renameIn(field.default.value, renamed) } }
    : field;
}
