import type { Node } from 'libpg-query';
import { TEMPORARY, type Database } from '../../import/replay/database-state';
import { guardedStatements } from '../../import/replay/do-blocks';
import { PRIVILEGES, WITHOUT_TRACE } from '../../import/replay/script';
import { select, setVariable } from '../../import/replay/session';
import { Refusal } from '../../import/replay/state';
import { applyDefinition } from '../../import/replay/statements';
import { namesIn } from '../../sql/lexer';
import { PUBLIC } from '../../sql/names';
import { allOf, as, pathOf, relationPath } from '../../sql/nodes';
import { parseSql } from '../../sql/parser';
import type { Piece } from '../../sql/script';
import { spanIn, Statement } from '../../sql/statement';
import { error, show, type Problem } from '../../syntax/problem';

/** These change rows or nothing, and may be too long to parse each time. */
const ON_ROWS =
  /^(insert|update|delete|merge|truncate|copy|call|analy[sz]e|begin|start|commit|end|savepoint|release)\b/i;
const ON_TEMPORARY = /^(create|drop)\s+(unique\s+)?(table|function|index\s+on)\s+pg_temp\./i;
const DEFINES = /^(create|alter|drop|comment|execute)$/;
const RELATIONS = /^OBJECT_(TABLE|INDEX|SEQUENCE|TYPE|DOMAIN|VIEW|MATVIEW)$/;

const WAY_OUT =
  'If it changes nothing that the schema describes, write "-- cts:ignore" above it. Otherwise write "-- cts:as" above it, with a plain statement with the same effect.';

/** Does to a database what the statements of one file would do. */
export class Follower {
  private readonly temporary = new Set<string>();

  constructor(private readonly database: Database) {
    // Each file starts in a fresh session.
    database.searchPath = [PUBLIC];
    database.variables.clear();
  }

  /** Gives the reason if it cannot. */
  follow(piece: Piece, mayExist = false): Problem | undefined {
    if (ON_ROWS.test(piece.sql) || ON_TEMPORARY.test(piece.sql)) return undefined;
    const guarded = guardedStatements(piece);
    if (guarded) return guarded.map((inner) => this.follow(inner, true)).find(Boolean);
    const parsed = parseSql(piece.sql);
    if (!('nodes' in parsed))
      return error(
        'sql-syntax',
        spanIn(piece, parsed.offset),
        `Postgres cannot read this statement: ${parsed.reason}.`,
      );
    const statement = new Statement(piece);
    this.database.origin = this.database.span = statement.span;
    try {
      for (const node of parsed.nodes) this.apply(node, statement);
      return undefined;
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      return mayExist && /is taken$|already$/.test(thrown.message) ? undefined : explain(thrown, piece);
    }
  }

  private apply(node: Node, statement: Statement): void {
    const { database } = this;
    const [kind = ''] = Object.keys(node);
    if (PRIVILEGES.test(kind) || WITHOUT_TRACE.test(kind) || this.isOnTemporary(node)) return;
    if ('VariableSetStmt' in node) return setVariable(node.VariableSetStmt, database);
    if ('SelectStmt' in node && !node.SelectStmt.intoClause)
      return /\bset_config\s*\(\s*'search_path'/i.test(statement.piece.sql)
        ? select(node.SelectStmt, database)
        : undefined;
    if (/^(Insert|Update|Delete|Merge)Stmt$/.test(kind)) return;
    if ('TransactionStmt' in node) throw new Refusal('it is not known what it rolls back');
    if ('DoStmt' in node) {
      const body = allOf('DefElem', node.DoStmt.args).flatMap(({ arg }) => pathOf(arg));
      if (body.flatMap(namesIn).some((word) => DEFINES.test(word)))
        throw new Refusal('its effect is known only when it runs');
      return;
    }
    for (const path of neededBy(node))
      if (!database.resolve('relation', path)) throw new Refusal(`${show(path.join('.'))} is not created above`);
    applyDefinition({ node, statement }, database);
  }

  private isOnTemporary(node: Node): boolean {
    const into = as('CreateTableAsStmt', node)?.into ?? as('SelectStmt', node)?.intoClause;
    const made = as('CreateStmt', node)?.relation ?? into?.rel;
    if (made?.relpersistence === 't' || made?.schemaname === TEMPORARY) this.temporary.add(made.relname ?? '');
    else if (made || this.temporary.size === 0) return false;
    const indexed = as('IndexStmt', node)?.relation;
    const paths = (made ?? indexed) ? [relationPath(made ?? indexed)] : neededBy(node);
    const isTemporary = ([name = '', schema = TEMPORARY]: string[]): boolean =>
      schema === TEMPORARY && this.temporary.has(name);
    return paths.length > 0 && paths.every((path) => isTemporary(path.toReversed()));
  }
}

/** A dump may drop what is not there. A migration that does so fails. */
function neededBy(node: Node): string[][] {
  const [drop, alter] = [as('DropStmt', node), as('AlterTableStmt', node)];
  if (alter && !alter.missing_ok) return [relationPath(alter.relation)];
  return drop && !drop.missing_ok && RELATIONS.test(drop.removeType ?? '') ? (drop.objects ?? []).map(pathOf) : [];
}

function explain({ message }: Refusal, { start, end }: Piece): Problem {
  if (!/is taken$|already$|not created above$| has no /.test(message))
    return error('bad-migration', { start, end }, `CTS cannot replay this statement: ${message}.`, { hint: WAY_OUT });
  const reason = message.replace('is not created above', 'does not exist');
  return error('history-conflict', { start, end }, `This statement conflicts with the earlier ones: ${reason}.`, {
    hint: 'If no database has applied this migration, delete its files and write it again. If the statement is about something that no migration creates, write "-- cts:ignore" above it.',
  });
}
