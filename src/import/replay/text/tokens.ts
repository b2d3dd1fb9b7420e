import type { Node } from 'libpg-query';
import { parseCached } from '../../../sql/parse-cache';
import { nameOf } from '../../../sql/lexer';
import { Statement } from '../../../sql/statement';

// The parser says where a part of a statement starts, but not where it ends. These find that among its tokens.

/** From one token up to, but not including, another. */
export type Range = readonly [start: number, end: number];

export interface Edit {
  readonly range: Range;
  readonly text: string;
}

export interface Parsed {
  readonly statement: Statement;
  readonly node: Node;
}

export function parseStatement(sql: string): Parsed | undefined {
  const parsed = parseCached(sql);
  const [node] = 'nodes' in parsed ? parsed.nodes : [];
  return node && { node, statement: new Statement({ start: 0, end: sql.length, sql }) };
}

export function textAt(statement: Statement, index: number): string {
  return statement.textOf(statement.tokens[index]);
}

export function nameAt(statement: Statement, index: number): string | undefined {
  const token = statement.tokens[index];
  return token && nameOf(statement.piece.sql, token);
}

/** The first token from `start` on that is this symbol, or this keyword in any case; else the number of tokens. */
export function indexOf(statement: Statement, text: string, start = 0): number {
  let index = start;
  while (index < statement.tokens.length && textAt(statement, index).toLowerCase() !== text) index++;
  return index;
}

/** Where the item of a list that starts here ends: at a comma, or where its brackets close. */
export function endOfItem(statement: Statement, start: number): number {
  let index = start;
  for (let depth = 0; index < statement.tokens.length; index++) {
    const text = textAt(statement, index);
    if (text === '(' || text === '[') depth++;
    else if (text === ')' || text === ']' ? depth-- === 0 : text === ',' && depth === 0) break;
  }
  return index;
}

/** The items in the first parentheses from `start` on. */
export function itemsAfter(statement: Statement, start: number): Range[] {
  const items: Range[] = [];
  let end = indexOf(statement, '(', start);
  do items.push([end + 1, (end = endOfItem(statement, end + 1))]);
  while (textAt(statement, end) === ',');
  return items;
}

/** The first parentheses from `start` on, with all that is in them. */
export function groupAfter(statement: Statement, start: number): Range {
  const items = itemsAfter(statement, start);
  return [(items[0]?.[0] ?? 0) - 1, (items.at(-1)?.[1] ?? 0) + 1];
}

/** A dotted name. */
export function pathFrom(statement: Statement, start: number): Range {
  let end = start + 1;
  while (textAt(statement, end) === '.') end += 2;
  return [start, end];
}

/** Tokens as one line, without comments. */
export function lineOf(statement: Statement, [start, end]: Range): string {
  let line = '';
  for (let index = start; index < end; index++) {
    const [previous, token] = [statement.tokens[index - 1], statement.tokens[index]];
    const text = statement.textOf(token);
    if (index > start && previous?.end !== token?.start) {
      // Only a line break joins two strings.
      if (previous?.kind === 'string' && token?.kind === 'string') line += '\n';
      else if (text !== ')' && statement.textOf(previous) !== '(') line += ' ';
    }
    line += text;
  }
  return line;
}

/** The same, without parentheses around all of it. */
export function expressionIn(statement: Statement, [start, end]: Range): string {
  while (textAt(statement, start) === '(' && endOfItem(statement, start + 1) === end - 1)
    [start, end] = [start + 1, end - 1];
  return lineOf(statement, [start, end]);
}

/** The statement's text with some tokens replaced. An empty range inserts after the token before it. */
export function edited(statement: Statement, edits: readonly Edit[]): string {
  const { tokens, piece } = statement;
  let [result, copied] = ['', 0];
  for (const { range, text } of edits.toSorted((a, b) => a.range[0] - b.range[0] || a.range[1] - b.range[1])) {
    const end = tokens[range[1] - 1]?.end ?? 0;
    const start = range[0] === range[1] ? end : (tokens[range[0]]?.start ?? end);
    if (start < copied) continue;
    result += piece.sql.slice(copied, start) + text;
    copied = end;
  }
  return result + piece.sql.slice(copied);
}
