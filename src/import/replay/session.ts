import type { FuncCall, SelectStmt, TransactionStmt, VariableSetStmt } from 'libpg-query';
import { namesIn } from '../../sql/lexer';
import { PUBLIC } from '../../sql/names';
import { allOf, as, builtInName, literalText } from '../../sql/nodes';
import { leftOut } from '../notes';
import type { Database } from './database-state';
import { sequencesOwnedBy } from './sequences';
import { columnNamed, Refusal } from './state';

// The statements that change how the later ones are read, or where a sequence stands.

export function setVariable({ name = '', args = [], kind }: VariableSetStmt, database: Database): void {
  if (kind === 'VAR_RESET_ALL') database.variables.clear();
  set(
    database,
    kind === 'VAR_RESET_ALL' ? 'search_path' : name,
    args.flatMap((node) => literalText(node) ?? []),
  );
}

function set(database: Database, given: string, values: readonly string[]): void {
  const name = given.toLowerCase();
  const value = values.join(', ');
  if (name === 'search_path') {
    const schemas = values.filter((schema) => !['', '$user', 'pg_catalog'].includes(schema));
    database.searchPath = schemas.length > 0 ? schemas : [PUBLIC];
  } else if (values.length === 0) database.variables.delete(name);
  // A style such as ISO alone leaves the order of day and month as it is.
  else if (name !== 'datestyle' || /dmy|mdy|ymd|euro|us|german/i.test(value)) database.variables.set(name, value);
}

export function transaction({ kind }: TransactionStmt, { notes, span }: Database): void {
  if (kind?.startsWith('TRANS_STMT_ROLLBACK'))
    notes.add(leftOut(span, 'This ROLLBACK', 'the statements before it are still imported'));
}

/** Dumps set sequences and the search path with a SELECT. */
export function select({ targetList, intoClause }: SelectStmt, database: Database): void {
  const values = allOf('ResTarget', targetList).map(({ val }) => val);
  // A progress message.
  if (!intoClause && values.every((value) => as('A_Const', value))) return;
  const call = values.length === 1 ? as('FuncCall', values[0]) : undefined;
  const name = builtInName(call);
  if (call && name === 'setval') return setValue(database, call);
  if (name !== 'set_config') throw new Refusal('it is not run');
  const [setting = '', value = ''] = (call?.args ?? []).map(literalText);
  set(database, setting, setting === 'search_path' ? namesIn(value) : [value]);
}

/** A value that is not a constant is usually the highest key, and CTS continues after that anyway. */
function setValue(database: Database, { args = [] }: FuncCall): void {
  const [relation = '', name] = (as('FuncCall', args[0])?.args ?? [args[0]]).map(literalText);
  const found = database.find(namesIn(relation));
  const column = found?.kind === 'table' ? columnNamed(found, name) : undefined;
  const [sequence] = column ? sequencesOwnedBy(database, column) : [found];
  const value = literalText(args[1]) ?? '';
  if (sequence?.kind === 'sequence' && /^-?\d+$/.test(value))
    sequence.next = BigInt(value) + (literalText(args[2]) === 'false' ? 0n : sequence.increment);
}
