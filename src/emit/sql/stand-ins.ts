import type { EnumType } from '../../catalog/model';
import { isNumeric } from '../../schema/inspect';
import type { Field, FieldType, Scalar, Schema } from '../../schema/model';
import { commentLines } from '../blocks';

// What SQLite and MySQL both use in place of what only Postgres has.

/** A date and time as `2024-01-31 09:30:00`, in UTC if it has a zone. Other values stay as they are. */
export function plainText(value: Scalar, { kind }: FieldType): string {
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
  return ({ type }) => (type.kind === 'enum' ? values.get(type.name) : undefined) ?? [];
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
