import { joinBlocks } from '../../emit/blocks';
import { POSTGRES } from '../../emit/postgres/dialect';
import { quoteEnum } from '../../emit/postgres/quote';
import type { Constraint, TablePlan } from '../../emit/sql/plan';
import { addConstraint, createTable } from '../../emit/sql/tables';
import type { Changes } from '../changes/schema';
import { dropAll } from './drops';
import { alterEnum } from './enums';
import { renameAll } from './names';
import { alterExistingTable } from './tables';

/** Drops free the names that renames take, and renames free those of new things. Foreign keys wait for their targets. */
export function writeMigration(changes: Changes): string {
  const renaming = renameAll(changes);
  const created = createTables(changes.addedTables);
  const foreignKeys = changes.tables.flatMap(({ new: plan, parts }) =>
    parts.added.flatMap((part) => (part.kind === 'foreign key' ? addConstraint(plan, part, POSTGRES) : [])),
  );
  const blocks = [
    dropAll(changes),
    renaming.statements,
    [...changes.enums.flatMap(alterEnum), ...changes.addedEnums.map(POSTGRES.createEnum)],
    ...changes.tables.map(alterExistingTable),
    ...created.tables.map((statement) => [statement]),
    [...foreignKeys, ...created.laterKeys],
    renaming.obsoleteEnums.map((name) => `DROP TYPE ${quoteEnum(name)};`),
  ].filter((statements) => statements.length > 0);
  return blocks.length === 0 ? '' : joinBlocks(['BEGIN;', ...blocks.map((block) => block.join('\n')), 'COMMIT;']);
}

function createTables(plans: readonly TablePlan[]): { tables: string[]; laterKeys: string[] } {
  const missing = new Set<string | undefined>(plans.map(({ table }) => table.name));
  const laterKeys: string[] = [];
  const tables = plans.map((plan) => {
    missing.delete(plan.table.name);
    const mustWait = ({ kind, fields }: Constraint): boolean =>
      kind === 'foreign key' && missing.has(fields[0]?.reference?.table);
    for (const key of plan.constraints.filter(mustWait)) laterKeys.push(addConstraint(plan, key, POSTGRES));
    return createTable(
      plan,
      plan.constraints.filter((constraint) => !mustWait(constraint)),
      POSTGRES,
    );
  });
  return { tables, laterKeys };
}
