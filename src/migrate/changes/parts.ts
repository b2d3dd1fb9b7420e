import { POSTGRES } from '../../emit/postgres/dialect';
import { columnList, type Constraint, type Index, type TablePlan } from '../../emit/sql/plan';
import type { Field } from '../../schema/model';
import type { Column } from '../match/lookup';
import type { Both } from '../match/pairs';
import type { Match } from '../match/schemas';
import type { ColumnChange, Context } from './columns';
import { mentionsAny } from './raw-sql';

/** A named part of a table. The primary key is a kind of unique constraint. */
export type Part = (Constraint & { readonly isKey?: true }) | (Index & { readonly kind: 'index' });

export interface PartChanges {
  /** These need at most a new name. */
  readonly kept: readonly Both<Part>[];
  /** Without those that go with a dropped column. */
  readonly dropped: readonly Part[];
  readonly added: readonly Part[];
}

export function partsOf({ table, primaryKey, constraints, indexes }: TablePlan): Part[] {
  const fields = table.fields.slice(0, table.key.length);
  const definition = `PRIMARY KEY ${columnList(fields, POSTGRES)}`;
  return [
    ...(primaryKey ? [{ kind: 'unique', isKey: true, name: primaryKey.name, fields, definition } as const] : []),
    ...constraints,
    ...indexes.map((index) => ({ ...index, kind: 'index' as const })),
  ];
}

export function compareParts(plans: Both<TablePlan>, columns: readonly ColumnChange[], context: Context): PartChanges {
  const { match } = context;
  const wanted = new Map(partsOf(plans.new).map((part) => [signature(part, part.fields), part]));
  const columnOf = new Map(columns.map((column) => [column.old, column]));
  const unsettledFields = new Set(
    plans.old.table.fields.filter((field) => !isUntouched(columnOf.get(field))).map(({ sqlName }) => sqlName),
  );
  const canStay = (part: Part): boolean => {
    if (part.kind === 'index' || part.kind === 'unique') return true;
    const column = part.fields[0] && columnOf.get(part.fields[0]);
    if (!column) return ![unsettledFields, context.unsettledEnums].some((names) => mentionsAny(part.definition, names));
    if (column.conversion && !column.conversion.widens) return false;
    return part.kind === 'check' || (keepsTarget(match, column) && isTargetSteady(match, column.old));
  };
  const kept: Both<Part>[] = [];
  const dropped: Part[] = [];
  for (const old of partsOf(plans.old)) {
    const fields = old.fields.flatMap((field) => match.fields.newOf(field) ?? []);
    if (fields.length < old.fields.length) {
      // A foreign key would hold on to a target that goes before its own column does.
      if (old.kind === 'foreign key' && !old.fields.every((field) => isTargetSteady(match, field))) dropped.push(old);
      continue;
    }
    const key = signature(old, fields);
    const part = wanted.get(key);
    if (part && canStay(old)) {
      kept.push({ old, new: part });
      wanted.delete(key);
    } else dropped.push(old);
  }
  return { kept, dropped, added: [...wanted.values()] };
}

/** What a part does, but for the target of a foreign key. `fields` are its fields as the new schema has them. */
function signature(part: Part, fields: readonly Field[]): string {
  const [field] = part.fields;
  const names = fields.map(({ name }) => name);
  switch (part.kind) {
    case 'check':
      return JSON.stringify([part.kind, names, field ? POSTGRES.conditions(field, '') : part.definition]);
    case 'foreign key':
      return JSON.stringify([part.kind, names, field?.reference?.onUpdate, field?.reference?.onDelete]);
    default:
      return JSON.stringify([part.kind, names, 'isKey' in part]);
  }
}

function isUntouched(column: ColumnChange | undefined): boolean {
  return (
    column !== undefined && column.old.sqlName === column.new.sqlName && !column.conversion && !column.renamedValues
  );
}

/** Whether a field refers to the same field before and after. */
export function keepsTarget({ lookups, fields }: Match, field: Both<Field>): boolean {
  const target = fields.newOf(lookups.old.targetOf(field.old)?.field);
  return target !== undefined && target === lookups.new.targetOf(field.new)?.field;
}

/** Whether the key or unique constraint that an old foreign key rests on stays in place. */
function isTargetSteady({ lookups, tables, fields }: Match, referrer: Field): boolean {
  const old = lookups.old.targetOf(referrer);
  const [table, field] = [tables.newOf(old?.table), fields.newOf(old?.field)];
  if (!old || !table || !field) return false;
  return isWholeKey(old) ? isWholeKey({ table, field }) : field.unique;
}

function isWholeKey({ table, field }: Column): boolean {
  return table.key.length === 1 && table.fields[0] === field;
}
