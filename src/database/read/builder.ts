import type { Part } from '../../catalog/model';
import { leftOut, type Note } from '../../import/notes';
import { Database } from '../../import/replay/database-state';
import { Refusal, type ColumnState, type TableState } from '../../import/replay/state';
import { applyDefinition } from '../../import/replay/statements';
import { asStored } from '../../import/replay/text/printed';
import { expressionIn, parseStatement } from '../../import/replay/text/tokens';
import { Statement } from '../../sql/statement';
import { show, type Span } from '../../syntax/problem';
import { FIRST_USER_OID } from './query';

/** Where a part is in a server's catalog. It is a span too, since notes about an import are ordered by theirs. */
export interface ServerOrigin extends Span {
  /** The system table, such as `pg_class`. */
  readonly catalog: string;
  readonly oid: string;
  /** For a column, its number in the table that `oid` names. */
  readonly column: number;
}

export function serverOrigin({ origin }: Part): ServerOrigin | undefined {
  return origin && 'oid' in origin ? (origin as ServerOrigin) : undefined;
}

export interface CommentRow {
  readonly key: string;
  readonly text: string;
}

export const COMMENTS = `SELECT concat_ws(' ', classoid::regclass, objoid, objsubid) AS key, description AS text
  FROM pg_description WHERE objoid >= ${FIRST_USER_OID}`;

/** Rewrites the text so that it creates the same object, as for a dump. */
const stored = (sql: string): string => asStored({ start: 0, end: sql.length, sql }).sql;

export interface ReadTable {
  readonly state: TableState;
  /** Quoted. */
  readonly name: string;
  /** By their numbers. */
  readonly columns: ColumnState[];
}

/**
 * Fills the same state that replaying a dump would. What is common is put there as data, which is fast.
 * All else goes in as the statement that a dump would have, so that it is understood in one place.
 */
export class Builder {
  readonly database = new Database('script');
  /** By their oids. */
  readonly tables = new Map<string, ReadTable>();
  /** The statements that were not understood. */
  readonly failures: Note[] = [];
  private readonly comments: ReadonlyMap<string, string>;
  private readonly expressions = new Map<string, string>();
  private count = 0;

  constructor(comments: readonly CommentRow[]) {
    this.comments = new Map(comments.map(({ key, text }) => [key, text]));
  }

  part(catalog: string, oid: string, column = 0): { origin: ServerOrigin; comment: string | undefined } {
    const start = this.count++;
    const comment = this.comments.size > 0 ? this.comments.get(`${catalog} ${oid} ${column}`) : undefined;
    return { origin: { start, end: start, catalog, oid, column }, comment };
  }

  /** As the catalog keeps one: on one line, without parentheses around it. */
  expression(sql: string): string {
    let plain = this.expressions.get(sql);
    if (plain === undefined) {
      const statement = new Statement({ start: 0, end: 0, sql: stored(`CREATE ${sql}`) });
      this.expressions.set(sql, (plain = expressionIn(statement, [1, statement.tokens.length])));
    }
    return plain;
  }

  replay(origin: ServerOrigin, statements: readonly (string | null | false)[]): void {
    this.database.origin = this.database.span = origin;
    for (const sql of statements) {
      if (!sql) continue;
      try {
        const parsed = parseStatement(stored(sql));
        if (!parsed) throw new Refusal('it has syntax that CTS does not know yet');
        applyDefinition(parsed, this.database);
      } catch (thrown) {
        if (!(thrown instanceof Refusal)) throw thrown;
        this.failures.push(this.leaveOut(origin, `The statement ${show(sql.replace(/\s+/g, ' '))}`, thrown.message));
      }
    }
  }

  leaveOut(origin: ServerOrigin, what: string, why: string): Note {
    const note = leftOut(origin, what, why);
    this.database.notes.add(note);
    return note;
  }
}
