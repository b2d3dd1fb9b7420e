import { isNumeric } from '../../../schema/inspect';
import { TEXT } from '../../../schema/types/table';
import { show } from '../../../syntax/problem';
import {
  call,
  changeCase,
  INTEGER,
  numberTerm,
  operand,
  text,
  Untranslatable,
  type Term,
  type Translator,
} from './term';
import { arithmetic, rounded } from './values';

const TRIMS: ReadonlyMap<string, string> = new Map([
  ['btrim', 'trim'],
  ['ltrim', 'ltrim'],
  ['rtrim', 'rtrim'],
]);

/** A call of one of Postgres's own functions. */
export function functionCall(translator: Translator, name: string, args: readonly Term[]): Term {
  const [first, ...others] = args;
  const term = first && (others.length === 0 ? ofOne(translator, name, first) : undefined);
  const found = term ?? (first && ofSeveral(translator, name, first, others));
  if (!found) throw new Untranslatable(`this call of ${show(name)}`);
  return found;
}

function ofOne(translator: Translator, name: string, term: Term): Term | undefined {
  const { words } = translator;
  const { type = TEXT, array } = term;
  if (array) return name === 'cardinality' ? call(words.functions.itemCount, [term], INTEGER) : undefined;
  const trim = TRIMS.get(name);
  if (trim) return call(trim, [text(words, term, `${name}()`)], TEXT);
  if (name === 'lower' || name === 'upper') return changeCase(translator, name, term);
  if (name === 'abs' && isNumeric(type)) return call(name, [term], type);
  if (name === 'round' && type.kind === 'decimal') return rounded(term, 0);
  if (!/^(octet_|char_|character_)?length$/.test(name)) return undefined;
  if (type.kind === 'binary' || (type.kind === 'text' && name === 'octet_length'))
    return { sql: words.byteLength(term.sql), type: INTEGER };
  return call(words.functions.length, [text(words, term, `${name}()`)], INTEGER);
}

function ofSeveral(translator: Translator, name: string, first: Term, others: readonly Term[]): Term | undefined {
  const args = [first, ...others];
  const texts = (terms: readonly Term[]): Term[] => terms.map((term) => text(translator.words, term, `${name}()`));
  // The databases disagree about positions and counts below 1.
  const counts = others.map(({ type, constant }) => (type?.kind === 'integer' ? Number(constant) : NaN));
  const [second = first] = others;
  const [count = NaN] = counts;
  if (name === 'num_nulls' || name === 'num_nonnulls') {
    const test = name === 'num_nulls' ? 'IS NULL' : 'IS NOT NULL';
    return { sql: args.map((term) => `(${operand(term)} ${test})`).join(' + '), type: INTEGER, operator: '+' };
  }
  if (first.ignoresCase && /^(replace|strpos|position)$/.test(name)) return undefined;
  switch (`${name} ${args.length}`) {
    case 'mod 2':
      return arithmetic(translator, '%', first, second);
    case 'round 2':
      return first.type?.kind === 'decimal' && count >= 0 ? rounded(first, count) : undefined;
    case 'replace 3':
      return call(name, texts(args), TEXT);
    case 'strpos 2':
    case 'position 2':
      return call('instr', texts(args), INTEGER);
    case 'left 2':
      return count > 0 ? call('substr', [...texts([first]), numberTerm('1'), second], TEXT) : undefined;
    case 'substr 2':
    case 'substr 3':
    case 'substring 2':
    case 'substring 3':
      return counts.every((number) => number > 0) ? call('substr', [...texts([first]), ...others], TEXT) : undefined;
    default:
      return undefined;
  }
}
