import type { EnumType } from '../../catalog/model';
import { isList, isNumeric } from '../../schema/inspect';
import type { Field, FieldType, Scalar, Schema, Value } from '../../schema/model';
import { isReal, itemsOf, shapeOf, type Shape } from '../../schema/types/traits';
import { ownValueOf } from '../../schema/values/native';
import { commentLines } from '../blocks';

// What SQLite and MySQL both use in place of what only Postgres has.

/** A field's value as one of the shape that the field behaves as; undefined if only Postgres can read it. A real is stored as a double. */
export function standInValue(value: Value, field: Shape): Value | undefined {
  const { type, array } = itemsOf(field);
  return ownValueOf(value, isReal(type) ? { type: { kind: 'native', name: 'float8' }, array } : field);
}

/** A value in SQL. What only Postgres can read is passed on as text. */
export function standInLiteral(
  given: Value,
  field: Shape,
  quoteText: (text: string) => string,
  booleans: readonly [no: string, yes: string],
): string {
  const own = standInValue(given, field);
  const [value, type] = own === undefined ? [given, field.type] : [own, shapeOf(field).type];
  if (isList(value)) return quoteText(jsonArray(value, type));
  if (typeof value === 'boolean') return booleans[value ? 1 : 0];
  if (type.kind === 'binary') return `X'${value}'`;
  return isNumeric(type) ? value : quoteText(plainText(value, type));
}

/** A date and time as `2024-01-31 09:30:00`, in UTC if it has a zone. Other values stay as they are. */
function plainText(value: Scalar, { kind }: FieldType): string {
  return kind === 'timestamp' || kind === 'timestamptz'
    ? String(value).replace('T', ' ').replace('Z', '')
    : String(value);
}

/** An array as JSON text. Numbers keep all their digits, and bytes are hex. */
export function jsonArray(items: readonly Scalar[], type: FieldType): string {
  const isJsonAlready = isNumeric(type) || type.kind === 'boolean' || type.kind === 'json';
  return `[${items.map((item) => (isJsonAlready ? String(item) : JSON.stringify(plainText(item, type)))).join(',')}]`;
}

/** Gives the values that a field's enum has. */
export function enumValuesIn({ enums }: Schema): (field: Field) => readonly string[] {
  const values = new Map(enums.map((enumeration) => [enumeration.name, enumeration.values]));
  return (field) => {
    const { type } = shapeOf(field);
    return (type.kind === 'enum' ? values.get(type.name) : undefined) ?? [];
  };
}

/** A description as `--` lines, each ended by `lineEnd`. */
export function lineComments(text: string | undefined, lineEnd = '\n'): string {
  return text === undefined
    ? ''
    : commentLines(text)
        .map((line) => `-- ${line}${lineEnd}`)
        .join('');
}

export function enumComment({ name, comment }: EnumType): string {
  return comment === undefined ? '' : lineComments(`${name}: ${comment}`).slice(0, -1);
}
