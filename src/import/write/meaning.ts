import type { Node } from 'libpg-query';
import type { Column, Domain, Table } from '../../catalog/model';
import { behaviourOf } from '../../schema/types/sql-type';
import { isVerbatimJson } from '../../schema/types/traits';
import { parseJson } from '../../schema/values/json';
import { as, builtInName, constantText } from '../../sql/nodes';
import { parseExpression } from '../replay/text/expressions';
import { treeFingerprint } from '../replay/text/fingerprint';
import { lacksZone, valueOf } from '../values';
import type { Lookup } from './lookup';
import { tidyDefault } from './tidy';

// Two texts have one meaning if Postgres stores the same for both.

export const NOW = 'now';

/** The conditions that must all hold, with BETWEEN as its two comparisons. */
export function conditionsIn(node: Node): Node[] {
  const all = as('BoolExpr', node);
  if (all?.boolop === 'AND_EXPR') return all.args ?? [];
  const { kind, lexpr, rexpr } = as('A_Expr', node) ?? {};
  const limits = kind === 'AEXPR_BETWEEN' ? as('List', rexpr)?.items : undefined;
  if (!limits || !lexpr) return [node];
  return limits.map((limit, index) => ({
    A_Expr: { kind: 'AEXPR_OP', name: [{ String: { sval: index === 0 ? '>=' : '<=' } }], lexpr, rexpr: limit },
  }));
}

export function meaningOf(sql: string | undefined, owner: Table | Domain, lookup: Lookup): string | undefined {
  const node = sql === undefined ? undefined : parseExpression(lookup.tidy(sql, owner))?.node;
  return node ? conditionsIn(node).map(treeFingerprint).join() : sql;
}

/** The text of a default that is a constant. Undefined for NULL, and for any other expression. */
export function constantIn(
  sql: string,
  { type }: Pick<Column, 'type'>,
): { text: string; isQuoted: boolean } | undefined {
  const constant = as('A_Const', parseExpression(tidyDefault(sql, type))?.node);
  const text = constant && !constant.bsval ? constantText(constant) : null;
  return text === null ? undefined : { text, isQuoted: constant?.sval !== undefined };
}

export function meaningOfDefault(
  sql: string | undefined,
  column: Pick<Column, 'type'>,
  lookup: Lookup,
): string | undefined {
  const node = sql === undefined ? undefined : parseExpression(tidyDefault(sql, column.type))?.node;
  if (!node) return sql;
  const call = as('FuncCall', node);
  if ((builtInName(call) === 'now' && !call?.args) || as('SQLValueFunction', node)?.op === 'SVFOP_CURRENT_TIMESTAMP')
    return NOW;
  const { sval, boolval } = as('A_Const', node) ?? {};
  const shape = lookup.shapeOf(column.type);
  const { kind } = behaviourOf(shape.type);
  if (boolval && kind === 'boolean') return String(boolval.boolval ?? false);
  if (!sval) return treeFingerprint(node);
  const text = sval.sval ?? '';
  // Postgres prints this as it prints the number without quotes.
  if (/^int(eger|4)?$/i.test(column.type) && /^-?\d+$/.test(text)) return meaningOfDefault(text, column, lookup);
  const isAsTyped = kind === 'text' || (kind === 'timestamptz' && lacksZone(text));
  const value = isAsTyped && !shape.array ? text : (valueOf(text, shape) ?? text);
  return JSON.stringify(
    kind === 'json' && typeof value === 'string' && !shape.array && !isVerbatimJson(shape.type)
      ? parseJson(value)
      : value,
  );
}
