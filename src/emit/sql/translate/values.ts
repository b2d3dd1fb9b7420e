import { describeType, isNumeric } from '../../../schema/inspect';
import type { FieldType } from '../../../schema/model';
import { ANY_DECIMAL, TEXT } from '../../../schema/types/table';
import {
  call,
  decimalOf,
  describe,
  INTEGER,
  numberTerm,
  operand,
  scaleOf,
  text,
  typed,
  unify,
  Untranslatable,
  type Term,
  type Translator,
} from './term';

export function arithmetic(translator: Translator, operator: string, a: Term, b: Term): Term {
  const { words, caveats } = translator;
  const { terms, type } = unify(words, [a, b]);
  const [left = a, right = b] = terms;
  if (!isNumeric(type) || (operator === '%' && type.kind !== 'integer'))
    throw new Untranslatable(`${operator} on ${describe(left)}`);
  const divides = operator === '/' || operator === '%';
  if (divides && !Number(right.constant) && !/^nullif\(.*, 0\)$/.test(right.sql))
    caveats.add('may give NULL for a division by zero, which Postgres refuses');
  const join = (first: string, sign: string, result: FieldType): Term => ({
    sql: `${first} ${sign} ${operand(right)}`,
    type: result,
    operator,
  });
  const first = left.operator === operator ? left.sql : operand(left);
  if (type.kind === 'integer') return join(first, operator === '/' ? words.integerDivision : operator, type);
  if (operator === '/') {
    const isFloat = type.kind === 'float';
    const dividend = isFloat && words.hasExactDecimals ? first : words.dividend(left.sql);
    return inexact(translator, join(dividend, '/', isFloat ? type : ANY_DECIMAL));
  }
  if (type.kind === 'float') return join(first, operator, type);
  const result = join(first, operator, operator === '*' ? decimalOf(scaleOf(left) + scaleOf(right)) : type);
  // Rounding to the decimals that the exact result has takes the error of binary fractions away.
  const isRounded = !words.hasExactDecimals && result.type !== ANY_DECIMAL;
  return isRounded ? rounded(result, scaleOf(result)) : inexact(translator, result);
}

function inexact({ words, caveats }: Translator, term: Term): Term {
  if (!words.hasExactDecimals && term.type === ANY_DECIMAL) caveats.add('works this out with floats, not decimals');
  return term;
}

export function rounded(term: Term, scale: number): Term {
  return call('round', [term, numberTerm(String(scale))], decimalOf(scale));
}

export function concat(translator: Translator, terms: readonly Term[]): Term {
  const { words } = translator;
  const parts = terms.map((term) =>
    term.type?.kind === 'integer' ? convert(translator, term, TEXT) : text(words, term, '||'),
  );
  return { sql: words.concat(parts.map(operand)), type: TEXT, operator: '||' };
}

/** What a cast gives, or a column of the type stores. */
export function convert({ words }: Translator, given: Term, to: FieldType): Term {
  const term = typed(words, given, to);
  const { type: from = to, array } = term;
  const refusal = new Untranslatable(`turning ${describe(term)} into ${describeType(to)}`);
  if (array) throw refusal;
  const as = (sql: string): Term => ({ sql, type: to });
  const same: Term = { ...term, type: to, ignoresCase: false };
  if (from.kind === 'decimal' && to.kind === 'decimal')
    return scaleOf(term) > to.scale ? rounded(term, to.scale) : term;
  if (from.kind === to.kind) return same;
  switch (`${from.kind} ${to.kind}`) {
    case 'integer decimal':
      return { ...term, type: decimalOf(0) };
    case 'integer float':
    case 'decimal float':
      return { sql: `${operand(term)} + 0e0`, type: to, operator: '+' };
    case 'decimal integer':
      return as(words.hasExactDecimals ? rounded(term, 0).sql : `CAST(${rounded(term, 0).sql} AS INTEGER)`);
    case 'boolean integer':
      return { ...term, type: INTEGER };
    case 'integer text':
      return as(words.toText(term.sql));
    case 'enum text':
    case 'uuid text':
      return same;
    case 'timestamp date':
      return call('date', [term], to);
    default:
      throw refusal;
  }
}
