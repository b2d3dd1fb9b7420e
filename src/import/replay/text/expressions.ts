import type { Node } from 'libpg-query';
import { quoteIfNeeded } from '../../../schema/types/sql-type';
import { namesIn } from '../../../sql/lexer';
import { qualify, type QualifiedName } from '../../../sql/names';
import { as, builtInName, objectsIn, strings } from '../../../sql/nodes';
import { edited, parseStatement, type Edit, type Parsed, type Range } from './tokens';

export const SELECT = 'SELECT ';

/** Its statement is a SELECT of the expression. */
export function parseExpression(sql: string): Parsed | undefined {
  const parsed = parseStatement(SELECT + sql);
  const node = as('ResTarget', as('SelectStmt', parsed?.node)?.targetList?.[0])?.val;
  return parsed && node && { statement: parsed.statement, node };
}

export function editedExpression({ statement }: Parsed, edits: readonly Edit[]): string {
  return edited(statement, edits).slice(SELECT.length);
}

/** Each place that names a column, with the table's name if that is given too. */
export function columnReferences({ statement, node }: Parsed): { name: string; range: Range }[] {
  const references = objectsIn(node).flatMap((object) => {
    const { fields = [], location = -1 } = as('ColumnRef', object as Node) ?? {};
    const name = as('String', fields.at(-1))?.sval;
    if (name === undefined || location < 0) return [];
    const start = statement.tokenIndexAt(location);
    return { name, range: [start, start + 2 * fields.length - 1] as const };
  });
  return references.sort((a, b) => a.range[0] - b.range[0]);
}

export function columnsIn(sql: string | undefined): string[] {
  const parsed = sql === undefined ? undefined : parseExpression(sql);
  return parsed ? [...new Set(columnReferences(parsed).map(({ name }) => name))] : [];
}

/** The sequence whose next value is all that a default gives. */
export function sequenceDrawnBy(sql: string | undefined): QualifiedName | undefined {
  // Nearly every table has one in this form, and the parser is slow.
  const plain = /^nextval\('([\w."]+)'::regclass\)$/.exec(sql ?? '')?.[1];
  if (plain !== undefined) return qualify(namesIn(plain));
  const call = sql !== undefined && /nextval/i.test(sql) ? as('FuncCall', parseExpression(sql)?.node) : undefined;
  const [argument] = builtInName(call) === 'nextval' ? (call?.args ?? []) : [];
  const cast = as('TypeCast', argument);
  // With a cast to text, Postgres looks the name up at each call, which is not what a serial does.
  if (cast && strings(cast.typeName?.names).at(-1) !== 'regclass') return undefined;
  const name = as('A_Const', cast?.arg ?? argument)?.sval?.sval;
  return name === undefined ? undefined : qualify(namesIn(name));
}

/** A dotted name, without a namespace in which Postgres finds it anyway. */
export function spellPath(path: readonly string[]): string {
  const isFound = path.length === 2 && (path[0] === 'pg_catalog' || path[0] === 'public');
  return (isFound ? path.slice(1) : path).map(quoteIfNeeded).join('.');
}

export function collationOf(names: readonly Node[] | undefined): string | undefined {
  const path = strings(names);
  return path.length === 0 || path.at(-1) === 'default' ? undefined : spellPath(path);
}
