import { commentOn } from '../../catalog/ddl/objects';
import { INDENT } from '../../catalog/ddl/tables';
import type { Part } from '../../catalog/model';
import { spellAddress, type Address } from '../../sql/definitions';
import type { QualifiedName } from '../../sql/names';
import { inDependencyOrder } from '../../sql/order';
import { quoteQualified } from '../../sql/quote';
import { Script } from '../../sql/script';
import { groupBy } from '../pairs';
import type { Action, Hazard, Lock, LockMode, Step, Work } from '../step';

export type { Action };
export type Draft = Omit<Step, 'group'>;

/** Steps that run one after the other. Tasks find each other by keys, such as `relation loan`. */
export interface Task {
  readonly steps: readonly Draft[];
  /** Tasks with the same value here share a block of the script. */
  readonly group: unknown;
  /** It runs after each task that gives one of these. */
  readonly needs?: readonly string[];
  /** The same, unless that makes a loop. */
  readonly prefers?: readonly string[];
  readonly gives?: readonly string[];
}

/** Keeps the given order as far as the tasks' dependencies allow. */
export function orderTasks(all: readonly Task[], onLoop: (cycle: Task[]) => void): Task[] {
  const tasks = all.filter(({ steps }) => steps.length > 0);
  const givers = groupBy(tasks, ({ gives = [] }) => [...gives]);
  const giving = (keys: readonly string[], task: Task): Task[] =>
    keys.flatMap((key) => givers.get(key) ?? []).filter((other) => other !== task);
  // Only Postgres can tell which of several functions of one name is meant.
  const isCertain = (key: string): boolean => !key.startsWith('function ') || givers.get(key)?.length === 1;
  return inDependencyOrder(tasks, {
    needs: (task) => giving(task.needs?.filter(isCertain) ?? [], task),
    prefers: (task) => giving([...(task.needs?.filter((key) => !isCertain(key)) ?? []), ...(task.prefers ?? [])], task),
    onLoop,
  });
}

export function step(
  action: Step['action'],
  object: Address | undefined,
  sql: string,
  parts: readonly Part[] = [],
  hazards: readonly Hazard[] = [],
): Draft {
  return { sql, action, object, parts, hazards, canRunInTransaction: true };
}

export const support = (sql: string): Draft => step('support', undefined, sql);

/** A step for each statement that makes something new. Only the first has the hazards. */
export function creating(object: Address, script: string, part: Part, hazards: readonly Hazard[] = []): Draft[] {
  const steps: Draft[] = [];
  const statements = new Script(script);
  for (let piece = statements.next(); piece; piece = statements.next())
    steps.push(step('create', object, `${piece.sql};`, [part], steps.length === 0 ? hazards : []));
  return steps;
}

export function address(kind: string, { schema, name }: QualifiedName): Address {
  return { kind, schema, name };
}

export function partAddress(kind: string, name: string, { schema, name: owner }: QualifiedName): Address {
  return { kind, schema, name, on: { schema, name: owner } };
}

export function lock({ schema, name }: QualifiedName, mode: LockMode = 'ACCESS EXCLUSIVE'): Lock {
  return { kind: 'lock', mode, relation: { schema, name } };
}

export function work(kind: Work['kind'], { schema, name }: QualifiedName): Work {
  return { kind, relation: { schema, name } };
}

export function listStatement(opening: string, items: readonly string[]): string {
  return `${opening}${items.length === 1 ? ' ' : `\n${INDENT}`}${items.join(`,\n${INDENT}`)};`;
}

/** One statement for all the actions, so that Postgres rewrites the table once at most. None for no actions. */
export function alterTable(table: QualifiedName, actions: readonly Action[], mode?: LockMode): Draft[] {
  if (actions.length === 0) return [];
  const sql = listStatement(
    `ALTER TABLE ${quoteQualified(table)}`,
    actions.map((action) => action.sql),
  );
  const hazards = actions.flatMap((action) => action.hazards ?? []);
  const [heaviest] = (['rewrite', 'scan'] as const).filter((kind) => hazards.some((hazard) => hazard.kind === kind));
  const others = hazards.filter(({ kind }) => kind !== 'rewrite' && kind !== 'scan');
  const parts = [...new Set(actions.map(({ part }) => part))];
  const all = [lock(table, mode), ...(heaviest ? [work(heaviest, table)] : []), ...others];
  return [{ ...step('alter', address('TABLE', table), sql, parts, all), actions }];
}

/** Nothing if the comment stays. `subject` is how the statement names the object. */
export function commenting(
  object: Address,
  old: Part | undefined,
  part: Part,
  subject = spellAddress(object),
): Draft[] {
  return old?.comment === part.comment ? [] : [step('alter', object, commentOn(subject, part.comment), [part])];
}
