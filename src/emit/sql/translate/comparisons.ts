import { parsePattern, PatternError } from '../../../schema/pattern/parse';
import { show } from '../../../syntax/problem';
import {
  changeCase,
  condition,
  describe,
  operand,
  text,
  unify,
  Untranslatable,
  type Term,
  type Translator,
} from './term';

/** The operands of a comparison, in the form in which the database compares them as Postgres does. */
export function comparable(translator: Translator, given: readonly Term[], isOrdered: boolean): string[] {
  const { words } = translator;
  const { terms, type } = unify(words, given);
  const sample = { sql: '', type };
  if (type.kind === 'json' || type.kind === 'native') throw new Untranslatable(`comparing ${describe(sample)}`);
  if (isOrdered && type.kind === 'enum') throw new Untranslatable('the order of an enum');
  if (type.kind !== 'text') return terms.map(operand);
  const hasNoCase = ({ constant }: Term): boolean => constant !== undefined && !/\p{L}/u.test(constant);
  const folds = terms.some((term) => term.ignoresCase) && !terms.slice(1).every(hasNoCase);
  return terms
    .map((term) => operand(folds ? changeCase(translator, 'lower', term) : term))
    .map((sql, index) => (index === 0 ? words.exactText(sql) : sql));
}

export function compare(translator: Translator, operator: string, left: Term, right: Term): Term {
  const isOrdered = /^[<>]=?$/.test(operator);
  return condition(comparable(translator, [left, right], isOrdered).join(` ${operator} `));
}

export function isAmong(translator: Translator, left: Term, items: readonly Term[]): Term {
  if (items.length === 0) throw new Untranslatable('an empty array');
  const [first, ...others] = comparable(translator, [left, ...items], false);
  return condition(`${first} IN (${others.join(', ')})`);
}

export function like(translator: Translator, left: Term, { constant }: Term, anyCase: boolean): Term {
  if (constant === undefined) throw new Untranslatable('LIKE with a pattern that is not a constant');
  if (constant.replace(/\\[^]/g, '').endsWith('\\')) throw new Untranslatable(`the pattern ${show(constant)}`);
  const subject = text(translator.words, left, 'LIKE');
  const folds = (anyCase || subject.ignoresCase) && /\p{L}/u.test(constant);
  const sql = operand(folds ? changeCase(translator, 'lower', subject) : subject);
  return condition(translator.words.like(sql, folds ? constant.toLowerCase() : constant));
}

export function matches({ words, caveats }: Translator, left: Term, { constant }: Term): Term {
  if (!words.matches) throw new Untranslatable('a regular expression');
  if (!constant || left.ignoresCase || !isPortable(constant)) throw new Untranslatable('this regular expression');
  if (/\\[dsw]|\./i.test(constant.replace(/\\[^dsw]/gi, '')))
    caveats.add(String.raw`may read ., \d, \s and \w otherwise than Postgres for line breaks and outside ASCII`);
  return condition(words.matches(operand(text(words, left, '~')), constant));
}

function isPortable(pattern: string): boolean {
  if (/\[[:.=]/.test(pattern.replace(/^\^?\[/, ''))) return false;
  try {
    parsePattern(pattern);
    return true;
  } catch (thrown) {
    if (thrown instanceof PatternError) return false;
    throw thrown;
  }
}
