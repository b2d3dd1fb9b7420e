import type { A_Const, A_Expr, CaseExpr, ColumnRef, FuncCall, MinMaxExpr, Node, TypeCast } from 'libpg-query';
import { isNumeric } from '../../../schema/inspect';
import type { FieldType, Schema } from '../../../schema/model';
import { sqlTypeOf } from '../../../schema/sql-lines/types';
import { ctsTypeOf, spellSqlType } from '../../../schema/types/sql-type';
import { TEXT } from '../../../schema/types/table';
import { ignoresCase, isPadded, shapeOf } from '../../../schema/types/traits';
import { allOf, as, builtInName, constantText, strings, withoutCasts } from '../../../sql/nodes';
import { quoteName } from '../../../sql/quote';
import { show } from '../../../syntax/problem';
import { comparable, compare, isAmong, like, matches } from './comparisons';
import { functionCall } from './functions';
import {
  BOOLEAN,
  call,
  condition,
  describe,
  numberTerm,
  operand,
  typed,
  unify,
  Untranslatable,
  type Term,
  type Translator,
} from './term';
import { arithmetic, concat, convert } from './values';

/** What the rest of the schema adds to the names that an expression can use. */
export interface Surroundings extends Pick<Schema, 'enums'> {
  /** The functions of the SQL lines. */
  readonly functions: ReadonlySet<string>;
}

const BOOLEAN_TESTS = {
  IS_TRUE: '(#, 0) = 1',
  IS_NOT_TRUE: '(#, 0) = 0',
  IS_FALSE: '(#, 1) = 0',
  IS_NOT_FALSE: '(#, 1) = 1',
  IS_UNKNOWN: '(#, 2) = 2',
  IS_NOT_UNKNOWN: '(#, 2) < 2',
} as const;

/** Only what is known to mean the same is translated; all else throws `Untranslatable`. */
export function translateNode(translator: Translator, around: Surroundings, node: Node): Term {
  const { term, words } = translator;
  if ('ColumnRef' in node) return column(translator, node.ColumnRef);
  if ('A_Const' in node) return constant(translator, node.A_Const);
  if ('A_Expr' in node) return operation(translator, node.A_Expr);
  if ('TypeCast' in node) return cast(translator, around, node.TypeCast);
  if ('FuncCall' in node) return ownCall(translator, around, node.FuncCall);
  if ('CaseExpr' in node) return choice(translator, node.CaseExpr);
  if ('MinMaxExpr' in node) return extreme(translator, node.MinMaxExpr);
  if ('BoolExpr' in node) {
    const { boolop, args = [] } = node.BoolExpr;
    const terms = args.map((arg) => truth(translator, term(arg)));
    return boolop === 'NOT_EXPR' && terms[0]
      ? not(terms[0])
      : condition(terms.map(operand).join(boolop === 'AND_EXPR' ? ' AND ' : ' OR '));
  }
  if ('NullTest' in node) {
    const { arg, nulltesttype } = node.NullTest;
    return condition(`${operand(term(arg))} IS ${nulltesttype === 'IS_NULL' ? '' : 'NOT '}NULL`);
  }
  if ('BooleanTest' in node) {
    const { arg, booltesttype = 'IS_TRUE' } = node.BooleanTest;
    return condition(`coalesce${BOOLEAN_TESTS[booltesttype].replace('#', () => truth(translator, term(arg)).sql)}`);
  }
  if ('CoalesceExpr' in node) {
    const { terms, type } = unify(words, (node.CoalesceExpr.args ?? []).map(term));
    return terms.length === 1 && terms[0] ? terms[0] : oneOf(terms, call('coalesce', terms, type));
  }
  throw new Untranslatable('SQLValueFunction' in node ? 'a value of the clock or the session' : 'this syntax');
}

export function truth({ words }: Translator, given: Term): Term {
  const term = typed(words, given, BOOLEAN);
  if (term.type?.kind !== 'boolean' || term.array) throw new Untranslatable(`${describe(term)} as a condition`);
  return term;
}

const not = (term: Term): Term => condition(`NOT ${operand(term)}`);

const oneOf = (terms: readonly Term[], result: Term): Term => ({
  ...result,
  ignoresCase: terms.some((term) => term.ignoresCase),
});

function column({ table, fields }: Translator, reference: ColumnRef): Term {
  const name = strings(reference.fields).join('.');
  const field = table.fields.find(({ sqlName }) => sqlName === name);
  if (!field) throw new Untranslatable(show(name));
  fields.add(field);
  const { type, array } = shapeOf(field);
  const sql = isPadded(field.type) && !array ? `rtrim(${quoteName(name)})` : quoteName(name);
  return { sql, type, array, ignoresCase: ignoresCase(field.type) };
}

function constant({ words }: Translator, node: A_Const): Term {
  const value = constantText(node);
  if (value === null) return { sql: 'NULL' };
  if (node.bsval) throw new Untranslatable('a bit string');
  if (node.boolval) return { sql: words.literal(value === 'true', { type: BOOLEAN, array: false }), type: BOOLEAN };
  if (node.ival ?? node.fval) return numberTerm(value);
  return { sql: words.literal(value, { type: TEXT, array: false }), constant: value };
}

function operation(translator: Translator, { kind, name, lexpr, rexpr }: A_Expr): Term {
  const { term, words } = translator;
  const operator = strings(name).join('.');
  const list = (): Term[] => (as('List', rexpr)?.items ?? []).map(term);
  const unless = (isNegated: boolean, result: Term): Term => (isNegated ? not(result) : result);
  switch (kind) {
    case 'AEXPR_OP':
    case 'AEXPR_LIKE':
    case 'AEXPR_ILIKE':
      if (operator === '||') return concat(translator, [...joined(lexpr), rexpr].map(term));
      return lexpr ? binary(translator, operator, term(lexpr), term(rexpr)) : signed(operator, term(rexpr));
    case 'AEXPR_IN':
      return unless(operator === '<>', isAmong(translator, term(lexpr), list()));
    case 'AEXPR_OP_ANY':
    case 'AEXPR_OP_ALL': {
      const array = as('A_ArrayExpr', withoutCasts(rexpr));
      if (!array || operator !== (kind === 'AEXPR_OP_ANY' ? '=' : '<>')) throw new Untranslatable('ANY or ALL');
      return unless(operator === '<>', isAmong(translator, term(lexpr), (array.elements ?? []).map(term)));
    }
    case 'AEXPR_BETWEEN':
    case 'AEXPR_NOT_BETWEEN': {
      const [value, low, high] = comparable(translator, [term(lexpr), ...list()], true);
      return unless(kind === 'AEXPR_NOT_BETWEEN', condition(`${value} BETWEEN ${low} AND ${high}`));
    }
    case 'AEXPR_DISTINCT':
    case 'AEXPR_NOT_DISTINCT':
      return unless(kind === 'AEXPR_DISTINCT', compare(translator, words.isSame, term(lexpr), term(rexpr)));
    case 'AEXPR_NULLIF': {
      const { terms, type } = unify(words, [term(lexpr), term(rexpr)]);
      const [left, right] = terms;
      if (isNumeric(type) || !left || !right) return call('nullif', terms, type);
      const sql = `CASE WHEN ${compare(translator, '=', left, right).sql} THEN NULL ELSE ${left.sql} END`;
      return oneOf([left], { sql, type });
    }
    default:
      throw new Untranslatable(kind === 'AEXPR_SIMILAR' ? 'SIMILAR TO' : operator);
  }
}

/** The operands of a run of `||`. */
function joined(node: Node | undefined): (Node | undefined)[] {
  const parts: (Node | undefined)[] = [];
  let rest = node;
  for (
    let run = as('A_Expr', rest);
    run?.kind === 'AEXPR_OP' && strings(run.name)[0] === '||';
    run = as('A_Expr', rest)
  ) {
    parts.push(run.rexpr);
    rest = run.lexpr;
  }
  return [rest, ...parts.reverse()];
}

function binary(translator: Translator, operator: string, left: Term, right: Term): Term {
  if (/^(=|<>|[<>]=?)$/.test(operator)) return compare(translator, operator, left, right);
  if (/^[-+*/%]$/.test(operator)) return arithmetic(translator, operator, left, right);
  if (/^!~(~\*?)?$/.test(operator)) return not(binary(translator, operator.slice(1), left, right));
  if (/^~~\*?$/.test(operator)) return like(translator, left, right, operator.endsWith('*'));
  if (operator === '~') return matches(translator, left, right);
  throw new Untranslatable(`the operator ${operator}`);
}

function signed(operator: string, term: Term): Term {
  const { type = TEXT, array } = term;
  if (!/^[-+]$/.test(operator) || !isNumeric(type) || array) throw new Untranslatable(`the operator ${operator}`);
  return operator === '+' ? term : { sql: `-${operand(term)}`, type, operator: 'sign' };
}

function cast(translator: Translator, { enums }: Surroundings, { arg, typeName = {} }: TypeCast): Term {
  const written = sqlTypeOf(typeName);
  const values = enums.find(({ sqlName }) => sqlName === written.name);
  const type: FieldType | undefined =
    ctsTypeOf(written) ?? (values && { kind: 'enum', name: values.name, sqlName: values.sqlName });
  // These cut or round what they are given.
  const cuts = written.name === 'float4' || (written.modifiers.length > 0 && type?.kind !== 'decimal');
  if (!type || written.array || cuts) throw new Untranslatable(`a cast to ${spellSqlType(written)}`);
  return { ...convert(translator, translator.term(arg), type), ignoresCase: written.name === 'citext' };
}

function ownCall(translator: Translator, { functions }: Surroundings, node: FuncCall): Term {
  const name = builtInName(node);
  if (name === undefined || functions.has(name) || node.func_variadic)
    throw new Untranslatable(`the function ${show(strings(node.funcname).join('.'))}`);
  return functionCall(translator, name, (node.args ?? []).map(translator.term));
}

function choice(translator: Translator, { arg, args, defresult }: CaseExpr): Term {
  const { term, words } = translator;
  const branches = allOf('CaseWhen', args);
  const results = [...branches.map(({ result }) => term(result)), ...(defresult ? [term(defresult)] : [])];
  const { terms, type } = unify(words, results);
  const parts = terms.map(({ sql }, index) => {
    const test = branches[index] && term(branches[index].expr);
    if (!test) return `ELSE ${sql}`;
    return `WHEN ${(arg ? compare(translator, '=', term(arg), test) : truth(translator, test)).sql} THEN ${sql}`;
  });
  return oneOf(terms, { sql: `CASE ${parts.join(' ')} END`, type });
}

/** Postgres passes over nulls here, where the others give NULL. */
function extreme({ term, words }: Translator, { op, args = [] }: MinMaxExpr): Term {
  const name = op === 'IS_GREATEST' ? 'greatest' : 'least';
  const { terms, type } = unify(words, args.map(term));
  if (terms.length !== 2 || !isNumeric(type)) throw new Untranslatable(`this call of ${show(name)}`);
  return call('coalesce', [call(words.functions[name], terms, type), ...terms], type);
}
