import { byteLength } from '../syntax/bytes';
import { endOfLine, firstIndex } from '../syntax/lines';
import type { Span } from '../syntax/problem';
import type { Piece } from './script';
import { nextToken, tokensOf, type Token } from './lexer';

/** Maps the parser's locations, which count bytes from the statement's start, to tokens and to places in the file. */
export class Statement {
  private offsets: Uint32Array | 'same' | undefined;
  private allTokens: Token[] | undefined;

  constructor(readonly piece: Piece) {}

  /** Its first line. */
  get span(): Span {
    const { start, end, sql } = this.piece;
    return { start, end: Math.min(end, start + endOfLine(sql, 0)) };
  }

  get tokens(): readonly Token[] {
    return (this.allTokens ??= tokensOf(this.piece.sql));
  }

  textOf(token: Span | undefined): string {
    return token ? this.piece.sql.slice(token.start, token.end) : '';
  }

  tokenIndexAt(location: number): number {
    const offset = this.offsetAt(location);
    return firstIndex(this.tokens, ({ end }) => end > offset);
  }

  /** The token at a location. */
  spanAt(location: number | undefined): Span {
    if (location === undefined || location < 0) return this.span;
    return spanIn(this.piece, this.offsetAt(location));
  }

  private offsetAt(location: number): number {
    const { sql } = this.piece;
    this.offsets ??= byteLength(sql) === sql.length ? 'same' : offsetsByByte(sql);
    return this.offsets === 'same' ? location : (this.offsets[location] ?? sql.length);
  }
}

/** The token at an offset in the piece's SQL. */
export function spanIn({ start, end, sql }: Piece, offset: number): Span {
  const tokenEnd = nextToken(sql, offset)?.end ?? offset;
  return { start: Math.min(end, start + offset), end: Math.min(end, start + tokenEnd) };
}

function offsetsByByte(text: string): Uint32Array {
  const offsets = new Uint32Array(byteLength(text));
  let [byte, offset] = [0, 0];
  for (const character of text) {
    offsets[byte] = offset;
    byte += byteLength(character);
    offset += character.length;
  }
  return offsets;
}
