import type { Node } from 'libpg-query';
import { isNumeric, isTemporal } from '../../schema/inspect';
import type { Field } from '../../schema/model';
import { PatternError } from '../../schema/pattern/parse';
import { portablePattern } from '../../schema/pattern/portable';
import { Misfit } from '../../schema/values/misfit';
import { parseScalar } from '../../schema/values/scalar';
import { baseOf } from '../database';
import { constantOf, type TypeReader } from '../sql/constants';
import { as, builtInName, literalText, strings } from '../../sql/nodes';
import type { FieldDraft } from './draft';
import { lacksZone } from './values';

type Bounds = Pick<Field, 'min' | 'max' | 'minLength' | 'maxLength' | 'pattern'>;
type Comparison = readonly [subject: Node | undefined, operator: string | undefined, limit: Node | undefined];

const SHORTHANDS = ['.', '\\s', '\\S', '\\w', '\\W'];

/** The annotations that say exactly what a check on one field says, if there are such. */
export function boundsOf(check: Node, field: FieldDraft, typeOf: TypeReader): Bounds | undefined {
  const conditions = [check];
  const bounds: Bounds = {};
  for (const condition of conditions) {
    const all = as('BoolExpr', condition);
    if (all?.boolop === 'AND_EXPR') {
      for (const part of all.args ?? []) conditions.push(part);
      continue;
    }
    for (const comparison of comparisonsIn(condition)) {
      const bound = boundOf(comparison, field, typeOf);
      if (!bound || Object.keys(bound).some((name) => name in bounds)) return undefined;
      Object.assign(bounds, bound);
    }
  }
  return bounds;
}

function comparisonsIn(condition: Node): Comparison[] {
  const { kind, name, lexpr, rexpr } = as('A_Expr', condition) ?? {};
  const [low, high] = as('List', rexpr)?.items ?? [];
  if (kind !== 'AEXPR_BETWEEN') return [[lexpr, kind === 'AEXPR_OP' ? strings(name).join('.') : undefined, rexpr]];
  return [
    [lexpr, '>=', low],
    [lexpr, '<=', high],
  ];
}

function boundOf([subject, operator, limit]: Comparison, field: FieldDraft, typeOf: TypeReader): Bounds | undefined {
  const { type, array, reference } = field.model;
  const isText = type.kind === 'text' && !array;
  // pg_dump shows the cast from varchar to text.
  const isField = (node: Node | undefined): boolean => {
    const cast = as('TypeCast', node);
    return as('ColumnRef', isText && cast && typeOf(cast.typeName).name === 'text' ? cast.arg : node) !== undefined;
  };
  if (operator === '~') {
    const pattern = isText && isField(subject) ? patternFor(literalText(limit)) : undefined;
    return pattern === undefined ? undefined : { pattern };
  }
  if (operator !== '>=' && operator !== '<=') return undefined;
  const call = as('FuncCall', subject);
  if (call) {
    const length = literalText(limit) ?? '';
    if (!measures(builtInName(call), field.model) || call.args?.length !== 1) return undefined;
    if (!isField(call.args[0]) || !/^\d{1,7}$/.test(length)) return undefined;
    if (operator === '>=') return { minLength: Number(length) };
    // On text, maxLength@ would change the type.
    return isText && !reference ? undefined : { maxLength: Number(length) };
  }
  if (!isField(subject) || array || !(isNumeric(type) || isTemporal(type))) return undefined;
  const text = constantOf(limit, baseOf(field.column.type), typeOf);
  if (typeof text !== 'string' || !(isNumeric(type) ? /^-?[\d.]+(e[-+]?\d+)?$/ : /^\d{4}-|^\d\d:/).test(text))
    return undefined;
  if (isTemporal(type) && lacksZone(text) === (type.kind === 'timestamptz')) return undefined;
  const value = parseScalar(text, type, undefined);
  return value instanceof Misfit ? undefined : { [operator === '>=' ? 'min' : 'max']: String(value) };
}

function measures(name: string | undefined, { type, array }: Field): boolean {
  if (array) return name === 'cardinality';
  if (type.kind === 'binary') return name === 'octet_length' || name === 'length';
  return type.kind === 'text' && (name === 'char_length' || name === 'character_length' || name === 'length');
}

/** The shortest pattern@ that means what Postgres takes a regular expression to mean. */
function patternFor(expression: string | undefined): string | undefined {
  // To Postgres, these classes depend on the locale, and a dot takes line breaks too.
  if (!expression || /\\[dws]/i.test(expression)) return undefined;
  const portable = portableOrNothing(expression);
  if (portable === undefined || hasDot(expression)) return undefined;
  const shorter = SHORTHANDS.reduce(
    (pattern, shorthand) => pattern.replaceAll(portablePattern(shorthand), () => shorthand),
    expression.replaceAll('(?:', '('),
  );
  return portableOrNothing(shorter) === portable ? shorter : expression;
}

function hasDot(expression: string): boolean {
  return expression.replace(/\\[^]|\[(?:\\[^]|[^\]\\])*\]/g, '').includes('.');
}

function portableOrNothing(pattern: string): string | undefined {
  try {
    return portablePattern(pattern);
  } catch (thrown) {
    if (thrown instanceof PatternError) return undefined;
    throw thrown;
  }
}
