import type { FuncCall, Node } from 'libpg-query';
import { qualify } from '../../sql/names';
import { builtInName } from '../../sql/nodes';
import { error, show } from '../../syntax/problem';
import { creates, isIgnored } from '../sql-lines/provided';
import type { Scope } from '../symbols';
import { signatures, type Signature } from '../types/built-ins';
import type { Parsed } from './parse';

/** What an expression is for. */
export type Use = 'check' | 'where' | 'item' | 'computed' | 'default';

/** Whether Postgres stores or indexes the result, which must then depend on nothing but the row. */
export const mustBeImmutable = (use: Use): boolean => use !== 'check' && use !== 'default';

interface Refusal {
  readonly location: number | undefined;
  readonly message: string;
  readonly hint: string;
}

const OWN_ROW = 'An expression sees one row at a time. A rule over several rows needs a trigger, in an SQL line.';

const ROW = {
  message: 'This must be one value, not a list.',
  hint: 'Remove the parentheses, or join conditions with and.',
};

/** Refuses what Postgres allows in a query, but not in a table's definition. */
export function checkUse(scope: Scope, parsed: Parsed, nodes: readonly Node[], use: Use): boolean {
  for (const node of nodes) {
    const refusal =
      node === parsed.root && use !== 'default' && 'RowExpr' in node
        ? { ...ROW, location: node.RowExpr.location }
        : refusalOf(scope, node, use);
    if (!refusal) continue;
    const { location, message, hint } = refusal;
    scope.problems.push(error('invalid-expression', parsed.spanAt(location), message, { hint }));
    return false;
  }
  return true;
}

function refusalOf(scope: Scope, node: Node, use: Use): Refusal | undefined {
  if ('SubLink' in node)
    return { location: node.SubLink.location, message: 'This expression cannot contain a subquery.', hint: OWN_ROW };
  if ('ParamRef' in node)
    return {
      location: node.ParamRef.location,
      message: 'This expression cannot have parameters.',
      hint: 'Use a field or a constant.',
    };
  if ('SetToDefault' in node)
    return { location: node.SetToDefault.location, message: 'DEFAULT is not a value here.', hint: 'Write the value.' };
  if ('SQLValueFunction' in node && mustBeImmutable(use))
    return notImmutable(node.SQLValueFunction.location, 'This value');
  return 'FuncCall' in node ? refusalOfCall(scope, node.FuncCall, use) : undefined;
}

function refusalOfCall(scope: Scope, call: FuncCall, use: Use): Refusal | undefined {
  const { location, args = [] } = call;
  const given = builtInName(call) ?? '';
  const name = creates(scope, 'FUNCTION', given) || isIgnored(scope, qualify([given])) ? '' : given;
  const forms = signatures.get(name) ?? [];
  const isAlways = (kind: Signature['kind']): boolean => forms.length > 0 && forms.every((form) => form.kind === kind);
  if (call.over || call.agg_star || call.agg_distinct || call.agg_filter || call.agg_order || isAlways('aggregate'))
    return { location, message: 'This expression cannot contain an aggregate or a window function.', hint: OWN_ROW };
  if (isAlways('set'))
    return {
      location,
      message: `${show(name)} returns several rows, but this expression must be one value.`,
      hint: OWN_ROW,
    };
  if (!mustBeImmutable(use)) return undefined;
  if (name === 'to_tsvector' && args.length === 1)
    return { ...notImmutable(location, show(name)), hint: "Name the language: to_tsvector('english', …)" };
  return isAlways('changing') ? notImmutable(location, show(name)) : undefined;
}

export function notImmutable(location: number | undefined, subject: string): Refusal {
  return {
    location,
    message: `${subject} is not immutable: it can differ for the same row, so Postgres cannot store or index it.`,
    hint: 'Use only fields, constants and immutable functions. || joins text.',
  };
}
