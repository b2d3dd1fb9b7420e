import type { FuncCall, Node } from 'libpg-query';
import { ctsTypeOf, isSameSqlType, type SqlType } from '../../../schema/types/sql-type';
import { arrayLiteral, readArrayLiteral } from '../../../schema/values/array-literal';
import { withoutTrailingSpaces } from '../../../schema/values/postgres-input';
import { as, builtInName, constantText, literalText, strings } from '../../../sql/nodes';
import { LIMITS } from '../../../syntax/limits';
import { valueOf } from '../../values';
import { typeText } from '../text/types';

/** Gives the type under all domains. */
export type TypeReader = (type: string) => SqlType;

/** The text that Postgres would read into a column of this type; undefined if the expression is not a constant. */
export function constantOf(
  node: Node | undefined,
  into: SqlType,
  typeOf: TypeReader,
  depth = 0,
): string | null | undefined {
  if (!node || depth > LIMITS.nesting) return undefined;
  if ('A_Const' in node) return constantText(node.A_Const);
  const inner = (child: Node | undefined, type = into): string | null | undefined =>
    constantOf(child, type, typeOf, depth + 1);
  if ('TypeCast' in node) {
    const cast = typeOf(typeText(node.TypeCast.typeName));
    const text = inner(node.TypeCast.arg, cast);
    return typeof text === 'string' ? afterCast(text, cast, into) : text;
  }
  if ('A_ArrayExpr' in node) {
    const items = (node.A_ArrayExpr.elements ?? []).map((element) => {
      if ('A_ArrayExpr' in element) return inner(element);
      const text = inner(element, { ...into, array: false });
      return text === null ? 'NULL' : text === undefined ? text : arrayLiteral([text]).slice(1, -1);
    });
    // Boxes alone are separated by semicolons.
    return items.includes(undefined) ? undefined : `{${items.join(into.name === 'box' ? ';' : ',')}}`;
  }
  if ('FuncCall' in node) return into.name === 'bytea' ? decodedBytes(node.FuncCall) : undefined;
  const operation = as('A_Expr', node);
  const sign = operation && !operation.lexpr ? strings(operation.name)[0] : undefined;
  const operand = sign === '-' || sign === '+' ? inner(operation?.rexpr) : undefined;
  return operand && /^[\d.]+$/.test(operand) ? `${sign === '-' ? '-' : ''}${operand}` : undefined;
}

/** Scripts that people write give bytes as decode('48ff', 'hex'). */
function decodedBytes(call: FuncCall): string | undefined {
  const [text, format] = builtInName(call) === 'decode' ? (call.args ?? []).map(literalText) : [];
  if (text === undefined) return undefined;
  if (format === 'hex') return `\\x${text}`;
  const digits = text.replace(/\s/g, '');
  if (format !== 'base64' || digits.length % 4 !== 0 || !/^[A-Za-z\d+/]*={0,2}$/.test(digits)) return undefined;
  return `\\x${Array.from(atob(digits), (byte) => byte.charCodeAt(0).toString(16).padStart(2, '0')).join('')}`;
}

/** What a cast makes of a text, as text for a column of another type. */
function afterCast(text: string, cast: SqlType, into: SqlType): string | undefined {
  if (cast.array) {
    if (cast.name === into.name && cast.modifiers.length === 0) return text;
    const items = readArrayLiteral(text)?.map((item) =>
      afterCast(item, { ...cast, array: false }, { ...into, array: false }),
    );
    return into.array && items?.every((item) => item !== undefined) ? arrayLiteral(items) : undefined;
  }
  const [type, target] = [ctsTypeOf(cast), ctsTypeOf(into)?.kind];
  const isSame = cast.modifiers.length === 0 ? cast.name === into.name : isSameSqlType(cast, into);
  switch (type?.kind) {
    case 'text': {
      // Unlike a column, a cast cuts off what is too long. N'…' is a char, which loses its trailing spaces.
      const cut = type.length === undefined ? text : [...text].slice(0, type.length).join('');
      return cast.name === 'bpchar' ? withoutTrailingSpaces(cut) : cut;
    }
    case 'integer':
    case 'decimal': {
      const number = valueOf(text === 'true' ? '1' : text === 'false' ? '0' : text, { type, array: false }) ?? text;
      if (target === 'boolean') return String(number !== '0');
      return type.kind === 'decimal' && cast.modifiers.length > 0 && target === 'text' ? undefined : String(number);
    }
    case 'float':
      // A real has too few digits to stay the same in a wider type.
      return isSame || (target !== 'text' && (cast.name === 'float8' || /^-?\d{1,6}(\.5)?$/.test(text)))
        ? text
        : undefined;
    case 'boolean': {
      const truth = /^-?\d+$/.test(text) ? Number(text) !== 0 : valueOf(text, { type, array: false });
      return target === 'integer' ? String(Number(truth)) : String(truth);
    }
    case 'date':
    case 'time':
    case 'timestamp':
    case 'timestamptz': {
      if (isSame) return text;
      const moment = valueOf(text, { type, array: false });
      const isRounded = cast.modifiers.length > 0 && text.includes('.');
      if (typeof moment !== 'string' || isRounded) return undefined;
      return target === 'time'
        ? moment.replace(/^.*T|Z$/g, '')
        : target === 'text' && type.kind === 'timestamptz'
          ? undefined
          : moment.replace('T', ' ');
    }
    case 'uuid':
      return String(valueOf(text, { type, array: false }));
    default:
      // An enum's value is its text.
      return isSame ||
        (cast.modifiers.length === 0 && (target === 'text' || target === 'json')) ||
        into.name === 'varbit'
        ? text
        : undefined;
  }
}
