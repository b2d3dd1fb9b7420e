import type { CopyStmt, Node } from 'libpg-query';
import { error, show, type Problem } from '../../syntax/problem';
import { changed, leftOut } from '../notes';
import { as, literalText } from '../../sql/nodes';
import { Script, type Piece } from '../../sql/script';
import { loadSqlParser, parseSql } from '../../sql/parser';
import { spanIn, Statement } from '../../sql/statement';
import { nextToken } from '../../sql/lexer';
import { copyRows } from './copy';
import { noteStatement } from './other-statements';
import { Session } from './session';
import { applyStatement } from './statements';

/** These change only what psql shows or allows. */
const HARMLESS_COMMAND = /^\\((un)?restrict|(un|p)?set|q?echo|warn|timing|encoding|[axt]|d\w*\+?)(\s|$)/;
const CONNECT = /^\\c(onnect)?(\s|$)/;
/** What would be left out anyway need not parse: it may use psql's variables, or syntax that Postgres has retired. */
const DISPENSABLE =
  /^(grant|revoke|set|select|(create(\s+or\s+replace)?|alter|drop)\s+(function|aggregate|operator|view|trigger|rule|database|role|user))\s|\sowner\s+to\s+\S+$/i;
/** The way in which migrations say IF NOT EXISTS where Postgres has no such words. */
const GUARDED =
  /^(do\s+(\$\w*\$)\s*begin\s+)((?:create|alter)\s[^;]+;)\s*exception\s+when\s+duplicate_\w+\s+then\s+null;\s*end;?\s*\2$/i;
const MOST_ERRORS = 100;

/** Follows a script from top to bottom, without running it. */
export async function readScript(text: string, wantsRows: boolean): Promise<{ session: Session; errors: Problem[] }> {
  await loadSqlParser();
  const reader = new ScriptReader(text, new Session(wantsRows));
  reader.readAll();
  return reader;
}

class ScriptReader {
  readonly errors: Problem[] = [];
  private readonly script: Script;

  constructor(
    private readonly text: string,
    readonly session: Session,
  ) {
    this.script = new Script(text);
  }

  readAll(): void {
    for (let piece; this.errors.length < MOST_ERRORS && (piece = this.script.next());) {
      if (/^\\copy\s/i.test(piece.sql)) this.readSql({ ...piece, sql: ` ${piece.sql.slice(1)}` });
      else if (piece.sql.startsWith('\\')) this.readCommand(piece);
      else if (!this.session.wantsRows && /^(insert|update|delete)\s/i.test(piece.sql))
        this.skipRows(new Statement(piece));
      else this.readSql(this.unguarded(piece));
    }
  }

  private unguarded(piece: Piece): Piece {
    const [, before, , sql] = GUARDED.exec(piece.sql) ?? [];
    if (before === undefined || sql === undefined) return piece;
    const start = piece.start + before.length;
    return { start, end: start + sql.length - 1, sql: sql.slice(0, -1) };
  }

  private readCommand(piece: Piece): void {
    const { notes, objects } = this.session;
    if (!CONNECT.test(piece.sql)) {
      if (!HARMLESS_COMMAND.test(piece.sql)) notes.add(leftOut(piece, `The psql command ${show(piece.sql)}`));
    } else if (objects.length > 0) {
      notes.add(changed(piece, 'What follows is read as part of the same database.'));
    }
  }

  private readSql(piece: Piece): void {
    const statement = new Statement(piece);
    const parsed = parseSql(piece.sql);
    if ('nodes' in parsed) for (const node of parsed.nodes) this.apply(node, statement);
    else if (piece.sql.startsWith(' ') || (nextToken(this.text, piece.end) && DISPENSABLE.test(piece.sql)))
      noteStatement(this.session, statement);
    else
      this.errors.push(
        error('sql-syntax', spanIn(piece, parsed.offset), `Postgres cannot read this statement: ${parsed.reason}.`, {
          hint: 'Fix or remove it. Only SQL for Postgres can be imported.',
        }),
      );
  }

  private apply(node: Node, statement: Statement): void {
    const setting = as('VariableSetStmt', node);
    if (setting?.name === 'standard_conforming_strings')
      this.script.escapes = /^(off|false|0)$/i.test(literalText(setting.args?.[0]) ?? '');
    if ('CopyStmt' in node) this.copy(node.CopyStmt, statement);
    else if ('InsertStmt' in node && !this.session.wantsRows) this.skipRows(statement);
    else applyStatement(node, this.session, statement);
  }

  private copy(node: CopyStmt, statement: Statement): void {
    if (!node.is_from) return;
    if (node.filename !== undefined)
      return this.session.notes.add(
        leftOut(statement.span, `The COPY from ${show(node.filename)}`, 'no file is opened'),
      );
    const data = this.script.takeData();
    if (!data) {
      const hint = 'The dump may be cut short. A line with only \\. ends them.';
      this.errors.push(error('sql-syntax', statement.span, 'The rows of this COPY never end.', { hint }));
    } else if (this.session.wantsRows) {
      copyRows(node, this.session, statement, this.text, data);
    } else if (data.end > data.start) {
      this.skipRows(statement);
    }
  }

  private skipRows({ span }: Statement): void {
    this.session.notes.addOnce({ code: 'left-out', span, message: 'Rows are left out without --data.' });
  }
}
