import { usesColumn } from '../../catalog/columns-used';
import type { Column, Index, Key } from '../../catalog/model';
import { isSameName } from '../../sql/names';
import { quoteName, quoteQualified, quoteText } from '../../sql/quote';
import type { TablePart } from '../changes/model';
import { columnNamed, foreignKeysOf } from '../changes/references';
import { isUnique, uniqueColumns } from '../changes/table-parts';
import type { Both } from '../pairs';
import { refusal } from '../review/refusals';
import { showPart } from '../review/wording';
import type { Context } from '../steps/context';
import { addPart, addressOfPart } from '../steps/parts';
import { alterTable, commenting, lock, step, type Draft } from '../steps/task';
import { NULL, Values } from './cells';
import { identityOf, locate, type TableRows } from './compare';
import { update } from './writes';

// Postgres checks a unique constraint row by row, so a value cannot pass from one row to another while it holds.

export interface Detour {
  readonly before: readonly Draft[];
  readonly after: readonly Draft[];
}

const isExclusive = (part: TablePart): part is Key | Index => part.kind === 'exclusion' || isUnique(part);

/** What lets values pass between a table's rows. `deleted` are the rows that are deleted only afterwards. */
export function avoidClashes(owner: TableRows, deleted: readonly Values[], context: Context): Detour[] {
  const { table, change } = owner;
  return (change?.parts.kept ?? []).flatMap((pair): Detour | [] => {
    const part = pair.new;
    if (!isExclusive(part) || context.changes.inherited.has(part)) return [];
    const leaving = rowsInTheWay(owner, part, deleted);
    if (leaving.length === 0) return [];
    const columns = uniqueColumns(part) ?? [];
    const isReferredTo = context.changes.catalogs.new.tables
      .flatMap(foreignKeysOf)
      .some(
        ({ target, targetColumns }) =>
          isSameName(target, table) &&
          targetColumns.length === columns.length &&
          targetColumns.every((name) => columns.includes(name)),
      );
    return isReferredTo || part.kind === 'primary key'
      ? moveAside(owner, columns, leaving, context)
      : suspend(owner, pair, context);
  });
}

/** The old rows whose values another row takes. Where SQL decides what is equal, all that may be such. */
function rowsInTheWay({ table, rows, synced }: TableRows, part: Key | Index, deleted: readonly Values[]): Values[] {
  const plain = uniqueColumns(part);
  const columns = plain ?? synced.columns.filter((name) => usesColumn(part, name));
  const taking = rows.filter(({ old, changed }) => !old || changed.some((name) => columns.includes(name)));
  const leaving = [...taking.flatMap(({ old }) => old ?? []), ...deleted];
  if (!plain) return taking.length > 0 && taking.length + deleted.length > 1 ? leaving : [];
  const isComparable = (values: Values): boolean =>
    part.nullsNotDistinct === true || columns.every((name) => values.get(name) !== NULL);
  const takers = new Map(
    taking.filter(({ values }) => isComparable(values)).map((row) => [identityOf(table, row.values, columns), row]),
  );
  return leaving.filter((values) => {
    // A value that the old side left to the database may be any.
    if (columns.some((name) => values.get(name) === undefined))
      return taking.length > 1 && columns.every((name) => synced.columns.includes(name));
    const taker = takers.get(identityOf(table, values, columns));
    return taker !== undefined && taker.old !== values;
  });
}

function suspend({ table, change }: TableRows, pair: Both<TablePart>, context: Context): Detour {
  const part = { ...pair.new, name: context.finalName(pair, table.schema) };
  const object = addressOfPart(table, part);
  const before =
    part.kind === 'index'
      ? [
          step(
            'drop',
            object,
            `DROP INDEX ${quoteQualified({ schema: table.schema, name: part.name })};`,
            [],
            [lock(table)],
          ),
        ]
      : alterTable(table, [{ sql: `DROP CONSTRAINT ${quoteName(part.name)}`, part }]);
  const restoring = addPart(table, part, change, context, undefined).steps.map((each) => ({
    ...each,
    hazards: each.hazards.filter(({ kind }) => kind !== 'may-fail'),
  }));
  return { before, after: [...restoring, ...commenting(object, undefined, part)] };
}

/** The constraint must stay, so that the references follow their rows. Those get other values for a moment. */
function moveAside(owner: TableRows, columns: readonly string[], leaving: readonly Values[], context: Context): Detour {
  const { table, matchBy = [], rows } = owner;
  const spare = columns
    .filter((name) => !matchBy.includes(name))
    .flatMap((name) => columnNamed(table, name) ?? [])
    .find((column) => spareValue(owner, column, 0, context) !== undefined);
  if (!spare) {
    const message = `Rows of ${showPart(table, context.changes)} swap their values in ${columns.join(', ')}.`;
    context.refusals.push(
      refusal(
        'new',
        table,
        message,
        'Give those rows temporary values in one migration, and the final values in the next.',
      ),
    );
    return { before: [], after: [] };
  }
  const moved = new Set<Values | undefined>(leaving);
  for (const row of rows)
    if (moved.has(row.old) && !row.changed.includes(spare.name)) row.changed = [...row.changed, spare.name];
  const before = leaving.map((values, index) =>
    update(
      owner,
      new Values([spare.name], [spareValue(owner, spare, index, context) ?? NULL]),
      [spare.name],
      locate(values, matchBy),
    ),
  );
  return { before, after: [] };
}

function spareValue(
  { table, rows }: TableRows,
  column: Column,
  index: number,
  { changes }: Context,
): string | undefined {
  const { item, array } = changes.types.new.resolve(column.type);
  if (array || foreignKeysOf(table).some(({ columns }) => columns.includes(column.name))) return undefined;
  if (item.kind === 'text') return quoteText(`~${index.toString(36)}`);
  if (item.kind === 'uuid') return 'gen_random_uuid()';
  if (item.kind !== 'integer') return undefined;
  const highest = rows
    .map(({ values }) => values.get(column.name) ?? '')
    .filter((sql) => /^\d+$/.test(sql))
    .map(BigInt)
    .reduce((a, b) => (a > b ? a : b), 0n);
  return `(SELECT greatest(max(${quoteName(column.name)}), ${highest}) + 1 FROM ${quoteQualified(table)})`;
}
