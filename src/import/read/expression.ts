import type { Node, TypeName } from 'libpg-query';
import { show } from '../../syntax/problem';
import type { DumpTable, Expression, Mention } from '../database';
import { as, builtInName, literalText, objectsIn, strings } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';
import { namesIn } from '../../sql/lexer';
import type { Session } from './session';

const SEQUENCE_FUNCTIONS: ReadonlySet<string | undefined> = new Set(['nextval', 'currval', 'setval']);
const OPENING_KEYWORD = /^(default|check|as)$/i;

/** Reads what follows DEFAULT, CHECK or AS. `next` is the location of what follows it, if no comma does. */
export function readExpression(
  session: Session,
  statement: Statement,
  node: Node,
  table: DumpTable | undefined,
  next = Infinity,
): Expression {
  const mentions = new Map<number, { last: number; mention: Mention }>();
  const foreignCalls: string[] = [];
  let obstacle: string | undefined;
  let firstLocation = Infinity;
  const locate = (location = 0, path: string[]): [first: number, last: number, name: Omit<Mention, 'column'>] => {
    const first = statement.tokenIndexAt(location);
    const last = first + 2 * (path.length - 1);
    return [first, last, { written: statement.textOf(statement.tokens[last]), name: path.at(-1) ?? '' }];
  };
  for (const object of objectsIn(node)) {
    const { location = -1, typeName } = object as { location?: number; typeName?: TypeName };
    if (location >= 0) firstLocation = Math.min(firstLocation, location);
    obstacle ??= obstacleIn(session, object as Node);
    const call = as('FuncCall', object as Node);
    if (call && builtInName(call) === undefined) foreignCalls.push(strings(call.funcname).join('.'));
    const reference = as('ColumnRef', object as Node);
    const type = typeName && session.typeOf(typeName).declared;
    if (reference) {
      const [first, last, name] = locate(reference.location, strings(reference.fields));
      const column = table?.columns.get(name.name);
      if (table && !column) obstacle ??= `${show(name.name)} is not a column`;
      if (last >= first) mentions.set(first, { last, mention: { ...name, column } });
    } else if (type) {
      const [first, last, name] = locate(typeName.location, strings(typeName.names));
      mentions.set(first, { last, mention: { ...name, type } });
    }
  }
  const [start, end] = extentOf(statement, firstLocation, next);
  const { tokens } = statement;
  const parts: (string | Mention)[] = [];
  for (let index = start; index < end; index++) {
    const [previous, token] = [tokens[index - 1], tokens[index]];
    // Only a line break joins two strings.
    if (index > start && previous?.end !== token?.start)
      parts.push(previous?.kind === 'string' && token?.kind === 'string' ? '\n' : ' ');
    const found = mentions.get(index);
    parts.push(found?.mention ?? statement.textOf(token));
    index = found?.last ?? index;
  }
  return { node, span: statement.spanAt(firstLocation), parts, obstacle, foreignCalls };
}

function obstacleIn(session: Session, node: Node): string | undefined {
  const call = as('FuncCall', node);
  if (SEQUENCE_FUNCTIONS.has(builtInName(call))) return 'it uses a sequence';
  const cast = strings(as('TypeCast', node)?.typeName?.names).at(-1);
  if (cast === 'regclass') return 'it looks up a table or a sequence';
  const operator = strings(as('A_Expr', node)?.name);
  const path =
    cast === 'regconfig'
      ? namesIn(literalText(node) ?? '')
      : operator.length > 1
        ? operator
        : strings(call?.funcname ?? as('CollateClause', node)?.collname);
  const [name, schema] = path.toReversed();
  return name !== undefined && schema !== 'pg_catalog' && session.routines.has(name)
    ? `it needs ${show(name)}, which is left out`
    : undefined;
}

/** The expression's tokens, without the parentheses around all of it. */
function extentOf(statement: Statement, firstLocation: number, next: number): [start: number, end: number] {
  const { tokens } = statement;
  const textAt = (index: number): string => statement.textOf(tokens[index]);
  let start = statement.tokenIndexAt(firstLocation);
  while (start > 0 && !OPENING_KEYWORD.test(textAt(start - 1))) start--;
  const isEnclosed = textAt(start - 1).toLowerCase() !== 'default';
  const limit = next === Infinity ? tokens.length : statement.tokenIndexAt(next);
  const open: number[] = [];
  const closers = new Map<number | undefined, number>();
  let end = start;
  for (; end < limit && !(isEnclosed && end > start && open.length === 0); end++) {
    const text = textAt(end);
    if (open.length === 0 && (text === ',' || text === ')')) break;
    if (text === '(' || text === '[') open.push(end);
    else if (text === ')' || text === ']') closers.set(open.pop(), end);
  }
  while (textAt(start) === '(' && closers.get(start) === end - 1) [start, end] = [start + 1, end - 1];
  return [start, end];
}
