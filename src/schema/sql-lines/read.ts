import type { Node } from 'libpg-query';
import { definitionOf, type Definition } from '../../sql/definitions';
import { allOf, as, objectsIn } from '../../sql/nodes';
import { Script, type Piece } from '../../sql/script';
import { spanIn, Statement } from '../../sql/statement';
import type { SqlDeclaration } from '../../syntax/declarations';
import { error, show, type Span } from '../../syntax/problem';
import { sqlOfLines, type SqlText } from '../../syntax/sql-text';
import { oncePerNode, parseCached } from '../../sql/parse-cache';
import { fitsSqlLimits } from '../sql-limits';
import type { Scope } from '../symbols';
import { unstorable } from '../text';
import { isVersion2, needsVersion2 } from '../version';

interface Refusal {
  readonly message: string;
  readonly hint: string;
}

const meaningOf = oncePerNode(
  (node): Definition | Refusal => refusalOf(node) ?? definitionOf(node) ?? notADefinition(node),
);

/** Cuts the SQL lines into statements, and keeps those that define something. */
export function readSqlLines(scope: Scope): void {
  for (const declaration of scope.sqlLines) {
    if (isVersion2(scope)) readBlock(scope, declaration);
    else
      scope.problems.push(
        needsVersion2(scope, { start: declaration.start, end: declaration.start + 1 }, 'An SQL line'),
      );
  }
  for (const { action, address } of scope.statements) {
    if (action !== 'create' || !address) continue;
    scope.created.set(address.kind, (scope.created.get(address.kind) ?? new Set<string>()).add(address.name));
  }
}

function readBlock(scope: Scope, declaration: SqlDeclaration): void {
  const text = sqlOfLines(scope.text, declaration);
  const script = new Script(text.text);
  for (let piece = script.next(); piece; piece = script.next()) {
    const before = scope.problems.length;
    readStatement(scope, text, piece);
    if (scope.problems.length > before) scope.lostStatement = true;
    if (/^copy\b[^]*\bstdin\b/i.test(piece.sql)) script.takeData();
  }
}

function readStatement(scope: Scope, text: SqlText, piece: Piece): void {
  const { sql } = piece;
  const statement = new Statement(piece);
  const span = text.sourceSpan(statement.span);
  const refuse = ({ message, hint }: Refusal): void =>
    void scope.problems.push(error('not-a-definition', span, message, { hint }));
  if (sql.startsWith('\\'))
    return refuse({
      message: `${show(sql)} is a command for psql, not SQL.`,
      hint: 'Remove it. include@ reads a file.',
    });
  if (!fitsSqlLimits(scope, sql, span)) return;
  const obstacle = unstorable(sql);
  const parsed = obstacle ? { reason: `it holds ${obstacle}`, offset: 0 } : parseCached(sql);
  if ('reason' in parsed) {
    const hint = 'End each statement with a semicolon. A line without | ends a block, and its last statement.';
    const place = text.sourceSpan(firstLineOf(text.text, spanIn(piece, parsed.offset)));
    return void scope.problems.push(
      error('sql-syntax', place, `Postgres cannot read this: ${parsed.reason}.`, { hint }),
    );
  }
  const [node, ...others] = parsed.nodes;
  if (!node || others.length > 0)
    return refuse({ message: 'This is not one whole statement.', hint: 'Check its parentheses and semicolons.' });
  const found = meaningOf(node);
  if ('message' in found) return refuse(found);
  scope.statements.push({
    ...found,
    sql,
    node,
    span,
    spanAt: (location) => text.sourceSpan(statement.spanAt(location)),
    spanOf: ({ start, end }) => text.sourceSpan({ start: piece.start + start, end: piece.start + end }),
  });
}

/** A string that never closes runs to the end of the block. */
function firstLineOf(text: string, { start, end }: Span): Span {
  const lineEnd = text.indexOf('\n', start);
  return { start, end: lineEnd < 0 ? end : Math.min(end, lineEnd) };
}

const DROPS: Refusal = {
  message: 'A schema says what exists, so an SQL line cannot drop or rename anything.',
  hint: 'Change or remove what defines it. cts diff writes the migration.',
};

function refusalOf(node: Node): Refusal | undefined {
  const actions = allOf('AlterTableCmd', as('AlterTableStmt', node)?.cmds);
  if (actions.some(({ subtype = '' }) => /^AT_(DropColumn|DropConstraint|DetachPartition)/.test(subtype))) return DROPS;
  if (as('IndexStmt', node)?.concurrent)
    return { message: 'CONCURRENTLY cannot run inside a script.', hint: 'Remove that word.' };
  if (!objectsIn(node).some((part) => 'relpersistence' in part && part.relpersistence === 't')) return undefined;
  return { message: 'A temporary object is gone when the script ends.', hint: 'Remove the word TEMPORARY.' };
}

function notADefinition(node: Node): Refusal {
  const [kind = ''] = Object.keys(node);
  if (/^(Drop|Rename|AlterObjectSchema)/.test(kind)) return DROPS;
  if (kind === 'TransactionStmt') return { message: 'An SQL line cannot control transactions.', hint: 'Remove it.' };
  if (/^(Insert|Update|Delete|Merge|Copy|Truncate|Select|CreateTableAs|Refresh)/.test(kind))
    return {
      message: 'An SQL line holds definitions, and this statement works on rows.',
      hint: 'Write rows as records.',
    };
  return {
    message: 'An SQL line holds only definitions, and this statement is not a definition.',
    hint: 'It can create or alter an object of the database, comment on it, or grant rights.',
  };
}
