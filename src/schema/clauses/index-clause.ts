import { quoteName } from '../../sql/quote';
import type { Span } from '../../syntax/problem';
import type { Deferral } from '../model';
import type { Draft } from '../symbols';
import type { Cursor, Word } from './cursor';
import { joinTokens, textOfToken, type Source } from './source';
import { readDeferral, readName, readTail, type Places } from './tail';

/** One of `field` and `expression` is set. */
export interface ItemClause {
  readonly span: Span;
  readonly field?: Word;
  readonly expression?: Source;
  /** As SQL, like `operator`. */
  readonly collation?: string;
  readonly operatorClass?: { readonly name: Word; readonly sql: string };
  readonly order?: 'asc' | 'desc' | undefined;
  readonly nulls?: 'first' | 'last';
  readonly operator?: string;
}

export type IndexOption = 'using' | 'include' | 'nulls not distinct' | 'with' | 'where' | 'deferrable';

/** The value of `index@`, `uniqueIndex@`, `unique@`, `exclude@` and `primaryKey@`. */
export interface IndexClause {
  readonly name: Word | undefined;
  readonly items: readonly ItemClause[];
  readonly places: Places<IndexOption>;
  readonly method?: string;
  readonly include?: readonly Word[];
  readonly nullsNotDistinct?: boolean;
  readonly parameters?: readonly string[];
  readonly where?: Source;
  readonly deferrable?: Deferral | undefined;
}

export interface PartitionClause {
  readonly strategy: 'range' | 'list' | 'hash';
  readonly items: readonly ItemClause[];
}

const TAIL_STARTS = [
  'using',
  'include (',
  'nulls not distinct',
  'nulls distinct',
  'with (',
  'where',
  'deferrable',
  'not deferrable',
  'initially',
];
const ITEM_OPTIONS = ['collate', 'asc', 'desc', 'nulls first', 'nulls last'];
const OPERATOR_CHARACTER = /^[-+*/<>=~!@#%^&|`?]$/;

const seesTail = (cursor: Cursor): boolean => TAIL_STARTS.some((start) => cursor.sees(start));
const seesWith = (cursor: Cursor): boolean => cursor.sees('with') && !cursor.sees('with time zone');
const endsItem = (cursor: Cursor): boolean =>
  cursor.isAtEnd ||
  [',', ')', ...ITEM_OPTIONS].some((phrase) => cursor.sees(phrase)) ||
  seesWith(cursor) ||
  seesTail(cursor);

export function readIndex(cursor: Cursor): IndexClause {
  const name = readName(cursor);
  const read = (): ItemClause => readItem(cursor);
  const items = seesListInParentheses(cursor) ? cursor.listInParentheses(read) : cursor.list(read);
  const clause: Draft<IndexClause> = { name, items, places: {} };
  if (cursor.isAtEnd) return clause;
  clause.places = readTail(cursor, {
    using: () => cursor.take('using') && (clause.method = cursor.name('an index method').sql),
    include: () => cursor.take('include') && (clause.include = cursor.listInParentheses(() => cursor.name('a field'))),
    'nulls not distinct': () =>
      cursor.take('nulls distinct') || (cursor.take('nulls not distinct') && (clause.nullsNotDistinct = true)),
    with: () => cursor.take('with') && (clause.parameters = cursor.listInParentheses(() => readParameter(cursor))),
    where: () => cursor.take('where') && (clause.where = cursor.expression(() => endsCondition(cursor))),
    deferrable: () => (clause.deferrable = readDeferral(cursor) ?? clause.deferrable),
  });
  return clause;
}

/** `(A, B)`, as SQL has it. */
function seesListInParentheses(cursor: Cursor): boolean {
  const start = cursor.position;
  if (!cursor.take('(')) return false;
  while (!cursor.isAtEnd && !cursor.sees(',') && !cursor.sees(')')) cursor.skip();
  const isList = cursor.sees(',');
  cursor.position = start;
  return isList;
}

/** After `and` or an operator, a word like `Using` is a field. */
function endsCondition(cursor: Cursor): boolean {
  return seesTail(cursor) && !expectsOperand(cursor);
}

/** Whether the token before the cursor cannot end an expression. */
export function expectsOperand(cursor: Cursor): boolean {
  const previous = textOfToken(cursor.source, cursor.peek(-1));
  return OPERATOR_CHARACTER.test(previous) || /^(and|or|not|when|then|else)$/i.test(previous);
}

export function readPartitioning(cursor: Cursor): PartitionClause {
  const strategy = cursor.expect('range', 'list', 'hash');
  return { strategy, items: cursor.listInParentheses(() => readItem(cursor)) };
}

function readItem(cursor: Cursor): ItemClause {
  const start = cursor.position;
  const item: Omit<Draft<ItemClause>, 'span'> = readSubject(cursor);
  if (cursor.take('collate')) item.collation = spellCollation(cursor.path('a collation'));
  if (!endsItem(cursor)) item.operatorClass = readOperatorClass(cursor);
  item.order = cursor.takeOneOf(['asc', 'desc']);
  if (cursor.take('nulls first')) item.nulls = 'first';
  else if (cursor.take('nulls last')) item.nulls = 'last';
  if (!cursor.sees('with (') && cursor.take('with')) item.operator = readOperator(cursor);
  return { ...item, span: cursor.spanFrom(start) };
}

/** SQL wants parentheses around any expression but a call. Here, one that goes on with an operator needs none. */
function readSubject(cursor: Cursor): Pick<ItemClause, 'field' | 'expression'> {
  const start = cursor.position;
  const field = cursor.sees('(') ? undefined : cursor.name('a field or an expression');
  while (cursor.take('.')) cursor.name();
  if (cursor.sees('(')) cursor.skip();
  if (cursor.peek()?.kind === 'symbol' && !endsItem(cursor)) cursor.expression(() => endsItem(cursor));
  return field && cursor.position === start + 1 ? { field } : { expression: cursor.sourceFrom(start) };
}

/** Collations have capitals in their names, so theirs are kept even without quotes. */
export function spellCollation(path: readonly { readonly text: string }[]): string {
  return path
    .filter(({ text }, index) => index > 0 || path.length === 1 || text !== 'pg_catalog')
    .map(({ text }) => quoteName(text))
    .join('.');
}

function readOperatorClass(cursor: Cursor): NonNullable<ItemClause['operatorClass']> {
  const start = cursor.position;
  const first = cursor.name('a comma');
  const name = cursor.take('.') ? cursor.name('an operator class') : first;
  if (cursor.sees('(')) cursor.listInParentheses(() => readParameter(cursor));
  return { name, sql: joinTokens(cursor.sourceFrom(start)).join('') };
}

function readOperator(cursor: Cursor): string {
  const start = cursor.position;
  const isWrapped = cursor.take('operator (');
  if (cursor.sees('.', 1)) cursor.position += 2;
  const first = cursor.position;
  const goesOn = (): boolean => cursor.position === first || cursor.peek()?.start === cursor.peek(-1)?.end;
  while (goesOn() && OPERATOR_CHARACTER.test(textOfToken(cursor.source, cursor.peek()))) cursor.position++;
  if (cursor.position === first) cursor.unexpected('an operator');
  if (isWrapped) cursor.expect(')');
  return joinTokens(cursor.sourceFrom(start)).join('');
}

function readParameter(cursor: Cursor): string {
  const start = cursor.position;
  cursor.path('a parameter');
  const name = joinTokens(cursor.sourceFrom(start)).join('');
  if (!cursor.take('=')) return name;
  const valueStart = cursor.position;
  cursor.takeOneOf(['-', '+']);
  if (cursor.peek()?.kind === 'string') cursor.position++;
  else cursor.path('a value');
  return `${name} = ${joinTokens(cursor.sourceFrom(valueStart)).join('')}`;
}
