import { quoteEnum, quoteRelation } from '../../emit/postgres/quote';
import { quoteName, quoteText } from '../../sql/quote';
import type { TablePlan } from '../../emit/sql/plan';
import type { EnumChange } from '../changes/enums';
import { partsOf } from '../changes/parts';
import type { Changes, TableChange } from '../changes/schema';
import { SpareNames } from '../changes/spare-names';
import { renameInOrder, type Rename } from './renames';

export interface Renaming {
  readonly statements: readonly string[];
  /** What the enums that are dropped or rebuilt are called afterwards. Columns need them until they are converted. */
  readonly obsoleteEnums: readonly string[];
}

/** Gives all that stays the name that a script of the new schema would, so that the next migration finds it. */
export function renameAll(changes: Changes): Renaming {
  const { schemas } = changes.match;
  const newNames = new Set([
    ...schemas.new.enums.map(({ sqlName }) => sqlName),
    ...[...changes.tables.map((table) => table.new), ...changes.addedTables].flatMap(namesOf),
  ]);
  const spare = new SpareNames([
    ...newNames,
    ...schemas.old.enums.map(({ sqlName }) => sqlName),
    ...changes.tables.flatMap(({ old }) => namesOf(old)),
  ]);
  const obsolete = [
    ...changes.droppedEnums,
    ...changes.enums.filter(({ rebuilt }) => rebuilt).map(({ old }) => old),
  ].map(({ sqlName }) => renameEnum(sqlName, newNames.has(sqlName) ? spare.take(sqlName) : sqlName));
  const enums = changes.enums
    .filter(({ rebuilt }) => !rebuilt)
    .map((change) => renameEnum(change.old.sqlName, change.new.sqlName));
  return {
    statements: [
      ...changes.enums.flatMap(renameValues),
      // Tables, types, indexes and sequences can each stand in the way of the others.
      ...renameInOrder([...obsolete, ...enums, ...changes.tables.flatMap(renamesOfTable)], () => spare),
      ...changes.tables.flatMap(renameColumns),
    ],
    obsoleteEnums: obsolete.map(({ to }) => to),
  };
}

function namesOf(plan: TablePlan): string[] {
  return [plan.table.sqlName, ...[...partsOf(plan), ...(plan.sequence ? [plan.sequence] : [])].map(({ name }) => name)];
}

function renameEnum(from: string, to: string): Rename {
  return { from, to, statement: (now, next) => `ALTER TYPE ${quoteEnum(now)} RENAME TO ${quoteName(next)};` };
}

function renameValues({ old, new: { values }, renamed, merged }: EnumChange): string[] {
  const statement = (from: string, to: string): string =>
    `ALTER TYPE ${quoteEnum(old.sqlName)} RENAME VALUE ${quoteText(from)} TO ${quoteText(to)};`;
  return renameInOrder(
    [...merged, ...renamed].map(([from, to]) => ({ from, to, statement })),
    () => new SpareNames([...old.values, ...values, ...merged.values()]),
  );
}

function renamesOfTable(change: TableChange): Rename[] {
  let tableName = change.old.table.sqlName;
  const renameRelation = (kind: string, from: string, to: string): string =>
    `ALTER ${kind} ${quoteRelation(from)} RENAME TO ${quoteName(to)};`;
  const renames: Rename[] = [
    {
      from: tableName,
      to: change.new.table.sqlName,
      statement: (from, to) => {
        tableName = to;
        return renameRelation('TABLE', from, to);
      },
    },
  ];
  if (change.keepsSequence && change.old.sequence && change.new.sequence) {
    renames.push({
      from: change.old.sequence.name,
      to: change.new.sequence.name,
      statement: (from, to) => renameRelation('SEQUENCE', from, to),
    });
  }
  for (const part of change.parts.kept) {
    renames.push({
      from: part.old.name,
      to: part.new.name,
      statement: (from, to) =>
        part.new.kind === 'index'
          ? renameRelation('INDEX', from, to)
          : `ALTER TABLE ${quoteRelation(tableName)} RENAME CONSTRAINT ${quoteName(from)} TO ${quoteName(to)};`,
    });
  }
  return renames;
}

function renameColumns({ old, new: { table }, columns }: TableChange): string[] {
  const statement = (from: string, to: string): string =>
    `ALTER TABLE ${quoteRelation(table.sqlName)} RENAME COLUMN ${quoteName(from)} TO ${quoteName(to)};`;
  return renameInOrder(
    columns.map((column) => ({ from: column.old.sqlName, to: column.new.sqlName, statement })),
    () => new SpareNames([...old.table.fields, ...table.fields].map(({ sqlName }) => sqlName)),
  );
}
