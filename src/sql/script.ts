import { endOfLine, startOfNextLine } from '../syntax/lines';
import type { Span } from '../syntax/problem';
import { nextToken, tokensOf } from './lexer';

/** A statement, or a line for psql that starts with a backslash. */
export interface Piece extends Span {
  readonly sql: string;
}

const END_OF_DATA = /(?<=[\r\n])\\\.(?=[\r\n]|$)/g;
const ROUTINE = /^create (or replace )?(function|procedure) /;
const SENDS_STATEMENT = /^\\g(x|set|exec)?\b/;

/** Cuts a script into statements as psql does. */
export class Script {
  /** Whether standard_conforming_strings is off. */
  escapes = false;

  constructor(
    private readonly text: string,
    private position = 0,
  ) {}

  next(): Piece | undefined {
    const { text } = this;
    let start: number | undefined;
    let end = this.position;
    let depth = 0;
    let opening = '';
    for (let token; (token = nextToken(text, this.position, this.escapes)); end = token.end) {
      const symbol = token.kind === 'symbol' ? text[token.start] : undefined;
      if (symbol === '\\') {
        const line = { start: token.start, end: endOfLine(text, token.start) };
        const command = text.slice(line.start, line.end);
        if (start === undefined || SENDS_STATEMENT.test(command)) this.position = line.end;
        if (start === undefined) return { ...line, sql: command };
        if (this.position === line.end) break;
      }
      this.position = token.end;
      if (symbol === ';' && depth <= 0) {
        if (start === undefined) continue;
        break;
      }
      start ??= token.start;
      if (symbol === '(') depth++;
      else if (symbol === ')') depth--;
      else if (token.kind === 'word' && (opening.length < 30 || ROUTINE.test(opening))) {
        const word = text.slice(token.start, token.end).toLowerCase();
        // The body of BEGIN ATOMIC … END holds semicolons.
        if (ROUTINE.test(opening)) depth += word === 'atomic' || word === 'case' ? 1 : word === 'end' ? -1 : 0;
        else opening += `${word} `;
      }
    }
    if (start === undefined) return undefined;
    const sql = text.slice(start, end);
    return { start, end, sql: this.escapes ? withEscapeStrings(sql) : sql };
  }

  /** Takes the lines that follow COPY … FROM stdin. Gives undefined if they never end. */
  takeData(): Span | undefined {
    const start = startOfNextLine(this.text, this.position);
    END_OF_DATA.lastIndex = start;
    const end = END_OF_DATA.exec(this.text)?.index;
    this.position = end === undefined ? this.text.length : end + 2;
    return end === undefined ? undefined : { start, end };
  }
}

/** The parser always follows the standard, so a string whose backslashes escape needs its E. */
function withEscapeStrings(sql: string): string {
  let marked = '';
  let copied = 0;
  for (const { start, end } of tokensOf(sql, true)) {
    if (sql[start] !== "'" || !sql.slice(start, end).includes('\\')) continue;
    marked += `${sql.slice(copied, start)} E`;
    copied = start;
  }
  return marked + sql.slice(copied);
}
