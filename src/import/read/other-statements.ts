import type { CommentStmt, CreateExtensionStmt, Node, SelectStmt, TransactionStmt, VariableSetStmt } from 'libpg-query';
import { show } from '../../syntax/problem';
import { leftOut } from '../notes';
import { allOf, as, builtInName, literalText, pathOf, relationPath, strings } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';
import { namesIn } from '../../sql/lexer';
import { setValue } from './sequences';
import type { Session } from './session';

const LONGEST_OPENING = 200;
/** The settings that shape the tables after them, and the values with which they change nothing. */
const USUAL_STORAGE: ReadonlyMap<string | undefined, RegExp> = new Map([
  ['default_tablespace', /^(pg_default)?$/],
  ['default_table_access_method', /^(heap)?$/],
  ['default_with_oids', /^(false|off)?$/],
]);

export function notePrivileges(session: Session, { span }: Statement): void {
  session.notes.addOnce({ code: 'left-out', span, message: 'Roles, owners and privileges are left out.' });
}

/** Reports a statement by its opening words. */
export function noteStatement(session: Session, { span, piece }: Statement): void {
  session.notes.add(leftOut(span, `The statement ${show(piece.sql.slice(0, LONGEST_OPENING).replace(/\s+/g, ' '))}`));
}

/** Reports a statement that creates what CTS has no word for, and remembers the name where later ones may need it. */
export function skipStatement(node: Node, session: Session, statement: Statement): void {
  const created = createdBy(node);
  if (!created) return noteStatement(session, statement);
  const { noun, path, scope } = created;
  const { span } = statement;
  const name = path.at(-1) ?? '';
  if (scope === 'routine') session.routines.add(name);
  if (scope === 'schema') session.create({ kind: 'other', ...session.place(path), span }, true);
  const table = session.findTable(relationPath(as('CreateTrigStmt', node)?.relation));
  session.notes.add(leftOut(span, `The ${noun} ${show(name)}`), table);
}

function createdBy(node: Node): { noun: string; path: string[]; scope?: 'schema' | 'routine' } | undefined {
  const inSchema = (noun: string, path: string[]): ReturnType<typeof createdBy> => ({ noun, path, scope: 'schema' });
  if ('ViewStmt' in node) return inSchema('view', relationPath(node.ViewStmt.view));
  if ('CompositeTypeStmt' in node) return inSchema('composite type', relationPath(node.CompositeTypeStmt.typevar));
  if ('CreateRangeStmt' in node) return inSchema('range type', strings(node.CreateRangeStmt.typeName));
  if ('CreateForeignTableStmt' in node)
    return inSchema('foreign table', relationPath(node.CreateForeignTableStmt.base?.relation));
  if ('CreateTableAsStmt' in node) {
    const { objtype, into } = node.CreateTableAsStmt;
    return inSchema(objtype === 'OBJECT_MATVIEW' ? 'materialized view' : 'computed table', relationPath(into?.rel));
  }
  if ('CreateFunctionStmt' in node) {
    const { is_procedure: isProcedure, funcname } = node.CreateFunctionStmt;
    return { noun: isProcedure ? 'procedure' : 'function', path: strings(funcname), scope: 'routine' };
  }
  if ('DefineStmt' in node) {
    const { kind = 'OBJECT_TYPE', defnames } = node.DefineStmt;
    const noun = kind.replace('OBJECT_', '').replace(/^TS/, 'text search ').toLowerCase();
    return { noun, path: strings(defnames), scope: kind === 'OBJECT_TYPE' ? 'schema' : 'routine' };
  }
  if ('CreateTrigStmt' in node) return { noun: 'trigger', path: [node.CreateTrigStmt.trigname ?? ''] };
  if ('CreatePolicyStmt' in node) return { noun: 'policy', path: [node.CreatePolicyStmt.policy_name ?? ''] };
  return 'RuleStmt' in node ? { noun: 'rule', path: [node.RuleStmt.rulename ?? ''] } : undefined;
}

export function createExtension({ extname = '' }: CreateExtensionStmt, session: Session, { span }: Statement): void {
  if (extname !== 'plpgsql')
    session.notes.add(leftOut(span, `The extension ${show(extname)}`, 'create it first if the schema uses it'));
}

export function comment({ objtype, object, comment: text }: CommentStmt, session: Session, statement: Statement): void {
  const path = pathOf(object);
  // pg_dump repeats the comments that Postgres itself gives these.
  if (objtype === 'OBJECT_EXTENSION' || (objtype === 'OBJECT_SCHEMA' && path[0] === 'public')) return;
  const named = objtype === 'OBJECT_TABLE' || objtype === 'OBJECT_TYPE' ? session.find(path) : undefined;
  const column =
    objtype === 'OBJECT_COLUMN' ? session.findTable(path.slice(0, -1))?.columns.get(path.at(-1) ?? '') : undefined;
  const subject = named?.kind === 'table' || named?.kind === 'enum' ? named : column;
  if (subject) subject.description = text;
  else if (text) session.notes.add(leftOut(statement.span, `The comment on ${show(path.join('.') || text)}`));
}

export function setVariable({ name, args = [], kind }: VariableSetStmt, session: Session, statement: Statement): void {
  const values = args.flatMap((node) => literalText(node) ?? []);
  if (name === 'search_path' || kind === 'VAR_RESET_ALL') setSearchPath(session, values);
  if (USUAL_STORAGE.get(name)?.test(values[0] ?? '') === false) noteStatement(session, statement);
}

function setSearchPath(session: Session, schemas: readonly string[]): void {
  session.searchPath = schemas.filter((schema) => !['', '$user', 'pg_catalog'].includes(schema));
}

export function transaction({ kind }: TransactionStmt, session: Session, { span }: Statement): void {
  if (kind?.startsWith('TRANS_STMT_ROLLBACK'))
    session.notes.add(leftOut(span, 'This ROLLBACK', 'what stands before it is imported all the same'));
}

/** Dumps set sequences and the search path with a SELECT. */
export function select({ targetList, intoClause }: SelectStmt, session: Session, statement: Statement): void {
  const values = allOf('ResTarget', targetList).map(({ val }) => val);
  // A progress message.
  if (!intoClause && values.every((value) => as('A_Const', value))) return;
  const call = values.length === 1 ? as('FuncCall', values[0]) : undefined;
  const name = builtInName(call);
  if (call && name === 'setval') return setValue(session, call, statement.span);
  if (name !== 'set_config') return noteStatement(session, statement);
  const [setting, value = ''] = (call?.args ?? []).map(literalText);
  if (setting === 'search_path') setSearchPath(session, namesIn(value));
}
