import { isList, isNumeric } from '../../schema/inspect';
import type { Field, FieldType, Scalar, Value } from '../../schema/model';
import { behaviourOf } from '../../schema/types/sql-type';
import { arrayLiteral } from '../../schema/values/array-literal';
import { quoteText } from '../../sql/quote';

export function postgresLiteral(value: Value, field: Field): string {
  const { type } = field;
  if (isList(value)) return quoteText(postgresInput(value, field));
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  const isWord = type.kind === 'float' && !Number.isFinite(Number(value));
  return isNumeric(type) && !isWord ? value : quoteText(inputText(value, type));
}

/** The text that Postgres reads as the value. */
export function postgresInput(value: Value, { type }: Field): string {
  return isList(value) ? arrayLiteral(value.map((item) => inputText(item, type))) : inputText(value, type);
}

function inputText(value: Scalar, { kind }: FieldType): string {
  if (kind === 'binary') return `\\x${value}`;
  return kind === 'timestamp' || kind === 'timestamptz'
    ? String(value).replace('T', ' ').replace('Z', '+00')
    : String(value);
}

export function postgresNow({ type }: Field): string {
  const { kind } = behaviourOf(type);
  return kind === 'date' ? 'CURRENT_DATE' : kind === 'time' ? 'LOCALTIME' : 'CURRENT_TIMESTAMP';
}
