import { POSTGRES } from '../../emit/postgres/dialect';
import { planTables, type TablePlan } from '../../emit/sql/plan';
import type { Enum, Field } from '../../schema/model';
import { Converter } from '../convert/converter';
import type { Both } from '../match/pairs';
import type { Match } from '../match/schemas';
import { compareColumns, type ColumnChange, type Context } from './columns';
import { findEnumChanges, type EnumChange } from './enums';
import { compareParts, type PartChanges } from './parts';

export interface TableChange extends Both<TablePlan> {
  /** The fields that both versions have. */
  readonly columns: readonly ColumnChange[];
  readonly addedFields: readonly Field[];
  readonly droppedFields: readonly Field[];
  readonly parts: PartChanges;
  /** Whether one sequence generates the key before and after. */
  readonly keepsSequence: boolean;
}

/** All that differs. `enums` and `tables` are those that both schemas have, changed or not. */
export interface Changes {
  readonly match: Match;
  readonly enums: readonly EnumChange[];
  readonly addedEnums: readonly Enum[];
  readonly droppedEnums: readonly Enum[];
  readonly tables: readonly TableChange[];
  readonly addedTables: readonly TablePlan[];
  readonly droppedTables: readonly TablePlan[];
}

export function findChanges(match: Match): Changes {
  const { schemas } = match;
  const enums = findEnumChanges(match);
  const droppedEnums = match.enums.dropped(schemas.old.enums);
  const enumChanges = new Map(enums.map((change) => [change.old, change]));
  const unsettled = enums.filter(
    (change) => change.rebuilt || change.renamed.size > 0 || change.old.sqlName !== change.new.sqlName,
  );
  const context: Context = {
    match,
    enumChanges,
    converter: new Converter(match, enumChanges),
    unsettledEnums: new Set([...droppedEnums, ...unsettled.map(({ old }) => old)].map(({ sqlName }) => sqlName)),
  };
  const oldPlans = new Map([...planTables(schemas.old, POSTGRES)].map((plan) => [plan.table, plan]));
  const tables: TableChange[] = [];
  const addedTables: TablePlan[] = [];
  for (const plan of planTables(schemas.new, POSTGRES)) {
    const oldTable = match.tables.oldOf(plan.table);
    const old = oldTable && oldPlans.get(oldTable);
    if (old) tables.push(compareTables({ old, new: plan }, context));
    else addedTables.push(plan);
  }
  return {
    match,
    enums,
    addedEnums: match.enums.added(schemas.new.enums),
    droppedEnums,
    tables,
    addedTables,
    droppedTables: [...oldPlans.values()].filter(({ table }) => !match.tables.newOf(table)),
  };
}

function compareTables(plans: Both<TablePlan>, context: Context): TableChange {
  const { fields } = context.match;
  const [oldFields, newFields] = [plans.old.table.fields, plans.new.table.fields];
  const columns = fields.among(newFields).map((pair) => compareColumns(pair, context));
  return {
    ...plans,
    columns,
    addedFields: fields.added(newFields),
    droppedFields: fields.dropped(oldFields),
    parts: compareParts(plans, columns, context),
    keepsSequence: Boolean(plans.old.sequence && plans.new.sequence) && fields.newOf(oldFields[0]) === newFields[0],
  };
}
