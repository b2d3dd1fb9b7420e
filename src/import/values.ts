import type { FieldType, Scalar, Value } from '../schema/model';
import { behaviourOf } from '../schema/types/sql-type';
import { ANY_DECIMAL } from '../schema/types/table';
import type { Shape } from '../schema/types/traits';
import { readArrayLiteral } from '../schema/values/array-literal';
import { readInPostgres } from '../schema/values/postgres-input';
import { readDecimal } from '../schema/values/postgres-numbers';

const ZONE = /(?<=\d:\d\d(?:\.\d{1,9})?) ?(?:z|utc|gmt|[-+]\d\d(?::?\d\d)?)$/i;

/**
 * The value that Postgres would store for a text; undefined if CTS has no such value of this type. Text that Postgres
 * would refuse is passed on as it is: the compiler then refuses it too, and says why.
 */
export function valueOf(text: string, { type, array }: Shape): Value | undefined {
  if (!array) return scalarOf(text, type);
  // Boxes alone are separated by semicolons.
  const items = type.kind === 'native' && type.name === 'box' ? undefined : readArrayLiteral(text);
  const values = items?.map((item) => scalarOf(item, type));
  return values?.every((value) => value !== undefined) ? values : undefined;
}

export function lacksZone(text: string): boolean {
  return /^\d[\d\-/:. T]*$/.test(text) && !ZONE.test(text);
}

function scalarOf(text: string, type: FieldType): Scalar | undefined {
  const behaviour = behaviourOf(type);
  const { kind } = behaviour;
  if (kind === 'integer' && /^(0|-?[1-9]\d*)$/.test(text)) return text;
  if (kind === 'float' && Object.is(Number(text), -0)) return undefined;
  // A number without quotes is rounded on its way into an integer.
  const reading =
    readInPostgres(text, type) ?? (kind === 'integer' ? readDecimal(text.trim(), ANY_DECIMAL.precision, 0) : undefined);
  if (!reading) return text;
  if (kind === 'json' && reading.caveat) return undefined;
  // The zeros that the dump has are kept: 12.50 reads better than 12.5, and a numeric without a scale stores them.
  const isAsStored =
    kind === 'decimal' && /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) && (text.split('.')[1]?.length ?? 0) <= behaviour.scale;
  return isAsStored && reading.value !== undefined ? text : reading.value;
}
