import type { A_Const, A_Expr, Node } from 'libpg-query';
import { allOf, as, strings } from '../../sql/nodes';
import { quoteText } from '../../sql/quote';
import { isBroken } from '../../syntax/declarations';
import { error, show } from '../../syntax/problem';
import { spanOfAll } from '../clauses/source';
import { describeFieldType } from '../inspect';
import { listed } from '../lookup';
import type { Field } from '../model';
import { creates } from '../sql-lines/provided';
import type { EnumSymbol, Scope } from '../symbols';
import { behaviourOf } from '../types/sql-type';
import { ANY_DECIMAL } from '../types/table';
import { readInPostgres } from '../values/postgres-input';
import type { Resolved } from './types';
import type { Use } from './uses';

const COMPARISON = /^(=|<>|<|>|<=|>=|@>|<@|&&|(NOT )?BETWEEN( SYMMETRIC)?)$/;

/** Checks the constants that meet a field or an enum, and that a condition is one. */
export function checkComparisons(scope: Scope, resolved: Resolved, nodes: readonly Node[], use: Use): boolean {
  const before = scope.problems.length;
  for (const node of nodes) {
    if ('TypeCast' in node) {
      const { typeName, arg } = node.TypeCast;
      const values = resolved.enums.get(typeName);
      const constants = typeName?.arrayBounds ? as('A_ArrayExpr', arg)?.elements : arg && [arg];
      if (values) for (const constant of allOf('A_Const', constants)) checkValue(scope, resolved, values, constant);
    } else if ('A_Expr' in node) {
      checkOperands(scope, resolved, node.A_Expr);
    } else if ('CaseExpr' in node) {
      const { arg, args } = node.CaseExpr;
      for (const { expr } of allOf('CaseWhen', args)) checkPair(scope, resolved, arg, expr && [expr]);
    }
  }
  if (use === 'check' || use === 'where') checkCondition(scope, resolved);
  return scope.problems.length === before;
}

function checkOperands(scope: Scope, resolved: Resolved, { kind, name, lexpr, rexpr }: A_Expr): void {
  if (!lexpr || !rexpr || !COMPARISON.test(strings(name).join('.'))) return;
  if (kind === 'AEXPR_OP_ANY' || kind === 'AEXPR_OP_ALL') {
    checkPair(scope, resolved, rexpr, [lexpr], true);
  } else {
    checkPair(scope, resolved, lexpr, as('List', rexpr)?.items ?? [rexpr]);
    if ('A_Const' in lexpr) checkPair(scope, resolved, rexpr, [lexpr]);
  }
}

function checkPair(
  scope: Scope,
  resolved: Resolved,
  subject: Node | undefined,
  others: readonly Node[] | undefined,
  isArray = false,
): void {
  const field = resolved.columns.get(as('ColumnRef', subject));
  if (!field?.model || field.model.array !== isArray) return;
  for (const other of others ?? []) {
    const constant = as('A_Const', other);
    const column = as('ColumnRef', other);
    if (constant && field.enum) checkValue(scope, resolved, field.enum, constant);
    const unlike = constant
      ? unlikeConstant(field.model, constant)
      : unlikeField(field.model, resolved.columns.get(column)?.model);
    if (!unlike || creates(scope, 'OPERATOR') || creates(scope, 'CAST')) continue;
    const message = `${show(field.model.name)} is ${describeFieldType(field.model)}, which Postgres cannot compare with ${unlike}.`;
    const span = resolved.parsed.spanAt((constant ?? column)?.location);
    scope.problems.push(error('invalid-expression', span, message, { hint: 'Give both sides one type.' }));
  }
}

/** The kinds that Postgres compares with each other have one family. */
function familyOf({ type }: Field): string {
  const { kind } = behaviourOf(type);
  if (kind === 'integer' || kind === 'decimal' || kind === 'float') return 'number';
  return kind === 'timestamp' || kind === 'timestamptz' ? 'date' : kind;
}

function unlikeConstant(field: Field, { ival, fval, boolval, sval }: A_Const): string | undefined {
  const family = familyOf(field);
  if (family === 'native') return undefined;
  if (ival ?? fval) return family === 'number' ? undefined : 'a number';
  if (boolval) return family === 'boolean' ? undefined : 'a boolean';
  // A constant need not fit the field's length or precision.
  const type = behaviourOf(field.type).kind === 'decimal' ? ANY_DECIMAL : field.type;
  return sval && family !== 'json' && !readInPostgres(sval.sval ?? '', type) ? show(sval.sval ?? '') : undefined;
}

function unlikeField(field: Field, other: Field | undefined): string | undefined {
  if (!other || other.array) return undefined;
  const families = [familyOf(field), familyOf(other)];
  return families[0] === families[1] || families.includes('native') ? undefined : describeFieldType(other);
}

function checkValue(scope: Scope, { parsed }: Resolved, symbol: EnumSymbol, { sval, location }: A_Const): void {
  if (!sval) return;
  const value = sval.sval ?? '';
  const span = parsed.spanAt(location);
  const { name, values } = symbol.model;
  scope.mentions.push({ span, symbol, value });
  if (!values.includes(value) && !isBroken(symbol.declaration)) {
    scope.problems.push(
      error('unknown-value', span, `${show(name)} has no value ${show(value)}.`, {
        hint: `Its values are ${listed(values)}.`,
        misspelt: { word: value, candidates: () => values, spell: quoteText, keepsHint: true },
      }),
    );
  }
}

function checkCondition(scope: Scope, { parsed, columns }: Resolved): void {
  const { root, source } = parsed;
  const model = columns.get(as('ColumnRef', root))?.model;
  const kind = model && (model.array ? 'array' : behaviourOf(model.type).kind);
  const constant = as('A_Const', root);
  const isArithmetic =
    /^([-+*/]|\|\|)$/.test(strings(as('A_Expr', root)?.name).join('.')) && !creates(scope, 'OPERATOR');
  if (!isArithmetic && !constant?.ival && !constant?.fval && (!kind || kind === 'boolean' || kind === 'native')) return;
  scope.problems.push(
    error('invalid-expression', spanOfAll(source), 'This must be a condition, which is true or false.', {
      hint: 'Compare it with something, or add: is not null',
    }),
  );
}
