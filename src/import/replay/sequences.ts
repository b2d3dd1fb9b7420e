import type { AlterSeqStmt, CreateSeqStmt, Node } from 'libpg-query';
import type { NamedPart } from '../../catalog/model';
import type { SequenceOptions } from '../../schema/model';
import { ctsTypeOf, readSqlType, spellSqlType } from '../../schema/types/sql-type';
import type { QualifiedName } from '../../sql/names';
import { allOf, as, optionText, pathOf, relationPath } from '../../sql/nodes';
import { show } from '../../syntax/problem';
import { TEMPORARY, type Database } from './database-state';
import { columnNamed, Refusal, type ColumnState, type SequenceState, type TableState } from './state';
import { typeText } from './text/types';

/** Null is `NO MINVALUE` or `NO MAXVALUE`. */
type Changes = { -readonly [Key in keyof SequenceOptions]?: SequenceOptions[Key] | null } & {
  type?: string | undefined;
};

const OPTIONS = { start: 'start', increment: 'increment', minvalue: 'min', maxvalue: 'max', cache: 'cache' } as const;

function largestOf(type: string): bigint {
  const behaviour = ctsTypeOf(readSqlType(type));
  return 2n ** BigInt((behaviour?.kind === 'integer' ? behaviour.bits : 64) - 1) - 1n;
}

function usualBounds({ type, increment }: Pick<SequenceState, 'type' | 'increment'>): { min: bigint; max: bigint } {
  return increment > 0n ? { min: 1n, max: largestOf(type) } : { min: -largestOf(type) - 1n, max: -1n };
}

export function newSequence(name: QualifiedName & NamedPart, type: string, options: Changes): SequenceState {
  const basis = { type: spellSqlType(readSqlType(options.type ?? type)), increment: BigInt(options.increment ?? 1) };
  const usual = usualBounds(basis);
  const [min, max] = [BigInt(options.min ?? usual.min), BigInt(options.max ?? usual.max)];
  const start = BigInt(options.start ?? (basis.increment > 0n ? min : max));
  const { schema, isNameDerived, origin, comment } = name;
  const [cache, cycle] = [BigInt(options.cache ?? 1), options.cycle ?? false];
  return {
    kind: 'sequence',
    schema,
    name: name.name,
    isNameDerived,
    origin,
    comment,
    ...basis,
    min,
    max,
    start,
    cache,
    cycle,
    next: start,
  };
}

/** Those that differ from what Postgres would take. */
export function optionsOf(sequence: SequenceState): SequenceOptions {
  const { start, increment, min, max, cache, cycle } = sequence;
  const usual = usualBounds(sequence);
  const unless = (value: bigint, same: bigint): string | undefined => (value === same ? undefined : String(value));
  return {
    start: unless(start, increment > 0n ? min : max),
    increment: unless(increment, 1n),
    min: unless(min, usual.min),
    max: unless(max, usual.max),
    cache: unless(cache, 1n),
    cycle: cycle || undefined,
  };
}

function readChanges(options: readonly Node[] | undefined): Changes {
  const changes: Changes = {};
  for (const option of allOf('DefElem', options)) {
    const { defname = '', arg } = option;
    const text = optionText(option);
    if (defname === 'as') changes.type = typeText(as('TypeName', arg));
    else if (defname === 'cycle') changes.cycle = text === 'true';
    else if (!(defname in OPTIONS)) continue;
    else if (text !== undefined && !/^[-+]?\d+$/.test(text)) throw new Refusal(`${show(text)} is not an integer`);
    else changes[OPTIONS[defname as keyof typeof OPTIONS]] = text ?? null;
  }
  return changes;
}

export function createSequence(node: CreateSeqStmt, database: Database): void {
  const path = relationPath(node.sequence);
  const persistence = node.sequence?.relpersistence;
  const name = database.place(persistence === 't' ? [TEMPORARY, ...path.slice(-1)] : path);
  if (node.if_not_exists && database.hasRelation(name)) return;
  const sequence = newSequence({ ...name, origin: database.origin }, 'bigint', readChanges(node.options));
  sequence.unlogged = persistence === 'u' || undefined;
  database.add(sequence);
  applyActions(database, sequence, node.options);
}

export function alterSequence(node: AlterSeqStmt, database: Database): void {
  const path = relationPath(node.sequence);
  const sequence = database.find(path);
  if (sequence?.kind === 'sequence') changeSequence(database, sequence, node.options);
  else if (!node.missing_ok) throw new Refusal(`${show(path.join('.'))} is not created above`);
}

export function changeSequence(
  database: Database,
  sequence: SequenceState,
  options: readonly Node[] | undefined,
): void {
  const { type, increment, start, cache, cycle, min, max } = readChanges(options);
  if (type !== undefined) retypeSequence(sequence, type);
  sequence.increment = BigInt(increment ?? sequence.increment);
  sequence.start = BigInt(start ?? sequence.start);
  sequence.cache = BigInt(cache ?? sequence.cache);
  sequence.cycle = cycle ?? sequence.cycle;
  if (min !== undefined) sequence.min = BigInt(min ?? usualBounds(sequence).min);
  if (max !== undefined) sequence.max = BigInt(max ?? usualBounds(sequence).max);
  applyActions(database, sequence, options);
}

/** A bound that was the old type's becomes the new type's. */
export function retypeSequence(sequence: SequenceState, type: string): void {
  const [before, after] = [largestOf(sequence.type), largestOf(type)];
  if (sequence.max === before) sequence.max = after;
  if (sequence.min === -before - 1n) sequence.min = -after - 1n;
  sequence.type = type;
}

function applyActions(database: Database, sequence: SequenceState, options: readonly Node[] | undefined): void {
  for (const option of allOf('DefElem', options)) {
    const { defname, arg } = option;
    if (defname === 'restart') sequence.next = BigInt(/^-?\d+$/.exec(optionText(option) ?? '')?.[0] ?? sequence.start);
    if (defname === 'logged' || defname === 'unlogged') sequence.unlogged = defname === 'unlogged' || undefined;
    if (defname !== 'owned_by') continue;
    const path = pathOf(arg);
    const table = path.length > 1 ? database.tableFor(path.slice(0, -1)) : undefined;
    const column = table && columnNamed(table, path.at(-1));
    if (table && !column) throw new Refusal(`${show(table.name)} has no column ${show(path.at(-1) ?? '')}`);
    sequence.owner = table && column && { table, column };
  }
}

/** The sequence of a serial or an identity. */
export function addOwnSequence(
  database: Database,
  table: TableState,
  column: ColumnState,
  options?: readonly Node[],
): SequenceState {
  const given = allOf('DefElem', options).find(({ defname }) => defname === 'sequence_name');
  const name = database.nameOf(pathOf(given?.arg).at(-1), table, [column.name], 'seq');
  const sequence = newSequence(
    { ...name, schema: table.schema, origin: column.origin },
    column.type,
    readChanges(options),
  );
  sequence.owner = { table, column };
  sequence.unlogged = table.settings.has('unlogged') || undefined;
  database.add(sequence);
  applyActions(database, sequence, options);
  column.notNull = true;
  return sequence;
}

export function sequencesOwnedBy(database: Database, owner: TableState | ColumnState): SequenceState[] {
  return [...database.members].filter(
    (member): member is SequenceState =>
      member.kind === 'sequence' && (member.owner?.table === owner || member.owner?.column === owner),
  );
}
