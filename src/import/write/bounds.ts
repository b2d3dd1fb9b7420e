import type { Node } from 'libpg-query';
import type { Check, Column, Table } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { isNumeric, isTemporal } from '../../schema/inspect';
import type { Field } from '../../schema/model';
import { PatternError } from '../../schema/pattern/parse';
import { portablePattern } from '../../schema/pattern/portable';
import { shapeOf, type Shape } from '../../schema/types/traits';
import { InvalidValue } from '../../schema/values/invalid-value';
import { parseScalar } from '../../schema/values/scalar';
import { as, literalText, strings } from '../../sql/nodes';
import { quoteName } from '../../sql/quote';
import { parseExpression } from '../replay/text/expressions';
import type { Lookup } from './lookup';
import { conditionsIn, meaningOf } from './meaning';

export type Bounds = Pick<Field, 'min' | 'max' | 'minLength' | 'maxLength' | 'pattern'>;

const SHORTHANDS = ['.', '\\s', '\\S', '\\w', '\\W'];

/** A field with nothing but its type, for asking the dialect how it would write a value. */
export function bareField({ type, array }: Shape): Field {
  return { name: '', sqlName: '', type, array, required: false, unique: false, generated: false, annotations: [] };
}

/** The annotations of a field that give just this check, if there are such. */
export function boundsOf(check: Check, table: Table, column: Column, shape: Shape, lookup: Lookup): Bounds | undefined {
  const node = parseExpression(lookup.tidy(check.expression, table))?.node;
  const found = node ? conditionsIn(node).map((condition) => boundOf(condition, shape)) : [undefined];
  if (found.includes(undefined)) return undefined;
  const bounds = Object.assign({}, ...found) as Bounds;
  const written = POSTGRES.conditions({ ...bareField(shape), ...bounds }, quoteName(column.name)).join(' AND ');
  return meaningOf(written, table, lookup) === meaningOf(check.expression, table, lookup) ? bounds : undefined;
}

function boundOf(condition: Node, shape: Shape): Bounds | undefined {
  const { name, lexpr, rexpr } = as('A_Expr', condition) ?? {};
  const [operator, limit] = [strings(name).join(), literalText(rexpr)];
  const { type, array } = shapeOf(shape);
  if (limit === undefined) return undefined;
  if (operator === '~') {
    const pattern = type.kind === 'text' && !array ? patternFor(limit) : undefined;
    return pattern === undefined ? undefined : { pattern };
  }
  if (operator !== '>=' && operator !== '<=') return undefined;
  if (as('FuncCall', lexpr)) {
    if (!/^\d{1,7}$/.test(limit) || !(array || type.kind === 'text' || type.kind === 'binary')) return undefined;
    if (operator === '>=') return { minLength: Number(limit) };
    // On text, maxLength@ would change the type.
    return shape.type.kind === 'text' && !array ? undefined : { maxLength: Number(limit) };
  }
  const value = !array && (isNumeric(type) || isTemporal(type)) ? parseScalar(limit, shape.type, undefined) : undefined;
  return value === undefined || value instanceof InvalidValue
    ? undefined
    : { [operator === '>=' ? 'min' : 'max']: String(value) };
}

/** The shortest pattern@ that the script writes as this regular expression. */
function patternFor(expression: string): string | undefined {
  const shorter = SHORTHANDS.reduce(
    (pattern, shorthand) => pattern.replaceAll(portablePattern(shorthand), () => shorthand),
    expression.replaceAll('(?:', '('),
  );
  return expression === ''
    ? undefined
    : [shorter, expression].find((pattern) => portableOrNothing(pattern) === expression);
}

function portableOrNothing(pattern: string): string | undefined {
  try {
    return portablePattern(pattern);
  } catch (thrown) {
    if (thrown instanceof PatternError) return undefined;
    throw thrown;
  }
}
