import type { Column, Table } from '../../catalog/model';
import { postgresChoice } from '../../catalog/names';
import { quoteBody, quoteName, quoteQualified, quoteQualifiedAsText, quoteText } from '../../sql/quote';
import type { TableChange } from '../changes/model';
import { mapBoth, type Both } from '../pairs';
import type { Context } from './context';
import { renameInOrder } from './rename-order';
import { step, type Draft } from './task';

// From version 18 on, Postgres keeps each NOT NULL as a constraint that is named after its table and column.
// Earlier versions have no such constraints, so a block renames those that it finds.

const usualName = (table: Table, column: Column): string => postgresChoice(table.name, column.name, 'not_null');

/** After tables and columns are renamed. */
export function renameNotNulls(tables: readonly TableChange[], context: Context): Draft[] {
  const { keepsRealNames } = context.changes.comparison;
  return renaming(
    tables.flatMap((change) =>
      change.columns.kept
        .filter(({ old, new: column }) => old.notNull && !(keepsRealNames && old.notNullName && !column.notNullName))
        .map((columns) => ({
          table: change.new,
          names: mapBoth(columns, (column, side) => column.notNullName ?? usualName(change[side], column)),
        })),
    ),
    context,
  );
}

/** After columns have become NOT NULL, under the name that Postgres chose. */
export function nameNewNotNulls(context: Context): Draft[] {
  const { catalogs, match } = context.changes;
  return renaming(
    catalogs.new.tables.flatMap((table) =>
      table.columns.flatMap((column) => {
        const isNew = !match.columns.oldOf(column)?.notNull || context.changeOf(table)?.isReplaced;
        return isNew && column.notNullName
          ? { table, names: { old: usualName(table, column), new: column.notNullName } }
          : [];
      }),
    ),
    context,
  );
}

function renaming(constraints: readonly { table: Table; names: Both<string> }[], { spare }: Context): Draft[] {
  const renames = constraints.map(({ table, names }) => ({
    from: names.old,
    to: names.new,
    slot: (name: string) => `${table.schema}\0${table.name}\0${name}`,
    statement: (from: string, to: string) => ({
      row: `[${quoteQualifiedAsText(table)}, ${quoteText(from)}, ${quoteText(to)}]`,
      effect: `ALTER TABLE ${quoteQualified(table)} RENAME CONSTRAINT ${quoteName(from)} TO ${quoteName(to)}`,
    }),
  }));
  const rows = renameInOrder(renames, () => spare);
  if (rows.length === 0) return [];
  const code = `
DECLARE
    names text[];
BEGIN
    -- From version 18 on, Postgres has a name for each NOT NULL.
    FOREACH names SLICE 1 IN ARRAY ARRAY[
        ${rows.map(({ row }) => row).join(',\n        ')}
    ] LOOP
        IF (SELECT bool_and(conname = names[2] AND contype = 'n' AND coninhcount = 0) FROM pg_catalog.pg_constraint
            WHERE conrelid = names[1]::regclass AND conname IN (names[2], names[3])) THEN
            EXECUTE format('ALTER TABLE %s RENAME CONSTRAINT %I TO %I', names[1]::regclass, names[2], names[3]);
        END IF;
    END LOOP;
END
`;
  return [{ ...step('rename', undefined, `DO ${quoteBody(code)};`), effects: rows.map(({ effect }) => effect) }];
}
