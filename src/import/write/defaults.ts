import type { Column } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { isList } from '../../schema/inspect';
import type { Scalar } from '../../schema/model';
import { behaviourOf } from '../../schema/types/sql-type';
import { takesNow } from '../../schema/types/traits';
import { InvalidValue } from '../../schema/values/invalid-value';
import { parseScalar } from '../../schema/values/scalar';
import { quote } from '../../syntax/quoting';
import { valueOf } from '../values';
import { bareField } from './bounds';
import type { Lookup } from './lookup';
import { constantIn, meaningOfDefault } from './meaning';
import type { WrittenType } from './types';
import { spellTyped, textOf } from './values';

/** Bare, these would be taken for a mark, the next field of a key, or a habit from SQL. */
const NEEDS_QUOTES = /[!^]$|\s\+|^null$|^now$|^\w+\(.*\)$/i;

/** What follows `=`, if a value or `now` gives just this default. Before a `+`, a bare one would run on into the next field. */
export function shortDefault(
  column: Column,
  type: WrittenType,
  isBeforePlus: boolean,
  lookup: Lookup,
): string | undefined {
  const { default: sql } = column;
  if (sql === undefined || type.isVerbatim) return undefined;
  const field = bareField(type);
  const gives = (written: string): boolean =>
    meaningOfDefault(written, column, lookup) === meaningOfDefault(sql, column, lookup);
  const constant = constantIn(sql, column);
  if (!constant)
    return !isBeforePlus && !type.array && takesNow(type.type) && gives(POSTGRES.now(field)) ? 'now' : undefined;
  const value = valueOf(constant.text, type);
  if (value === undefined || (isList(value) && isBeforePlus)) return undefined;
  const read = (item: Scalar): Scalar | InvalidValue => parseScalar(textOf(item, type.type), type.type, undefined);
  const items = (isList(value) ? value : [value]).map(read);
  if (!items.every((item): item is Scalar => !(item instanceof InvalidValue))) return undefined;
  if (!gives(POSTGRES.literal(isList(value) ? items : (items[0] ?? ''), field))) return undefined;
  const spelled = spellTyped(value, type.type);
  const isText = /^(text|native|enum)$/.test(behaviourOf(type.type).kind);
  return !isList(value) && (isBeforePlus || (isText && NEEDS_QUOTES.test(spelled)))
    ? quote(textOf(value, type.type))
    : spelled;
}
