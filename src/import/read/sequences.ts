import type { AlterSeqStmt, CreateSeqStmt, FuncCall, Node } from 'libpg-query';
import { postgresChoice } from '../../catalog/names';
import type { Span } from '../../syntax/problem';
import type { Column, DumpTable, Sequence } from '../database';
import { allOf, as, builtInName, literalText, optionText, pathOf, relationPath, withoutCasts } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';
import { namesIn } from '../../sql/lexer';
import type { Session } from './session';

/** The values that an option has when it is not given. */
const USUAL: ReadonlyMap<string | undefined, RegExp> = new Map([
  ['start', /^1$/],
  ['increment', /^1$/],
  ['minvalue', /^1$/],
  ['maxvalue', /^(32767|2147483647|9223372036854775807)$/],
  ['cycle', /^false$/],
]);

const integerOf = (text: string | undefined): bigint | undefined =>
  text !== undefined && /^-?\d+$/.test(text) ? BigInt(text) : undefined;

function newSequence(place: { schema: string; name: string }, span: Span): Sequence {
  return { kind: 'sequence', ...place, span, next: 1n, increment: 1n, hasOptions: false };
}

export function createSequence(node: CreateSeqStmt, session: Session, statement: Statement): void {
  const sequence = newSequence(session.place(relationPath(node.sequence)), statement.span);
  if (session.create(sequence, node.if_not_exists)) applyOptions(session, sequence, node.options, statement.span);
}

export function alterSequence(node: AlterSeqStmt, session: Session, statement: Statement): void {
  const sequence = session.find(relationPath(node.sequence));
  if (sequence?.kind === 'sequence') applyOptions(session, sequence, node.options, statement.span);
}

/** The sequence of a serial or an identity. */
export function addOwnSequence(session: Session, table: DumpTable, column: Column, options?: Node[]): void {
  const given = allOf('DefElem', options).find(({ defname }) => defname === 'sequence_name');
  const name = pathOf(given?.arg).at(-1) ?? postgresChoice(table.name, column.name, 'seq');
  column.sequence = { ...newSequence({ schema: table.schema, name }, column.span), owner: column };
  column.required = true;
  session.create(column.sequence, true);
  applyOptions(session, column.sequence, options, column.span);
}

export function applyOptions(session: Session, sequence: Sequence, options: Node[] | undefined, span: Span): void {
  for (const option of allOf('DefElem', options)) {
    const { defname } = option;
    const text = optionText(option);
    if (text !== undefined && USUAL.get(defname)?.test(text) === false) sequence.hasOptions = true;
    if (defname === 'increment') sequence.increment = integerOf(text) ?? 1n;
    if (defname === 'start' || defname === 'restart') sequence.next = integerOf(text) ?? 1n;
    if (defname === 'restart') sequence.setAt = span;
    if (defname !== 'owned_by') continue;
    const path = pathOf(option.arg);
    sequence.owner = session.findTable(path.slice(0, -1))?.columns.get(path.at(-1) ?? '');
  }
}

/** The sequence that an expression takes its next number from, and does no more with. */
export function sequenceDrawnBy(session: Session, node: Node, span: Span): Sequence | undefined {
  const call = as('FuncCall', withoutCasts(node));
  const name = builtInName(call) === 'nextval' ? literalText(call?.args?.[0]) : undefined;
  if (name === undefined) return undefined;
  const found = session.find(namesIn(name));
  if (found) return found.kind === 'sequence' ? found : undefined;
  // A dump of some tables may lack their sequences.
  const sequence = newSequence(session.place(namesIn(name)), span);
  session.create(sequence);
  return sequence;
}

export function draw(sequence: Sequence): string {
  sequence.next += sequence.increment;
  return String(sequence.next - sequence.increment);
}

/** A value that takes computing is as a rule the highest key, after which CTS goes on anyway. */
export function setValue(session: Session, { args = [] }: FuncCall, span: Span): void {
  const [table = '', column] = (as('FuncCall', args[0])?.args ?? [args[0]]).map(literalText);
  const sequence =
    column === undefined
      ? session.find(namesIn(table))
      : session.findTable(namesIn(table))?.columns.get(column)?.sequence;
  const value = integerOf(literalText(args[1]));
  if (sequence?.kind !== 'sequence' || value === undefined) return;
  sequence.next = literalText(args[2]) === 'false' ? value : value + sequence.increment;
  sequence.setAt = span;
}
