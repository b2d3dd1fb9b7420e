import type { Column, Table } from '../../catalog/model';
import type { QualifiedName } from '../../sql/names';
import { quoteBody, quoteName, quoteQualified, quoteText } from '../../sql/quote';
import { show } from '../../syntax/problem';
import { parentsOf } from '../changes/families';
import type { Carry, ColumnChange, OldKey, TableChange } from '../changes/model';
import { relationKey } from '../changes/types';
import { groupBy } from '../pairs';
import { refusal } from '../review/refusals';
import { risksOfCarry } from '../review/risks';
import { showColumn } from '../review/wording';
import type { Objection } from '../step';
import { settleColumns, usesOfColumn } from './columns';
import type { Context } from './context';
import { retype } from './conversions';
import { alterTable, support, work, type Draft, type Task } from './task';

// A reference whose target changes gets its parent's new value. That happens in ALTER COLUMN … TYPE, not in an UPDATE:
// no trigger fires, and no unique constraint sees half of the rows changed.

export const shapeKey = (table: QualifiedName): string => `shape ${relationKey(table)}`;
const valuesKey = (table: QualifiedName, column: string): string => `values ${column}\0${relationKey(table)}`;
const ALL_CARRIED = 'carried';

function carriedIn(change: TableChange, context: Context): (ColumnChange & { readonly carry: Carry })[] {
  return change.columns.kept.flatMap((column) =>
    column.carry && !context.followsParent(column.new, change) ? { ...column, carry: column.carry } : [],
  );
}

function copiesFor({ by }: Carry): NonNullable<OldKey['copyOf']>[] {
  return by.flatMap(({ column, target }) => [column, target]).flatMap(({ copyOf }) => copyOf ?? []);
}

/** Each old column whose values are needed after it has lost them, with its table. */
function oldKeys(context: Context): Map<Column, Table> {
  const carried = context.changes.tables.kept.flatMap((change) => carriedIn(change, context));
  const copies = carried.flatMap(({ carry }) => copiesFor(carry));
  return new Map(copies.map(({ column, table }) => [column, table]));
}

function nameOfKey({ name, copyOf }: OldKey, context: Context): string {
  return quoteName(copyOf ? context.temporaryName(copyOf.column, name) : name);
}

/** At the start, under the old names. */
export function copyOldKeys(context: Context): Draft[] {
  return [...oldKeys(context)].flatMap(([column, table]) => {
    const name = quoteName(context.temporaryName(column, column.name));
    const type = context.changes.types.old.resolve(column.type).domains.at(-1)?.type ?? column.type;
    const fill = `ALTER COLUMN ${name} TYPE ${type} USING ${quoteName(column.name)}`;
    return [
      ...alterTable(table, [{ sql: `ADD COLUMN ${name} ${type}`, part: column }]),
      ...alterTable(table, [{ sql: fill, part: column, hazards: [work('rewrite', table)] }]),
    ];
  });
}

/** Where new values would give a row another parent, or where Postgres lets only the table above change them. */
function refuseSharedColumns(change: TableChange, context: Context): Objection[] {
  const { changes } = context;
  const above = parentsOf(change.new).flatMap((name) => context.changeOf(changes.match.tableNamed.new(name)) ?? []);
  return change.columns.kept.flatMap(({ new: column, carry }) => {
    if (!carry) return [];
    const what = `${showColumn(change.new, column, changes)} now refers to another column, so it needs new values`;
    if (!context.followsParent(column, change)) {
      if (!carry.conflict) return [];
      const message = `${what}, but the foreign key ${show(carry.conflict.name)} needs the old ones.`;
      return refusal(
        'new',
        column,
        message,
        'Change both foreign keys together, or remove one in an earlier migration.',
      );
    }
    const isCarriedAbove = above.some(({ columns }) =>
      columns.kept.some((each) => each.carry && each.new.name === column.name),
    );
    const hint = 'Move the foreign key to the table that declares the column in an earlier migration.';
    return isCarriedAbove ? [] : refusal('new', change.new, `${what}, but the column is inherited.`, hint);
  });
}

export function carryTasks(context: Context): Task[] {
  context.refusals.push(...context.changes.tables.kept.flatMap((change) => refuseSharedColumns(change, context)));
  const tasks = context.changes.tables.kept.flatMap((change) => {
    // The columns of one foreign key find their parent together, so they change in one statement.
    const byKey = groupBy(carriedIn(change, context), ({ carry }) =>
      JSON.stringify(carry.by.map(({ column }) => nameOfKey(column, context))),
    );
    return [...byKey.values()].map((columns) => carryTask(change, columns, context));
  });
  const cleanups = [...oldKeys(context)].flatMap(([column, old]): Task[] => {
    const table = context.changeOf(old)?.new;
    if (!table) return [];
    const sql = `DROP COLUMN ${quoteName(context.temporaryName(column, column.name))}`;
    return [
      {
        steps: alterTable(table, [{ sql, part: column }]),
        group: ALL_CARRIED,
        needs: [ALL_CARRIED],
        gives: [relationKey(table)],
      },
    ];
  });
  return [...tasks, ...cleanups];
}

function carryTask(change: TableChange, columns: readonly Lookup['column'][], context: Context): Task {
  const table = change.new;
  const others = carriedIn(change, context).filter((other) => !columns.some((column) => column.new === other.new));
  const gives = columns.map((column) => valuesKey(table, column.new.name));
  for (const { carry, new: column } of columns) {
    const copied = copiesFor(carry).flatMap((copy) => context.changeOf(copy.table) ?? []);
    const dependsOnOthers =
      gives.includes(valuesKey(carry.parent, carry.target)) ||
      others.some((other) => carry.by.some((link) => !link.column.copyOf && link.column.name === other.new.name));
    if (!dependsOnOthers && ![change, ...copied].some(({ isReplaced }) => isReplaced)) continue;
    const message = `${showColumn(table, column, context.changes)} now refers to another column, and its values cannot be updated together with the other changes to these tables.`;
    context.refusals.push(refusal('new', column, message, 'Change the reference in a migration of its own.'));
  }
  const lookups = columns.map((column) => lookupFor(table, column, context));
  const actions = lookups.flatMap(({ column, call }) =>
    retype(column, call, [work('rewrite', table), ...risksOfCarry(table, column.new, column.carry, context.changes)]),
  );
  const steps = [
    ...lookups.flatMap(({ before }) => before.map(support)),
    ...alterTable(table, actions),
    ...lookups.flatMap(({ after }) => after.map(support)),
    ...settleColumns(change, columns, context),
  ];
  const needs = columns.flatMap(({ carry, new: column }) => [
    shapeKey(carry.parent),
    valuesKey(carry.parent, carry.target),
    ...usesOfColumn(column),
  ]);
  return {
    steps,
    group: steps,
    needs: [shapeKey(table), ...needs],
    gives: [...gives, relationKey(table), ALL_CARRIED],
  };
}

interface Lookup {
  readonly column: ColumnChange & { readonly carry: Carry };
  readonly before: readonly string[];
  readonly call: string;
  readonly after: readonly string[];
}

/** It reads a copy of the parent's keys, since the parent may be the very table that is being rewritten. */
function lookupFor(table: Table, column: Lookup['column'], context: Context): Lookup {
  const { parent, by, target } = column.carry;
  const name = `pg_temp.${quoteName(context.temporaryName(column.new, 'parents'))}`;
  const keys = by.map((_, index) => `f${index + 1}`);
  const selected = by.map((link, index) => `${nameOfKey(link.target, context)} AS ${keys[index]}`);
  const errorText = `${table.name}.${column.new.name} cannot follow its parent: ${parent.name}.${target} has no value for `;
  // A row that has only a part of a compound key has no parent, but it must not lose that part silently.
  const own = by.findIndex((link) => !link.column.copyOf && link.column.name === column.new.name);
  const isEmpty = by.length === 1 ? 'NOT (child IS NOT NULL)' : `child.${keys[own]} IS NULL`;
  const code = `
DECLARE
    result ${column.new.type};
BEGIN
    IF ${isEmpty} THEN RETURN NULL; END IF;
    SELECT p.value INTO result FROM ${name} p WHERE ${keys.map((key) => `p.${key} = child.${key}`).join(' AND ')};
    IF result IS NULL THEN RAISE EXCEPTION '%', ${quoteText(errorText)} || child; END IF;
    RETURN result;
END
`;
  return {
    column,
    before: [
      `CREATE TABLE ${name} AS SELECT ${selected.join(', ')}, ${quoteName(target)} AS value FROM ${quoteQualified(parent)};`,
      `CREATE UNIQUE INDEX ON ${name} (${keys.join(', ')});`,
      `CREATE FUNCTION ${name}(child record) RETURNS ${column.new.type} LANGUAGE plpgsql AS ${quoteBody(code)};`,
    ],
    call: `${name}(ROW(${by.map((link) => nameOfKey(link.column, context)).join(', ')}))`,
    after: [`DROP FUNCTION ${name};`, `DROP TABLE ${name};`],
  };
}
