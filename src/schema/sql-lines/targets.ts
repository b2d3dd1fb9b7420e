import type { Node, RangeVar } from 'libpg-query';
import { allOf, as, pathOf, strings } from '../../sql/nodes';

/** The table that a statement is about, and the columns that it names there outside any expression. */
export interface Target {
  readonly relation: RangeVar;
  readonly columns: readonly string[];
}

export function targetOf(node: Node): Target | undefined {
  const { objtype, object } = as('CommentStmt', node) ?? {};
  if (objtype === 'OBJECT_COLUMN' || objtype === 'OBJECT_TABLE' || objtype === 'OBJECT_VIEW') {
    const path = pathOf(object);
    const columns = objtype === 'OBJECT_COLUMN' ? path.splice(-1) : [];
    const [relname, schemaname] = path.reverse();
    return relname === undefined ? undefined : { relation: { relname, ...(schemaname && { schemaname }) }, columns };
  }
  const { relation } = as('IndexStmt', node) ?? as('CreateTrigStmt', node) ?? as('AlterTableStmt', node) ?? {};
  return relation && { relation, columns: columnsIn(node) };
}

function columnsIn(node: Node): string[] {
  const { indexParams = [], indexIncludingParams = [] } = as('IndexStmt', node) ?? {};
  const indexed = allOf('IndexElem', [...indexParams, ...indexIncludingParams]).flatMap(({ name }) => name ?? []);
  const altered = allOf('AlterTableCmd', as('AlterTableStmt', node)?.cmds).flatMap(({ subtype = '', name, def }) => {
    const { keys = [], fk_attrs: referring = [] } = as('Constraint', def) ?? {};
    const isOfColumn = /^AT_(ColumnDefault|(Set|Drop)NotNull|SetStatistics|SetStorage|SetCompression)$/.test(subtype);
    return isOfColumn && name !== undefined ? [name] : strings([...keys, ...referring]);
  });
  return [...indexed, ...altered, ...strings(as('CreateTrigStmt', node)?.columns)];
}
