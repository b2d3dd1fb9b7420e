import type { A_Expr, Node } from 'libpg-query';
import { isSameSqlType, readSqlType, type SqlType } from '../../schema/types/sql-type';
import { as, builtInName, objectsIn, strings } from '../../sql/nodes';
import { quoteText } from '../../sql/quote';
import type { Statement } from '../../sql/statement';
import { editedExpression, parseExpression } from '../replay/text/expressions';
import { fingerprint, treeFingerprint } from '../replay/text/fingerprint';
import { endOfItem, groupAfter, indexOf, pathFrom, textAt, type Edit, type Parsed } from '../replay/text/tokens';
import { typeText } from '../replay/text/types';

// Postgres prints an expression with every cast and every pair of parentheses. These are taken out again, but only
// where it is certain to put back the very same.

/** A column's type, or nothing for a domain, which hides the operators that its values get. */
export type TypeOf = (column: string) => SqlType | undefined;

const COMPARISONS = /^(=|<>|<|<=|>|>=)$/;
const TEXT_OPERATORS = /^(!?~~?\*?)$/;
export const TEXT_FUNCTIONS = /^(lower|upper|length|char_length|octet_length|btrim)$/;
const TYPE_WORDS = /^(varying|precision|with|without|time|zone|\[|\])$/i;
/** Types whose constants stay as they are, since their operators take another type. */
const BORROWS_OPERATORS = /^(varchar|cidr|reg\w+)$/;
const MOST_PARENTHESES = 300;
const TEXT = readSqlType('text');

export function tidyExpression(sql: string, typeOf: TypeOf): string {
  const tidy = withoutParentheses(/::|\barray\b/i.test(sql) ? withoutCasts(sql, typeOf) : sql);
  // Plain numbers may now make a plain list.
  return tidy !== sql && /\barray\b/i.test(tidy) ? tidyExpression(tidy, typeOf) : tidy;
}

/** A default needs no cast to its column's type. */
export function tidyDefault(sql: string, type: string): string {
  const parsed = sql.includes('::') ? parseExpression(sql) : undefined;
  const own = { ...readSqlType(type), modifiers: [] };
  const isRedundant = parsed && isConstantOf(parsed.node, own) && !signedNumber(parsed.node);
  return tidyExpression(
    isRedundant ? editedExpression(parsed, uncast(parsed.statement, parsed.node)) : sql,
    () => undefined,
  );
}

function castOf(node: Node | undefined): SqlType | undefined {
  const cast = as('TypeCast', node);
  return cast && readSqlType(typeText(cast.typeName));
}

/** Whether it is a text or a NULL that is cast to this type. */
function isConstantOf(node: Node | undefined, type: SqlType): boolean {
  const [cast, { sval, isnull } = {}] = [castOf(node), as('A_Const', as('TypeCast', node)?.arg)];
  return cast !== undefined && isSameSqlType(cast, type) && (sval ?? isnull) !== undefined;
}

/** Takes out a cast that is written with `::`. */
function uncast(statement: Statement, node: Node | undefined): Edit[] {
  const start = statement.tokenIndexAt(Math.max(as('TypeCast', node)?.location ?? 0, 0));
  let [, end] = pathFrom(statement, start + 2);
  while (
    TYPE_WORDS.test(textAt(statement, end)) &&
    (textAt(statement, end) !== ']' || textAt(statement, end - 1) === '[')
  )
    end++;
  return textAt(statement, start) === ':' ? [{ range: [start, end], text: '' }] : [];
}

/** Postgres prints -1 as '-1'::integer. */
function signedNumber(node: Node): string | undefined {
  const [cast, text = ''] = [castOf(node), as('A_Const', as('TypeCast', node)?.arg)?.sval?.sval];
  if (!cast || cast.array || cast.modifiers.length > 0 || !/^-?(0|[1-9]\d*)(\.\d+)?$/.test(text)) return undefined;
  const bits = text.includes('.') ? 0 : [32, 64].find((size) => BigInt.asIntN(size, BigInt(text)) === BigInt(text));
  return cast.name === (bits ? `int${bits / 8}` : 'numeric') ? text : undefined;
}

function withoutCasts(sql: string, typeOf: TypeOf): string {
  const parsed = parseExpression(sql);
  if (!parsed) return sql;
  const { statement } = parsed;
  const edits = (objectsIn(parsed.node) as Node[]).flatMap((node): Edit[] => {
    const [operation, call, number] = [as('A_Expr', node), as('FuncCall', node), signedNumber(node)];
    if (operation) return plainComparison(statement, operation, typeOf);
    if (builtInName(call) === 'nextval') return plainSequence(statement, call?.args?.[0]);
    const [argument, ...others] = call && TEXT_FUNCTIONS.test(builtInName(call) ?? '') ? (call.args ?? []) : [];
    if (others.length === 0 && isVarcharAsText(argument, typeOf)) return uncast(statement, argument);
    const [cast] = number === undefined ? [] : uncast(statement, node);
    return cast && textAt(statement, cast.range[0] - 1) !== ')'
      ? [{ range: [cast.range[0] - 1, cast.range[1]], text: `(${number})` }]
      : [];
  });
  return editedExpression(parsed, edits);
}

function plainSequence(statement: Statement, node: Node | undefined): Edit[] {
  const name = castOf(node)?.name === 'regclass' ? as('A_Const', as('TypeCast', node)?.arg)?.sval?.sval : undefined;
  const [cast] = name === undefined ? [] : uncast(statement, node);
  if (name === undefined || !cast || textAt(statement, cast.range[0] - 1) === ')') return [];
  return [{ range: [cast.range[0] - 1, cast.range[1]], text: quoteText(name.replace(/^public\.(?!"?pg_)/, '')) }];
}

function columnType(node: Node | undefined, typeOf: TypeOf): SqlType | undefined {
  const name = strings(as('ColumnRef', node)?.fields).at(-1);
  const type = name === undefined ? undefined : typeOf(name);
  return type && { ...type, modifiers: [] };
}

function isVarcharAsText(node: Node | undefined, typeOf: TypeOf): boolean {
  const [cast, type] = [castOf(node), columnType(as('TypeCast', node)?.arg, typeOf)];
  return cast !== undefined && isSameSqlType(cast, TEXT) && type?.name === 'varchar' && !type.array;
}

/** A column that is compared with constants of its own type. */
function plainComparison(statement: Statement, operation: A_Expr, typeOf: TypeOf): Edit[] {
  const { kind, name, lexpr, rexpr } = operation;
  const operator = strings(name).join('.');
  const isVarchar = isVarcharAsText(lexpr, typeOf);
  const type = isVarchar ? TEXT : columnType(lexpr, typeOf);
  if (!type || BORROWS_OPERATORS.test(type.name)) return [];
  const left = isVarchar ? uncast(statement, lexpr) : [];
  if (kind === (operator === '=' ? 'AEXPR_OP_ANY' : operator === '<>' && 'AEXPR_OP_ALL')) {
    const edits = type.array ? undefined : asList(statement, operation, isVarchar ? undefined : type);
    return edits ? [...left, ...edits] : [];
  }
  if (kind !== 'AEXPR_OP' || !(COMPARISONS.test(operator) || (type.name === 'text' && TEXT_OPERATORS.test(operator))))
    return [];
  const cast = castOf(rexpr);
  const inner = as('TypeCast', rexpr)?.arg;
  const isNumber =
    inner && (signedNumber(inner) ?? as('A_Const', inner)?.ival ?? as('A_Const', inner)?.fval) !== undefined;
  const isWidened = isNumber && cast && /^(numeric|float8)$/.test(type.name) && isSameSqlType(cast, type);
  const isPlain = rexpr && isConstantOf(rexpr, type) && signedNumber(rexpr) === undefined;
  return isWidened || isPlain ? [...left, ...uncast(statement, rexpr)] : [];
}

/** `= ANY (ARRAY[…])` is how Postgres prints `IN (…)`. Without a type, the column is a varchar. */
function asList(
  statement: Statement,
  { kind, rexpr, location = 0 }: A_Expr,
  type: SqlType | undefined,
): Edit[] | undefined {
  const isTextArray = isSameSqlType(castOf(rexpr) ?? TEXT, { ...TEXT, array: true });
  const { elements = [] } = as('A_ArrayExpr', !type && isTextArray ? as('TypeCast', rexpr)?.arg : rexpr) ?? {};
  const isInteger = (node: Node): boolean =>
    /^int[24]$/.test(type?.name ?? '') && as('A_Const', node)?.ival !== undefined;
  const isWidened = (node: Node): boolean =>
    type?.name === 'int8' &&
    castOf(node)?.name === 'int8' &&
    as('A_Const', as('TypeCast', node)?.arg)?.ival !== undefined;
  const isItem = (node: Node): boolean =>
    isInteger(node) ||
    isWidened(node) ||
    (isConstantOf(node, type ?? readSqlType('varchar')) && signedNumber(node) === undefined);
  if (elements.length < 2 || !elements.every(isItem)) return undefined;
  const start = statement.tokenIndexAt(location);
  const [group, opening] = [indexOf(statement, '(', start), indexOf(statement, '[', start)];
  // Written by hand, the cast goes to each item, which IN does not give.
  if (isTextArray && !type && textAt(statement, group + 1) !== '(') return undefined;
  let closing = opening;
  while (textAt(statement, closing) !== ']') closing = endOfItem(statement, closing + 1);
  const gap = statement.tokens[start - 1]?.end === statement.tokens[start]?.start ? ' ' : '';
  return [
    { range: [start, opening + 1], text: `${gap}${kind === 'AEXPR_OP_ANY' ? 'IN' : 'NOT IN'} (` },
    ...elements.flatMap((element) => (isInteger(element) ? [] : uncast(statement, element))),
    { range: [closing, endOfItem(statement, group + 1) + 1], text: ')' },
  ];
}

function withoutParentheses(sql: string): string {
  const parsed = sql.includes('(') ? parseExpression(sql) : undefined;
  const pairs = parsed ? sparePairs(parsed) : [];
  if (!parsed || pairs.length === 0 || pairs.length > MOST_PARENTHESES) return sql;
  const meaning = treeFingerprint(parsed.node);
  const keepsMeaning = (tried: Edit[][]): boolean => fingerprint(editedExpression(parsed, tried.flat())) === meaning;
  const removed = keepsMeaning(pairs)
    ? pairs
    : pairs.reduce<Edit[][]>((kept, pair) => (keepsMeaning([...kept, pair]) ? [...kept, pair] : kept), []);
  return editedExpression(parsed, removed.flat());
}

/** For each pair that belongs to no call and that a reader would not miss, the edits that remove it. */
function sparePairs({ statement }: Parsed): Edit[][] {
  const word = (index: number): string => textAt(statement, index).toLowerCase();
  return statement.tokens.flatMap((token, open) => {
    const before = statement.tokens[open - 1];
    const followsKeyword = /^(select|and|or|not|when|then|else)$/.test(word(open - 1));
    if (word(open) !== '(' || !(followsKeyword || before?.kind === 'symbol')) return [];
    const close = endOfItem(statement, open + 1);
    const outline: string[] = [];
    for (let index = open + 1; index < close; index = word(index) === '(' ? groupAfter(statement, index)[1] : index + 1)
      outline.push(word(index));
    const standsAlone =
      /^(select|when|then|else|[(,])$/.test(word(open - 1)) && /^(then|when|else|end|[),]|)$/.test(word(close + 1));
    const isOperand =
      word(open - 1) === 'not' ||
      !/^(select|and|or|when|[(,])$/.test(word(open - 1)) ||
      !/^(and|or|then|[),]|)$/.test(word(close + 1));
    const helps = outline.some((text) => /^(and|or)$/.test(text) || (isOperand && /^(is|in|[=<>~])$/.test(text)));
    if (word(close) !== ')' || (helps && !standsAlone)) return [];
    const gap = followsKeyword && before?.end === token.start ? ' ' : '';
    return [
      [
        { range: [open, open + 1] as const, text: gap },
        { range: [close, close + 1] as const, text: '' },
      ],
    ];
  });
}
