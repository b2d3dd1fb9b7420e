import type { FuncCall, Node, TypeName } from 'libpg-query';
import { LIMITS } from '../../syntax/limits';
import { baseOf, type SqlType } from '../database';
import { as, builtInName, constantText, literalText, strings } from '../../sql/nodes';
import { INTEGER_BITS, isNumberType, isTextType } from './type-names';

export type TypeReader = (name: TypeName | undefined) => SqlType;

/** The text that Postgres would read into a column of this type; undefined if the expression takes computing. */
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
    const text = inner(node.TypeCast.arg);
    return typeof text === 'string' ? afterCast(text, baseOf(typeOf(node.TypeCast.typeName)), into) : text;
  }
  if ('A_ArrayExpr' in node) {
    const items = (node.A_ArrayExpr.elements ?? []).map((element) => {
      if ('A_ArrayExpr' in element) return inner(element);
      const text = inner(element, { ...into, array: false });
      return text === null ? 'NULL' : text?.replace(/["\\]/g, '\\$&').replace(/^[^]*$/, '"$&"');
    });
    // Boxes alone are separated by semicolons.
    return items.includes(undefined) ? undefined : `{${items.join(into.name === 'box' ? ';' : ',')}}`;
  }
  if ('FuncCall' in node) return into.name === 'bytea' ? decodedBytes(node.FuncCall) : undefined;
  const operation = as('A_Expr', node);
  const isNegation = operation && !operation.lexpr && strings(operation.name)[0] === '-';
  const operand = isNegation ? inner(operation.rexpr) : undefined;
  return operand && /^[\d.]+$/.test(operand) ? `-${operand}` : undefined;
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

/** Sees through the casts that leave a value as it is. */
function afterCast(text: string, cast: SqlType, into: SqlType): string | undefined {
  const isSame = cast.declared ? cast.declared === into.declared : cast.name === into.name;
  if (cast.modifiers.length > 0) return isSame && cast.modifiers.join() === into.modifiers.join() ? text : undefined;
  if (isSame) return text;
  // N'…' is a char, which loses its trailing spaces on the way into other text.
  if (isTextType(cast)) return cast.name === 'bpchar' && !cast.array ? withoutTrailingSpaces(text) : text;
  if (cast.name === 'date') return /^\d{4}-\d\d-\d\d$/.test(text) ? text : undefined;
  if (cast.name === 'bit') return into.name === 'varbit' ? text : undefined;
  if (cast.name === 'json') return into.name === 'jsonb' ? text : undefined;
  const isExact = cast.name === 'numeric' || (INTEGER_BITS.has(cast.name) && !/[.e]/i.test(text));
  return isExact && isNumberType(into) ? text : undefined;
}

function withoutTrailingSpaces(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  return text.slice(0, end);
}
