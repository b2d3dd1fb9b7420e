import { nextToken } from '../sql/lexer';
import { Script, type Piece } from '../sql/script';
import { error, type Problem } from '../syntax/problem';

/** A piece of a script that is done whole or not at all: a transaction, or a statement that cannot run in one. */
export interface Stage {
  /** What starts its transaction. */
  readonly begin: string | undefined;
  /** The script's earlier `SET` statements, which a session that starts at this stage has not seen. */
  readonly settings: readonly Piece[];
  readonly statements: readonly Piece[];
}

const BEGIN = /^(begin|start transaction)\b/;
const COMMIT = /^(commit|end)( work| transaction)?$/;
const OTHER_ENDING = /^(commit|end|abort|prepare transaction|rollback(?!( work| transaction)? to ))\b/;
const SETTING = /^(set (?!local |constraints |transaction )|reset |select (pg_catalog \. )?set_config .* false \)$)/;
const CONCURRENT = /^((create( unique)?|drop) index|reindex .*|alter table .* detach partition .*) concurrently\b/;
const ALONE =
  /^(vacuum|reindex (schema|database|system)|(create|drop) (database|tablespace|subscription)|alter system)\b/;
const MOST_TOKENS = 20;

/** The first words of a statement in lower case, with `"` for a quoted name and `'` for a string. */
export function openingOf({ sql }: Piece, most = MOST_TOKENS): string {
  const words: string[] = [];
  for (let token = nextToken(sql, 0); token && words.length < most; token = nextToken(sql, token.end)) {
    const isQuoted = token.kind === 'name' || token.kind === 'string';
    words.push(isQuoted ? (token.kind === 'name' ? '"' : "'") : sql.slice(token.start, token.end).toLowerCase());
  }
  return words.join(' ');
}

export function isConcurrent(statement: Piece): boolean {
  return CONCURRENT.test(openingOf(statement));
}

interface Block {
  readonly begin: Piece | undefined;
  readonly statements: Piece[];
}

/**
 * A script is one transaction, whether or not it says BEGIN and COMMIT. Only one that has several transactions, or a
 * statement that cannot run in one, has several stages: those that psql would run it in. There is always one at least.
 */
export function stagesOf(text: string): Stage[] | Problem {
  const blocks = blocksOf(text);
  if (!Array.isArray(blocks)) return blocks;
  const explicit = blocks.flatMap(({ begin }) => begin ?? []);
  const beginOf = ({ begin, statements }: Block): string | undefined =>
    begin?.sql ?? (statements.some((each) => isConcurrent(each) || ALONE.test(openingOf(each))) ? undefined : 'BEGIN');
  if (explicit.length <= 1 && blocks.every(beginOf))
    return [{ begin: explicit[0]?.sql ?? 'BEGIN', settings: [], statements: blocks.flatMap((b) => b.statements) }];
  const stages: Stage[] = [];
  const settings: Piece[] = [];
  for (const block of blocks) {
    const own = block.statements.filter((statement) => SETTING.test(openingOf(statement)));
    if (block.begin || own.length === 0)
      stages.push({ begin: beginOf(block), settings: [...settings], statements: block.statements });
    settings.push(...own);
  }
  return stages;
}

/** Each transaction, and each statement outside of one. */
function blocksOf(text: string): Block[] | Problem {
  const blocks: Block[] = [];
  const script = new Script(text);
  let open: Block | undefined;
  for (let piece; (piece = script.next());) {
    const opening = openingOf(piece);
    const obstacle = obstacleIn(piece, opening, open !== undefined);
    if (obstacle) return obstacle;
    if (BEGIN.test(opening)) blocks.push((open = { begin: piece, statements: [] }));
    else if (COMMIT.test(opening)) open = undefined;
    else if (open) open.statements.push(piece);
    else blocks.push({ begin: undefined, statements: [piece] });
  }
  if (!open?.begin) return blocks;
  return cannotRun(open.begin, 'This transaction never ends.', 'Add its COMMIT. The file may be cut short.');
}

function obstacleIn(piece: Piece, opening: string, isOpen: boolean): Problem | undefined {
  if (opening.startsWith('\\')) return cannotRun(piece, 'Only psql can run this command.', 'Write it as SQL.');
  if (opening.startsWith('copy ') && /\b(from\s+stdin|to\s+stdout)\b/i.test(piece.sql))
    return cannotRun(piece, 'Only psql can pass the rows of this COPY.', 'Write them as an INSERT.');
  if (BEGIN.test(opening) && isOpen)
    return cannotRun(piece, 'A transaction is open here already.', 'End that one with COMMIT first.');
  if (COMMIT.test(opening))
    return isOpen ? undefined : cannotRun(piece, 'No transaction is open here.', 'Add its BEGIN, or remove it.');
  if (OTHER_ENDING.test(opening))
    return cannotRun(piece, 'In a migration, only a plain COMMIT may end a transaction.', 'Write COMMIT.');
  return undefined;
}

function cannotRun({ start, end }: Piece, message: string, hint: string): Problem {
  return error('bad-migration', { start, end }, message, { hint });
}
