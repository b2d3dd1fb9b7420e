import { quoteIfNeeded } from '../../../schema/types/sql-type';
import { spellAddress } from '../../../sql/definitions';
import { isSameName } from '../../../sql/names';
import { allOf, as, strings, withoutCasts } from '../../../sql/nodes';
import { changed } from '../../notes';
import { show } from '../../../syntax/problem';
import type { Database } from '../database-state';
import { Refusal, type ObjectState, type TableState } from '../state';
import { expandingStars, joinsByName, renamingColumn, type ColumnsOf } from '../text/queries';
import { edited, groupAfter, parseStatement, type Parsed } from '../text/tokens';
import { changeSql, findRelationObject, nameRange } from './create';

// What views, triggers and policies must do when the columns of their tables change.

function readersOf(database: Database, table: TableState): [ObjectState, Parsed][] {
  return [...database.objects].flatMap((object) => {
    const reads = object.needs.some((need) => need.space === 'relation' && isSameName(need, table));
    const parsed = reads ? parseStatement(object.sql) : undefined;
    return parsed ? [[object, parsed]] : [];
  });
}

function columnsIn(database: Database): ColumnsOf {
  return ({ schema, name }) => database.findTable([schema, name])?.columns.map((column) => column.name);
}

function noteUnsure(database: Database, { address }: ObjectState, table: TableState): void {
  const what = address ? spellAddress(address) : 'A statement';
  database.notes.add(
    changed(
      database.span,
      `${what} is as it was written before this change to ${show(table.name)}. Check that it still fits.`,
    ),
  );
}

/** Before a table's columns change, each `*` that stands for them is spelled out. */
export function fixColumnsOfViews(database: Database, table: TableState): void {
  // The statements of a schema have no order.
  for (const [object, parsed] of database.source !== 'schema' ? readersOf(database, table) : []) {
    const edits = expandingStars(parsed, table, columnsIn(database));
    if (!edits) noteUnsure(database, object, table);
    else if (edits.length > 0) changeSql(database, object, edited(parsed.statement, edits));
  }
}

export function renameInObjects(database: Database, table: TableState, from: string, to: string): void {
  fixColumnsOfViews(database, table);
  for (const [object, parsed] of readersOf(database, table)) {
    const edits = renamingColumn(parsed, table, [from, to], columnsIn(database));
    if (edits.length > 0) changeSql(database, object, edited(parsed.statement, edits));
    if (joinsByName(parsed.node, from)) noteUnsure(database, object, table);
  }
}

export function objectsUsing(database: Database, table: TableState, column: string): ObjectState[] {
  fixColumnsOfViews(database, table);
  return readersOf(database, table)
    .filter(([, parsed]) => renamingColumn(parsed, table, [column, column], columnsIn(database)).length > 0)
    .map(([object]) => object);
}

/** Gives false if there is no such view. It gets a list of its columns' names, up to the one that changes. */
export function renameViewColumn(database: Database, path: readonly string[], from: string, to: string): boolean {
  const view = findRelationObject(database, path);
  const parsed = view && parseStatement(view.sql);
  if (!view?.address || !parsed) return false;
  const [plain, materialized] = [as('ViewStmt', parsed.node), as('CreateTableAsStmt', parsed.node)];
  const given = strings(plain?.aliases ?? materialized?.into?.colNames);
  let query = as('SelectStmt', plain?.query ?? materialized?.query);
  while (query?.larg) query = query.larg;
  const names = allOf('ResTarget', query?.targetList).map(({ name, val }, index) => {
    const value = withoutCasts(val);
    const last = (as('ColumnRef', value)?.fields ?? as('FuncCall', value)?.funcname)?.at(-1);
    return given[index] ?? name ?? as('String', last)?.sval;
  });
  const listed = names
    .slice(0, Math.max(names.indexOf(from) + 1, given.length))
    .map((name) => (name === from ? to : name));
  if (!names.includes(from) || !listed.every((name) => name !== undefined))
    throw new Refusal(`the columns of ${show(view.address.name)} cannot be told`);
  const [, end] = nameRange(parsed.statement, view.address);
  const list = `(${listed.map(quoteIfNeeded).join(', ')})`;
  const edit =
    given.length > 0
      ? { range: groupAfter(parsed.statement, end), text: list }
      : { range: [end, end] as const, text: ` ${list}` };
  changeSql(database, view, edited(parsed.statement, [edit]));
  return true;
}
