import { createSequence, ownSequence } from '../../catalog/ddl/sequences';
import type { Column, Table } from '../../catalog/model';
import { isSameSqlType, readSqlType } from '../../schema/types/sql-type';
import type { QualifiedName } from '../../sql/names';
import { quoteBody, quoteName, quoteQualified, quoteQualifiedAsText, quoteText } from '../../sql/quote';
import type { PlacedSequence } from '../changes/model';
import { relationKey } from '../changes/types';
import { mapBoth, type Both } from '../pairs';
import { lossOfSequence } from '../review/losses';
import { riskOfRange } from '../review/risks';
import type { Context } from './context';
import { address, commenting, lock, step, support, work, type Draft, type Task } from './task';

const isUnlogged = ({ part }: PlacedSequence): boolean => 'unlogged' in part && part.unlogged === true;

function alter(name: QualifiedName, sequence: PlacedSequence, action: string): Draft {
  return step('alter', address('SEQUENCE', name), `ALTER SEQUENCE ${quoteQualified(name)} ${action};`, [sequence.part]);
}

/** Whether the same column owns it all through the migration, or none does. */
export function keepsOwner({ old, new: sequence }: Both<PlacedSequence>, context: Context): boolean {
  if (!old.owner || !sequence.owner) return old.owner === sequence.owner;
  const change = context.changeOf(old.owner.table);
  const column = change?.isReplaced ? undefined : change?.columns.kept.find((each) => each.old === old.owner?.column);
  return column?.new === sequence.owner.column;
}

/** Before any column is dropped, since a column takes its sequence with it. */
export function releaseSequences(context: Context): Draft[] {
  const { sequences, tables } = context.changes;
  const freed = sequences.kept.filter((pair) => pair.old.owner && !keepsOwner(pair, context));
  const columns = sequences.dropped.length > 0 ? tables.kept.flatMap((change) => change.columns.kept) : [];
  const continued = new Set(
    columns.flatMap((pair) => (newSequenceOf(pair, context) ? context.sequenceFor(pair.old, 'old') : [])),
  );
  const succeeded = sequences.dropped.filter((sequence) => continued.has(sequence));
  return [
    ...freed.map(({ old }) => alter(old, old, 'OWNED BY NONE')),
    ...succeeded.map((old) =>
      support(
        `SELECT set_config(${positionSetting(old, context)}, CASE WHEN is_called THEN last_value::text ELSE '' END, true) FROM ${quoteQualified(old)};`,
      ),
    ),
  ];
}

/** The sequence that numbers the column's rows from now on, if the migration creates it. */
function newSequenceOf(columns: Both<Column>, context: Context): PlacedSequence | undefined {
  const sequence = context.sequenceFor(columns.new, 'new');
  if (!sequence || context.counterpartOf(sequence)) return undefined;
  const holdsIntegers = context.changes.types.new.resolve(columns.new.type).item.kind === 'integer';
  return sequence.role !== 'free' || holdsIntegers ? sequence : undefined;
}

/** Holds a dropped sequence's last value until its successor is made. */
function positionSetting(old: PlacedSequence, { changes }: Context): string {
  return quoteText(`cts.last_value_${changes.sequences.dropped.indexOf(old) + 1}`);
}

export function dropSequence(sequence: PlacedSequence, { changes }: Context): Draft {
  const hazards = sequence.role === 'free' ? [lossOfSequence(sequence, changes)] : [];
  return step(
    'drop',
    address('SEQUENCE', sequence),
    `DROP SEQUENCE ${quoteQualified(sequence)};`,
    [sequence.part],
    hazards,
  );
}

export function makeSequence(sequence: PlacedSequence): Draft[] {
  const sql = createSequence(sequence, sequence.type, sequence.part);
  return [
    step('create', address('SEQUENCE', sequence), sql, [sequence.part]),
    ...(isUnlogged(sequence) ? [alter(sequence, sequence, 'SET UNLOGGED')] : []),
  ];
}

export function giveOwner(sequence: PlacedSequence): Draft[] {
  const { owner } = sequence;
  if (!owner) return [];
  return [
    step('alter', address('SEQUENCE', sequence), ownSequence(sequence, owner.table, owner.column.name), [
      sequence.part,
    ]),
  ];
}

/** Makes a column's new sequence continue after its values, and after those that its old sequence gave out. */
export function continueSequence(table: Table, columns: Both<Column>, context: Context): Draft[] {
  const sequence = newSequenceOf(columns, context);
  if (!sequence) return [];
  const old = context.sequenceFor(columns.old, 'old');
  const { start, increment, min, max } = valuesOf(sequence);
  const [extreme, furthest, beyond] =
    increment > 0 ? ['max', 'greatest', `> ${start - 1n}`] : ['min', 'least', `< ${start + 1n}`];
  let last = `${extreme}(${quoteName(columns.new.name)})`;
  if (old && !context.counterpartOf(old) && valuesOf(old).increment > 0 === increment > 0)
    last = `${furthest}(${last}, nullif(current_setting(${positionSetting(old, context)}), '')::bigint)`;
  // One that stands alone may serve other columns too, and need not have room for this one's values.
  const [position, condition] =
    sequence.role === 'free'
      ? [
          `${furthest}(${last}, (SELECT last_value FROM ${quoteQualified(sequence)}))`,
          `${beyond} AND ${last} BETWEEN ${min} AND ${max}`,
        ]
      : [last, beyond];
  const sql = `SELECT setval(${quoteQualifiedAsText(sequence)}, ${position}) FROM ${quoteQualified(table)} HAVING ${last} ${condition};`;
  return [step('fill', address('SEQUENCE', sequence), sql, [sequence.part], [work('scan', table)])];
}

const LARGEST: Readonly<Partial<Record<string, bigint>>> = { int2: 2n ** 15n - 1n, int4: 2n ** 31n - 1n };

function valuesOf({ type, part }: PlacedSequence): Record<'start' | 'increment' | 'min' | 'max' | 'cache', bigint> {
  const largest = LARGEST[readSqlType(type).name] ?? 2n ** 63n - 1n;
  const increment = BigInt(part.increment ?? 1);
  const min = BigInt(part.min ?? (increment > 0 ? 1 : -largest - 1n));
  const max = BigInt(part.max ?? (increment > 0 ? largest : -1));
  return {
    start: BigInt(part.start ?? (increment > 0 ? min : max)),
    increment,
    min,
    max,
    cache: BigInt(part.cache ?? 1),
  };
}

/** Gives a sequence that stays its new type and options. */
export function alterSequence(pair: Both<PlacedSequence>, context: Context): Draft[] {
  const { old, new: sequence } = pair;
  const { part } = sequence;
  const name = { schema: sequence.schema, name: context.finalName({ old: old.part, new: part }, sequence.schema) };
  const { old: had, new: has } = mapBoth(pair, valuesOf);
  const isRetyped = !isSameSqlType(readSqlType(old.type), readSqlType(sequence.type));
  // A limit that is the type's own follows the type.
  const follows = (limit: 'min' | 'max'): boolean =>
    (old.part[limit] ?? part[limit]) === undefined && had.increment > 0 === has.increment > 0;
  const limit = (which: 'min' | 'max'): string | false =>
    (had[which] !== has[which] || isRetyped) && !follows(which) && `${which.toUpperCase()}VALUE ${has[which]}`;
  const options = [
    // An identity's sequence gets its type from the column.
    isRetyped && sequence.role !== 'identity' && `AS ${sequence.type}`,
    had.increment !== has.increment && `INCREMENT BY ${has.increment}`,
    limit('min'),
    limit('max'),
    had.start !== has.start && `START WITH ${has.start}`,
    had.cache !== has.cache && `CACHE ${has.cache}`,
    !old.part.cycle !== !part.cycle && (part.cycle ? 'CYCLE' : 'NO CYCLE'),
  ].filter(Boolean);
  const logging =
    isUnlogged(old) === isUnlogged(sequence)
      ? []
      : [alter(name, sequence, isUnlogged(old) ? 'SET LOGGED' : 'SET UNLOGGED')];
  if (options.length === 0) return logging;
  const plain = alter(name, sequence, options.join(' '));
  const [behind, ahead] = has.increment > 0 ? (['min', 'max'] as const) : (['max', 'min'] as const);
  const isNarrower = (which: 'min' | 'max'): boolean => (which === 'min' ? has.min > had.min : has.max < had.max);
  const risks = isNarrower(ahead) && !follows(ahead) ? [riskOfRange(sequence, context.changes)] : [];
  const hazards = [lock(name, 'SHARE ROW EXCLUSIVE'), ...risks];
  if (had.start === has.start && !isNarrower(behind)) return [{ ...plain, hazards }, ...logging];
  const isUnused = `NOT is_called AND last_value = ${had.start}`;
  const code = `
BEGIN
    -- It starts again only if that repeats no value.
    IF (SELECT ${isUnused} OR last_value ${behind === 'min' ? '<' : '>'} ${has[behind]} FROM ${quoteQualified(name)}) THEN
        ${plain.sql.slice(0, -1)} RESTART;
    ELSE
        ${plain.sql}
    END IF;
END
`;
  return [{ ...plain, sql: `DO ${quoteBody(code)};`, effects: [plain.sql.slice(0, -1)], hazards }, ...logging];
}

/** For the sequences that stand alone on either side. The others change with their columns. */
export function freeSequenceTasks(context: Context, group: unknown): Task[] {
  const { added, kept } = context.changes.sequences;
  return [
    ...added
      .filter(({ role }) => role === 'free')
      .map((each) => ({ steps: makeSequence(each), group, gives: [relationKey(each)] })),
    ...kept
      .filter(isEverFree)
      .map((pair) => ({ steps: alterSequence(pair, context), group, gives: [relationKey(pair.new)] })),
  ];
}

export function isEverFree(pair: Both<PlacedSequence>): boolean {
  return pair.old.role === 'free' || pair.new.role === 'free';
}

/** Once all tables have their columns. */
export function finishSequences(context: Context): Draft[] {
  const { added, kept } = context.changes.sequences;
  return [
    ...added.flatMap((sequence) => [
      ...(sequence.role === 'free' ? giveOwner(sequence) : []),
      ...commenting(address('SEQUENCE', sequence), undefined, sequence.part),
    ]),
    ...kept.flatMap((pair) => {
      const parts = mapBoth(pair, ({ part }) => part);
      const name = { schema: pair.new.schema, name: context.finalName(parts, pair.new.schema) };
      return [
        ...(keepsOwner(pair, context) ? [] : giveOwner(pair.new)),
        ...commenting(address('SEQUENCE', name), parts.old, parts.new),
      ];
    }),
  ];
}
