import { CompletionItemKind } from 'vscode-languageserver';
import { wordOf } from '../../schema/clauses/cursor';
import { textOfToken, type Source } from '../../schema/clauses/source';
import { METHODS } from '../../schema/constraints/methods';
import { ACTIONS } from '../../schema/fields/references';
import { fieldCalled } from '../../schema/mentions';
import { hasExtension } from '../../schema/sql-lines/provided';
import { tableNamed, type EnumSymbol, type Scope, type TableSymbol } from '../../schema/symbols';
import { tokensOf, type Token } from '../../sql/lexer';
import { quoteText } from '../../sql/quote';
import { startOfLine } from '../../syntax/lines';
import { spellInClause } from '../sql-spelling';
import { fieldChoices, keywordChoices, tableChoices, typeChoices, type Choice, type Cursor, type Offer } from './offer';

// The values of version 2's constraints and expressions. They are half typed, so this goes by their tokens.

const DEFERRAL = ['deferrable', 'deferrable initially deferred'];
const INDEX = ['using', 'include', 'with', 'where'];
const ORDER = ['asc', 'desc', 'nulls first', 'nulls last', 'collate'];
const CONDITION = ['and', 'or', 'is null', 'is not null', 'in', 'not in', 'between', 'like'];
const ON_CHANGE = ['delete', 'update'].flatMap((event) =>
  [...ACTIONS, 'set default'].map((act) => `on ${event} ${act}`),
);
const SEQUENCE = ['start with', 'increment by', 'minvalue', 'maxvalue', 'cache', 'cycle'];
export const COLLATIONS = ['C', 'POSIX', 'ucs_basic'];

const TAILS: Readonly<Record<string, readonly string[]>> = {
  index: INDEX,
  uniqueIndex: [...INDEX, 'nulls not distinct'],
  unique: [...INDEX, 'nulls not distinct', ...DEFERRAL],
  exclude: [...INDEX, ...DEFERRAL],
  primaryKey: ['include', ...DEFERRAL],
  check: ['no inherit', 'not valid'],
  computed: ['stored', 'virtual'],
  foreignKey: [...ON_CHANGE, 'match full', ...DEFERRAL, 'not valid'],
};

const BEFORE_OPERAND = /^([-+*/<>=~!@#%^&|?(,[:.]|and|or|not|when|then|else|where|between|case|like|ilike|from|)$/;
const BETWEEN_FIELD_AND_VALUE = /^([(,[<>=!@&]|in|not|any|array|is|distinct|from|'.*')$/s;

/** What is typed before the word at the cursor. */
class Typed {
  /** In lower case. */
  readonly words: string[];
  /** The index of each parenthesis that is still open. */
  readonly open: number[] = [];

  constructor(private readonly source: Source) {
    this.words = source.tokens.map((token) => textOfToken(source, token).toLowerCase());
    for (const [index, word] of this.words.entries()) {
      if (word === '(') this.open.push(index);
      else if (word === ')') this.open.pop();
    }
  }

  get last(): string {
    return this.words.at(-1) ?? '';
  }

  /** The word before the innermost open parenthesis. */
  get opener(): string | undefined {
    const index = this.open.at(-1);
    return index === undefined ? undefined : this.words[index - 1];
  }

  wordAt(index: number): ReturnType<typeof wordOf> {
    return wordOf(this.source, this.source.tokens[index]);
  }

  /** The rest of each phrase whose start is typed. */
  endings(phrases: readonly string[]): string[] {
    for (let length = Math.min(3, this.words.length); length > 0; length--) {
      const start = `${this.words.slice(-length).join(' ')} `;
      const rests = phrases.filter((phrase) => phrase.startsWith(start)).map((phrase) => phrase.slice(start.length));
      if (rests.length > 0) return rests;
    }
    return [];
  }

  /** Without those whose option is given already. */
  unused(phrases: readonly string[]): string[] {
    const all = ` ${this.words.join(' ')} `;
    return phrases.filter((phrase) => !all.includes(` ${/^(on \w+|deferrable|.*)/.exec(phrase)?.[0]} `));
  }
}

/** `start` is the offset after the `@`. */
export function inClause(
  { scope, offset }: Cursor,
  start: number,
  kind: string,
  table?: TableSymbol,
): Offer | undefined {
  const text = scope.text.slice(start, offset);
  const tokens = tokensOf(text);
  const last = tokens.at(-1);
  const word = last?.end === text.length && last.kind !== 'symbol' ? tokens.pop() : undefined;
  const span = { start: start + (word?.start ?? text.length), end: offset + restOf(word, text, scope.text, offset) };
  const isComment = text.slice(last?.end ?? 0).trim() !== '';
  if (isComment || span.start < startOfLine(scope.text, offset) || /^\d/.test(text.slice(span.start - start)))
    return undefined;
  const typed = new Typed({ text, tokens, spanOf: (stretch) => stretch });
  const values = valueChoices(enumBefore(typed, table));
  if (word?.kind === 'string') return { span, choices: values };
  return { span, choices: [...values, ...choicesAfter(scope, typed, kind, table)] };
}

/** How far the word at the cursor goes on. */
function restOf(word: Token | undefined, typed: string, text: string, offset: number): number {
  const start = word ? typed.slice(word.start) : '';
  const isClosed = /^(["']).*\1$/s.test(start);
  const pattern = isClosed
    ? /^/
    : start[0] === "'"
      ? /^[\w-]*'|^/
      : start[0] === '"'
        ? /^[\w ]*"|^/
        : /^[\p{L}\p{N}_]*/u;
  return pattern.exec(text.slice(offset, offset + 64))?.[0].length ?? 0;
}

function choicesAfter(scope: Scope, typed: Typed, kind: string, table: TableSymbol | undefined): Iterable<Choice> {
  const { words, last, open, opener } = typed;
  if (kind === 'identity') return keywordChoices(inIdentity(typed));
  if (kind === 'foreignKey') return inForeignKey(scope, typed, table);
  if (kind === 'partitionBy' && open.length === 0)
    return keywordChoices(words.length === 0 ? ['range', 'list', 'hash'] : []);
  if (last === ':' && words.at(-2) === ':') return typeChoices(scope.enums);
  if (last === 'using') return keywordChoices([...METHODS.keys()]);
  if (last === 'collate') return keywordChoices(COLLATIONS.map((name) => `"${name}"`));
  if (last === 'include') return [];
  if (last === 'with') return keywordChoices(kind === 'exclude' && !words.includes('using') ? ['=', '&&', '<>'] : []);
  if (opener === 'with') {
    const method = words.includes('using') ? words[words.indexOf('using') + 1] : kind === 'exclude' ? 'gist' : 'btree';
    return keywordChoices(last === '(' || last === ',' ? (METHODS.get(method ?? '')?.parameters ?? []) : []);
  }
  const isExpression = kind === 'check' || kind === 'computed' || words.includes('where');
  const hasTail = words.some((word) => word !== 'with' && INDEX.includes(word));
  const ofItem = isExpression ? CONDITION : hasTail || kind === 'primaryKey' || open.length > 0 ? [] : ORDER;
  const tail = open.length > 0 ? [] : (TAILS[kind] ?? []);
  // Only after an operand can `not` go on to `not valid` or `not in`.
  const isNegation = last === 'not' && BEFORE_OPERAND.test(words.at(-2) ?? '');
  const endings = isNegation ? [] : typed.endings([...ofItem, ...tail]);
  if (endings.length > 0) return keywordChoices(endings);
  if (BEFORE_OPERAND.test(last)) {
    const isList = !isExpression && (open.length === 0 || opener === 'include');
    return isList ? unlistedFields(typed, table, 0) : fieldChoices(table, spellInClause);
  }
  const classes = ofItem === ORDER && hasExtension(scope, 'pg_trgm') ? ['gin_trgm_ops', 'gist_trgm_ops'] : [];
  const unused = [...(kind === 'exclude' && !hasTail ? ['with'] : []), ...typed.unused(tail)];
  return keywordChoices([...new Set([...ofItem, ...classes, ...unused])]);
}

function inIdentity(typed: Typed): string[] {
  if (typed.words.length === 0) return ['always', 'by default', 'false'];
  const endings = typed.endings(['by default', ...SEQUENCE]);
  if (typed.open.length === 0) return endings;
  if (/^(\(|\d+|cycle)$/.test(typed.last)) return typed.unused(SEQUENCE);
  return typed.last === 'by' ? [] : endings;
}

function inForeignKey(scope: Scope, typed: Typed, table: TableSymbol | undefined): Iterable<Choice> {
  const { words, last, open } = typed;
  const references = words.indexOf('references');
  const startsItem = /^[(,:]?$/.test(last);
  if (references < 0)
    return startsItem ? unlistedFields(typed, table, 0) : keywordChoices(open.length > 0 ? [] : ['references']);
  if (last === 'references') return tableChoices(scope);
  const [opening] = open;
  if (opening !== undefined) {
    const owner = opening === references + 2 ? tableNamed(scope, typed.wordAt(references + 1)) : table;
    return startsItem ? unlistedFields(typed, owner, opening) : [];
  }
  const tail = TAILS.foreignKey ?? [];
  const endings = typed.endings(tail);
  return keywordChoices(endings.length > 0 ? endings : typed.unused(tail));
}

function unlistedFields(typed: Typed, table: TableSymbol | undefined, from: number): Choice[] {
  const isItem = (index: number): boolean => index >= from && typed.words[index + 1] !== ':';
  const listed = new Set(
    typed.words.map((_, index) => isItem(index) && spellInClause(typed.wordAt(index)?.text ?? '')),
  );
  return fieldChoices(table, spellInClause).filter(({ label }) => !listed.has(label));
}

/** The enum of the field that is being compared, as in `Status in ('open', `. */
function enumBefore(typed: Typed, table: TableSymbol | undefined): EnumSymbol | undefined {
  const index = typed.words.findLastIndex((word) => !BETWEEN_FIELD_AND_VALUE.test(word));
  const compares = typed.words.slice(index + 1).some((word) => /^([<>=&]|in|from)$/.test(word));
  const word = compares && /^([(,[<>=&]|from)$/.test(typed.last) ? typed.wordAt(index) : undefined;
  return table && word && fieldCalled(table, word)?.enum;
}

function valueChoices(symbol: EnumSymbol | undefined): Choice[] {
  const { name, values = [] } = symbol?.model ?? {};
  return values.map((value) => ({ label: quoteText(value), kind: CompletionItemKind.EnumMember, detail: name }));
}
