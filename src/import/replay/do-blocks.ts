import { nameOf, tokensOf } from '../../sql/lexer';
import { Script, type Piece } from '../../sql/script';

const DO = /^do\s+(?:language\s+plpgsql\s+)?(\$\w*\$)([^]*)\1(?:\s+language\s+plpgsql)?$/i;
/** A question to Postgres's catalog, which asks whether an object is there. */
const LOOKS_UP = /\b(pg_[a-z_]+|information_schema)\b/i;

/**
 * The statements of a DO block that only says IF NOT EXISTS where SQL has no such words: by asking the catalog first,
 * or by ignoring the error for a duplicate. Undefined for any other block.
 */
export function guardedStatements({ sql, start }: Piece): Piece[] | undefined {
  const [, quote, body] = DO.exec(sql) ?? [];
  if (quote === undefined || body === undefined) return undefined;
  const offset = start + sql.indexOf(quote) + quote.length;
  const statements: Piece[] = [];
  const script = new Script(body);
  for (let piece; (piece = script.next());) {
    const { sql: text } = piece;
    const tokens = tokensOf(text);
    const words = tokens.map((token) => (token.kind === 'word' ? nameOf(text, token) : text[token.start]));
    if (
      /^(end( if)?|null|raise notice .*|(exception )?when duplicate_\w+( or duplicate_\w+)* then (null|raise notice .*))$/.test(
        words.join(' '),
      )
    )
      continue;
    let first = 0;
    while (words[first] === 'begin') first++;
    if (words.slice(first, first + 3).join(' ') === 'if not exists') {
      const then = words.indexOf('then');
      if (words[then - 1] !== ')' || !LOOKS_UP.test(text.slice(0, tokens[then]?.start))) return undefined;
      first = then + 1;
    }
    const from = tokens[first]?.start;
    if (from === undefined || !/^(create|alter|comment|grant|revoke)$/.test(words[first] ?? '')) return undefined;
    statements.push({ start: offset + piece.start + from, end: offset + piece.end, sql: text.slice(from) });
  }
  return statements;
}
