import type { Node } from 'libpg-query';
import type { Schema, Table } from '../../schema/model';
import { isSameName, PUBLIC, qualify } from '../../sql/names';
import { allOf, as, relationPath } from '../../sql/nodes';
import { parseSql } from '../../sql/parser';
import type { Report } from '../target';

/** Warns of the tables and foreign keys in SQL lines, since a diagram without them looks whole. */
export function checkUndrawn({ statements = [], tables }: Schema, report: Report): void {
  statements.forEach((sql, statement) => {
    const parsed = parseSql(sql);
    const [node] = 'nodes' in parsed ? parsed.nodes : [];
    const warn = (what: string, hint: string): void =>
      report.warning('unsupported', { statement }, `The diagram leaves out ${what} that an SQL line creates.`, hint);
    if (createsUndeclaredTable(node, tables)) warn('a table', 'To draw it, add a table line with external@ true.');
    else if (addsForeignKey(node)) warn('a foreign key', 'To draw it, write it as a reference or with foreignKey@.');
  });
}

/** A partition is drawn as its table. */
function createsUndeclaredTable(node: Node | undefined, tables: readonly Table[]): boolean {
  const creation = as('CreateStmt', node);
  if (!creation || creation.partbound) return false;
  const created = qualify(relationPath(creation.relation));
  return !tables.some(({ namespace = PUBLIC, sqlName }) => isSameName(created, qualify([namespace, sqlName])));
}

function addsForeignKey(node: Node | undefined): boolean {
  const commands = allOf('AlterTableCmd', as('AlterTableStmt', node)?.cmds);
  return commands.some(
    ({ subtype, def }) => subtype === 'AT_AddConstraint' && as('Constraint', def)?.contype === 'CONSTR_FOREIGN',
  );
}
