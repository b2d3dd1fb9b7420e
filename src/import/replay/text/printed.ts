import type { Piece } from '../../../sql/script';
import { Statement } from '../../../sql/statement';
import { edited, endOfItem, textAt, type Edit } from './tokens';

// Postgres prints two things in a way that it reads back as something else, though of the same meaning. A dump stands
// for the database that it was taken from, so these are given a text that makes what that database has.

const HEADER = /^-- PostgreSQL database (cluster )?dump\r?$/m;
const HEADER_LENGTH = 200;
const MAY_DIFFER = /^(CREATE|ALTER) [^]*?(\]\)::text\[\]|\(\(\(.* (>=|<) )/;
const RANGES = [
  { low: '>=', joiner: 'AND', high: '<=', keyword: 'BETWEEN' },
  { low: '<', joiner: 'OR', high: '>', keyword: 'NOT BETWEEN' },
];

export function isDump(script: string): boolean {
  return HEADER.test(script.slice(0, HEADER_LENGTH));
}

/** A statement of a dump, rewritten so that it creates the same object. */
export function asStored(piece: Piece): Piece {
  if (!MAY_DIFFER.test(piece.sql)) return piece;
  const statement = new Statement(piece);
  const edits = statement.tokens.flatMap((_, index) =>
    textAt(statement, index) === '(' ? [...varcharList(statement, index), ...leadingRange(statement, index)] : [],
  );
  return { ...piece, sql: edited(statement, edits) };
}

function joined(statement: Statement, start: number, end: number): string {
  return statement.tokens
    .slice(Math.max(start, 0), end)
    .map((token) => statement.textOf(token))
    .join('');
}

/** In `(a)::text = ANY ((ARRAY[…])::text[])`, Postgres would move the cast to each item. It adds the cast by itself. */
function varcharList(statement: Statement, open: number): Edit[] {
  if (joined(statement, open, open + 4) !== '((ARRAY[') return [];
  const close = endOfItem(statement, open + 2);
  const isList =
    /::text(=ANY|<>ALL)$/.test(joined(statement, open - 6, open)) &&
    joined(statement, close - 3, close + 7) === 'charactervarying])::text[])';
  return isList ? [{ range: [close + 1, close + 6], text: '' }] : [];
}

/** The parser flattens `((a AND b) AND c)`, so only a BETWEEN can have been printed like that. */
function leadingRange(statement: Statement, open: number): Edit[] {
  if (joined(statement, open - 1, open + 2) !== '(((') return [];
  const middle = endOfItem(statement, open + 2) + 1;
  const range = RANGES.find(({ joiner }) => joiner === textAt(statement, middle));
  if (!range || textAt(statement, middle + 1) !== '(') return [];
  const end = endOfItem(statement, middle + 2);
  if (joined(statement, end, end + 3) !== `))${range.joiner}`) return [];
  const [low, high] = [operatorIn(statement, open + 2, range.low), operatorIn(statement, middle + 2, range.high)];
  if (!low || !high || joined(statement, open + 2, low[0]) !== joined(statement, middle + 2, high[0])) return [];
  return [
    { range: [open + 1, open + 2], text: '' },
    { range: low, text: range.keyword },
    { range: [middle - 1, high[1]], text: ' AND' },
    { range: [end, end + 1], text: '' },
  ];
}

/** Where a comparison that starts here has this operator, unless it compares with a list or a query. */
function operatorIn(statement: Statement, start: number, operator: string): Edit['range'] | undefined {
  const { tokens, piece } = statement;
  let depth = 0;
  for (let index = start; index < tokens.length && depth >= 0; index++) {
    const [text, end] = [textAt(statement, index), index + operator.length];
    depth += /^([([]|CASE)$/.test(text) ? 1 : /^([)\]]|END)$/.test(text) ? -1 : 0;
    if (depth === 0 && piece.sql.startsWith(` ${operator} `, (tokens[index]?.start ?? 0) - 1))
      return /^(ANY|ALL)$/.test(textAt(statement, end)) ? undefined : [index, end];
  }
  return undefined;
}
