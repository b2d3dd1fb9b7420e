import { Script, type Piece } from '../../sql/script';
import { LineIndex } from '../../syntax/lines';
import { show } from '../../syntax/problem';
import { DATA_LOSS } from '../hazards';
import { openingOf } from '../stages';
import type { MigrationFile } from './files';

const LOSS_COMMENT = new RegExp(`^-- ${DATA_LOSS}(.*)$`, 'gm');
const HAZARD_COMMENT = /^-- (Lock|Scan|Rewrite): /m;
const MOST_WORDS = 10_000;
const DESTROYS = [
  /^(truncate|delete|merge|call|drop (owned|database|sequence|table(?! pg_temp )))\b|^drop .* cascade$/,
  /^alter (table|type) .* drop (?!constraint |default|not null|identity|expression)/,
  /^(with|do) .*\b(delete|update|drop|truncate)\b/,
];
/** Whether these lose data depends on the types and the values. CTS has looked at those that it wrote. */
const OVERWRITES = /^update |^alter (table|type) .* alter .* type /;

/** The ways in which a file can lose data, each with its place. A person may have edited it, so its SQL counts too. */
export function lossesOf({ name, text }: MigrationFile): string[] {
  const losses: string[] = [];
  const lines = new LineIndex(text);
  const script = new Script(text);
  for (let end = 0, piece; (piece = script.next()); end = piece.end) {
    const comments = text.slice(end, piece.start);
    const stated = [...comments.matchAll(LOSS_COMMENT)].map(([, message]) => message);
    const opening = `${show(piece.sql.replace(/\s+/g, ' '))} can lose data.`;
    const messages = stated.length === 0 && canLoseData(piece, HAZARD_COMMENT.test(comments)) ? [opening] : stated;
    for (const message of messages) losses.push(`${name}:${lines.positionAt(piece.start).line + 1}: ${message}`);
  }
  return losses;
}

function canLoseData(piece: Piece, isGenerated: boolean): boolean {
  const sql = /^do\b/i.test(piece.sql) ? piece.sql.replace(/\$\w*\$/g, ' ') : piece.sql;
  const words = openingOf({ ...piece, sql }, MOST_WORDS);
  return DESTROYS.some((pattern) => pattern.test(words)) || (!isGenerated && OVERWRITES.test(words));
}
