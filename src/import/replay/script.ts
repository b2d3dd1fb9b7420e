import type { CopyStmt, Node } from 'libpg-query';
import type { Catalog } from '../../catalog/model';
import { nextToken } from '../../sql/lexer';
import { as, literalText, type NodeKind, type NodeOf } from '../../sql/nodes';
import { parseSql } from '../../sql/parser';
import { Script, type Piece } from '../../sql/script';
import { spanIn, Statement } from '../../sql/statement';
import { BULK_DATA_HINT, LIMITS } from '../../syntax/limits';
import { endOfLine, startOfNextLine } from '../../syntax/lines';
import { count, error, show, type Problem, type Span } from '../../syntax/problem';
import { changed, leftOut, notePrivileges, type Notes } from '../notes';
import type { Data } from '../rows';
import { Database } from './database-state';
import { guardedStatements } from './do-blocks';
import { toCatalog } from './normal-form';
import { refresh } from './objects/alter';
import { remove, truncate, update } from './rows/changes';
import { copyRows } from './rows/copy';
import { dataOf } from './rows/data';
import { insert } from './rows/insert';
import { select, setVariable, transaction } from './session';
import { Refusal } from './state';
import { applyDefinition } from './statements';
import { noteLostDetails } from './lost-details';
import { asStored, isDump } from './text/printed';

export interface Replayed {
  /** In the normal form. Its origins are places in the script. */
  readonly catalog: Catalog;
  readonly data: Data;
  /** What could not be followed. */
  readonly notes: Notes;
  readonly errors: Problem[];
}

/** These change only what psql shows or allows. */
const HARMLESS_COMMAND = /^\\((un)?restrict|(un|p)?set|q?echo|warn|timing|encoding|[axt]|d\w*\+?)(\s|$)/;
const CONNECT = /^\\c(onnect)?(\s|$)/;
/** These need not parse: they may use psql's variables, or syntax that Postgres has retired. No table depends on them. */
const DISPENSABLE =
  /^(grant|revoke|set|select|(create(\s+or\s+replace)?|alter|drop)\s+(function|aggregate|operator|view|trigger|rule|database|role|user))\s|\sowner\s+to\s+\S+$/i;
const MOST_ERRORS = 100;
/** Tables, sequences and types. More would not fit in Node's default heap. */
const MOST_MEMBERS = 100_000;
const LONGEST_OPENING = 200;

const READERS: {
  readonly [Kind in NodeKind]?: (node: NodeOf<Kind>, database: Database, statement: Statement) => void;
} = {
  DeleteStmt: remove,
  InsertStmt: insert,
  RefreshMatViewStmt: refresh,
  SelectStmt: select,
  TransactionStmt: transaction,
  TruncateStmt: truncate,
  UpdateStmt: update,
  VariableSetStmt: setVariable,
};

export const PRIVILEGES =
  /^(AlterDefaultPrivileges|AlterOwner|AlterRole(Set)?|CreateRole|Grant(Role)?|ReassignOwned)Stmt$/;
/** These leave nothing in the database's catalog. */
export const WITHOUT_TRACE =
  /^(CheckPoint|ConstraintsSet|Createdb|Discard|DropRole|Dropdb|Lock|Notify|Reindex|Vacuum)Stmt$/;

/** Follows a script from top to bottom, without running it. Postgres's parser must be loaded. */
export function replayScript(text: string, wantsRows: boolean): Replayed {
  const reader = new ScriptReader(text, wantsRows);
  reader.readAll();
  const { database, errors } = reader;
  noteLostDetails(database);
  // On Windows, psql reads such line ends as plain ones.
  if (!/(?<!\r)\n/.test(text)) for (const object of database.objects) object.sql = object.sql.replaceAll('\r\n', '\n');
  return { catalog: toCatalog(database), data: dataOf(database), notes: database.notes, errors };
}

class ScriptReader {
  readonly database = new Database('script');
  readonly errors: Problem[] = [];
  private readonly script: Script;
  private copiedLines = 0;

  constructor(
    private readonly text: string,
    private readonly wantsRows: boolean,
  ) {
    this.script = new Script(text);
  }

  readAll(): void {
    const isPrinted = isDump(this.text);
    for (let piece; this.errors.length < MOST_ERRORS && (piece = this.script.next());) {
      const guarded = guardedStatements(piece);
      if (guarded) guarded.forEach((inner) => this.readSql(inner, true));
      else if (/^\\copy\s/i.test(piece.sql)) this.readSql({ ...piece, sql: ` ${piece.sql.slice(1)}` });
      else if (piece.sql.startsWith('\\')) this.readCommand(piece);
      else if (!this.wantsRows && /^(insert|update|delete)\s/i.test(piece.sql)) this.skipRows(new Statement(piece));
      else this.readSql(isPrinted ? asStored(piece) : piece);
      if (this.database.members.size > MOST_MEMBERS) {
        const message = `The script creates more than ${count(MOST_MEMBERS, 'table')}, sequences and types.`;
        return void this.errors.push(
          error('limit', new Statement(piece).span, message, { hint: 'Import a part of it.' }),
        );
      }
    }
  }

  private readCommand(piece: Piece): void {
    const { notes, members } = this.database;
    if (!CONNECT.test(piece.sql)) {
      if (!HARMLESS_COMMAND.test(piece.sql)) notes.add(leftOut(piece, `The psql command ${show(piece.sql)}`));
    } else if (members.size > 0) {
      notes.add(changed(piece, 'What follows is read as part of the same database.'));
    }
  }

  private readSql(piece: Piece, mayExist = false): void {
    const statement = new Statement(piece);
    const parsed = parseSql(piece.sql);
    this.database.origin = this.database.span = statement.span;
    if (!('nodes' in parsed)) {
      const isDispensable =
        piece.sql.startsWith(' ') || (nextToken(this.text, piece.end) && DISPENSABLE.test(piece.sql));
      if (isDispensable) return this.leaveOut(statement, 'Postgres cannot read it');
      const hint = 'Fix or remove it. Only SQL for Postgres can be imported.';
      const message = `Postgres cannot read this statement: ${parsed.reason}.`;
      return void this.errors.push(error('sql-syntax', spanIn(piece, parsed.offset), message, { hint }));
    }
    try {
      for (const node of parsed.nodes) this.apply(node, statement);
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      if (!mayExist || !/is taken$|already$/.test(thrown.message))
        this.leaveOut(statement, thrown.message, (as('AlterTableStmt', parsed.nodes[0])?.cmds?.length ?? 0) > 1);
    }
  }

  private leaveOut({ span, piece }: Statement, why: string, isPartly = false): void {
    const isRows = /^(insert|copy)\s/i.test(piece.sql);
    const opening = piece.sql.slice(0, LONGEST_OPENING).replace(/\s+/g, ' ');
    // A dump may have thousands of these for one table.
    if (isRows) this.database.notes.addOnce(leftOut(span, 'This statement', why));
    else
      this.database.notes.add(leftOut(span, `${isPartly ? 'A part of the' : 'The'} statement ${show(opening)}`, why));
  }

  private apply(node: Node, statement: Statement): void {
    const { database } = this;
    const [[kind = '', content] = []] = Object.entries(node) as [NodeKind, never][];
    const setting = as('VariableSetStmt', node);
    if (setting?.name === 'standard_conforming_strings')
      this.script.escapes = /^(off|false|0)$/i.test(literalText(setting.args?.[0]) ?? '');
    const reader = kind && READERS[kind];
    if ('CopyStmt' in node) this.copy(node.CopyStmt, statement);
    else if (/^(Insert|Update|Delete)Stmt$/.test(kind) && !this.wantsRows) this.skipRows(statement);
    else if (reader) reader(content as never, database, statement);
    else if (PRIVILEGES.test(kind)) notePrivileges(database.notes, statement.span);
    else if (!WITHOUT_TRACE.test(kind)) applyDefinition({ node, statement }, database);
  }

  private copy(node: CopyStmt, statement: Statement): void {
    if (!node.is_from) return;
    if (node.filename !== undefined)
      return this.database.notes.add(
        leftOut(statement.span, `The COPY from ${show(node.filename)}`, 'no file is opened'),
      );
    const data = this.script.takeData();
    if (!data) {
      const hint = 'The dump may be incomplete. A line with only \\. ends them.';
      this.errors.push(error('sql-syntax', statement.span, 'The rows of this COPY never end.', { hint }));
    } else if (this.wantsRows) {
      if (this.hasRoomFor(data)) copyRows(node, this.database, this.text, data);
    } else if (data.end > data.start) {
      this.skipRows(statement);
    }
  }

  /** A schema could not hold more rows, and reading them all could use up the memory. */
  private hasRoomFor({ start, end }: Span): boolean {
    for (
      let at = start;
      at < end && this.copiedLines <= LIMITS.lines;
      at = startOfNextLine(this.text, endOfLine(this.text, at))
    ) {
      if (++this.copiedLines <= LIMITS.lines) continue;
      const message = `The script has more than ${count(LIMITS.lines, 'row')}.`;
      this.errors.push(
        error('limit', { start: at, end: at }, message, { hint: `Leave out --data. ${BULK_DATA_HINT}` }),
      );
    }
    return this.copiedLines <= LIMITS.lines;
  }

  private skipRows({ span }: Statement): void {
    this.database.notes.addOnce({ code: 'left-out', span, message: 'Rows are left out without --data.' });
  }
}
