import type { AlterTableCmd, AlterTableStmt, AlterTableType } from 'libpg-query';
import { show } from '../../syntax/problem';
import type { Column, DumpTable } from '../database';
import { changed, leftOut } from '../notes';
import { allOf, as, relationPath, withoutCasts } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';
import { constrainColumn, declareColumn, dropColumn, setCollation, setDefault } from './columns';
import { addConstraint } from './constraints';
import { adopt, familyOf } from './create-table';
import { readExpression } from './expression';
import { defaultCell } from './insert';
import { notePrivileges, noteStatement } from './other-statements';
import { addOwnSequence, applyOptions } from './sequences';
import type { Session } from './session';

type Kinds = ReadonlySet<AlterTableType | undefined>;

/** pg_dump wraps rows in these, or they undo what is left out anyway. */
const WITHOUT_TRACE: Kinds = new Set([
  'AT_DisableTrigAll',
  'AT_EnableTrigAll',
  'AT_DropOids',
  'AT_DropCluster',
] as const);
const ON_A_COLUMN: Kinds = new Set([
  'AT_ColumnDefault',
  'AT_SetNotNull',
  'AT_DropNotNull',
  'AT_DropColumn',
  'AT_AlterColumnType',
  'AT_AddIdentity',
  'AT_SetIdentity',
  'AT_DropIdentity',
  'AT_SetExpression',
  'AT_DropExpression',
] as const);

export function alterTable(node: AlterTableStmt, session: Session, statement: Statement): void {
  const path = relationPath(node.relation);
  const table = session.findTable(path);
  const commands = allOf('AlterTableCmd', node.cmds);
  if (commands.every(({ subtype }) => subtype === 'AT_ChangeOwner')) return notePrivileges(session, statement);
  if (!table) {
    // A dump made with --clean takes tables apart before it creates them.
    const takesApart = commands.every(
      ({ subtype, def }) => subtype?.startsWith('AT_Drop') || (subtype === 'AT_ColumnDefault' && !def),
    );
    // The index of a partition goes with the partition.
    if (
      node.missing_ok ||
      takesApart ||
      (commands[0]?.subtype === 'AT_AttachPartition' && node.objtype === 'OBJECT_INDEX')
    )
      return;
    return node.objtype === 'OBJECT_TABLE' ? session.reportNoTable(statement, path) : noteStatement(session, statement);
  }
  for (const command of commands) {
    const isInherited =
      ON_A_COLUMN.has(command.subtype) ||
      command.subtype === 'AT_AddColumn' ||
      command.subtype === 'AT_DropConstraint' ||
      as('Constraint', command.def)?.contype === 'CONSTR_CHECK';
    for (const member of isInherited && node.relation?.inh ? familyOf(table) : [table]) {
      const column = member.columns.get(command.name ?? '');
      const missingOk = command.missing_ok === true || member !== table;
      if (!ON_A_COLUMN.has(command.subtype)) alterWhole(session, statement, member, command, missingOk);
      else if (column) alterColumn(session, statement, member, column, command);
      else if (!missingOk) reportMissing(session, statement, table, `column ${show(command.name ?? '')}`);
    }
  }
}

export function reportMissing(session: Session, { span }: Statement, table: DumpTable, what: string): void {
  session.notes.add(leftOut(span, 'This change', `${show(table.name)} has no ${what}`), table);
}

function alterWhole(
  session: Session,
  statement: Statement,
  table: DumpTable,
  { subtype, name, def }: AlterTableCmd,
  missingOk: boolean,
): void {
  const [definition, constraint] = [as('ColumnDef', def), as('Constraint', def)];
  const relative = session.findTable(relationPath(as('PartitionCmd', def)?.name ?? as('RangeVar', def)));
  if (subtype === 'AT_AddColumn' && definition) {
    if (table.columns.has(definition.colname ?? '')) return;
    const column = declareColumn(session, statement, table, definition);
    constrainColumn(session, statement, table, column, definition);
    for (const { cells } of table.rows) cells[column.slot] = defaultCell(session, column);
  } else if (subtype === 'AT_AddConstraint' && constraint) {
    addConstraint(session, statement, table, constraint);
  } else if (subtype === 'AT_DropConstraint' || subtype === 'AT_ValidateConstraint') {
    const found = table.constraints.find((other) => other.name === name);
    if (!found && !missingOk) reportMissing(session, statement, table, `constraint ${show(name ?? '')}`);
    if (subtype === 'AT_DropConstraint') table.constraints = table.constraints.filter((other) => other !== found);
    else found?.extras.delete('NOT VALID');
  } else if (subtype === 'AT_AttachPartition' && relative) {
    adopt(table, relative, true);
  } else if (subtype === 'AT_DetachPartition' && relative) {
    table.children.delete(relative);
    relative.partitionOf = undefined;
  } else if (subtype === 'AT_AddInherit' && relative) {
    adopt(relative, table, false);
  } else if (subtype === 'AT_DropInherit') {
    relative?.children.delete(table);
  } else if (subtype === 'AT_ChangeOwner') {
    notePrivileges(session, statement);
  } else if (!WITHOUT_TRACE.has(subtype)) {
    const what = subtype?.includes('RowSecurity') ? 'Row-level security on' : 'This setting of';
    table.remarks.push(leftOut(statement.span, `${what} ${show(table.name)}`));
  }
}

function alterColumn(
  session: Session,
  statement: Statement,
  table: DumpTable,
  column: Column,
  { subtype, def }: AlterTableCmd,
): void {
  switch (subtype) {
    case 'AT_ColumnDefault':
      return setDefault(session, statement, column, def);
    case 'AT_SetNotNull':
    case 'AT_DropNotNull':
      column.required = subtype === 'AT_SetNotNull';
      return;
    case 'AT_DropColumn':
      return dropColumn(session, table, column);
    case 'AT_AlterColumnType': {
      const definition = as('ColumnDef', def) ?? {};
      column.type = session.typeOf(definition.typeName);
      setCollation(column, definition);
      const using = withoutCasts(definition.raw_default);
      if (using && !('ColumnRef' in using) && table.rows.length > 0)
        table.remarks.push(
          changed(statement.span, `The rows keep their values of ${show(column.name)}: USING is not run.`),
        );
      return;
    }
    case 'AT_AddIdentity':
      column.identity = true;
      return addOwnSequence(session, table, column, as('Constraint', def)?.options);
    case 'AT_SetIdentity':
      return column.sequence && applyOptions(session, column.sequence, as('List', def)?.items, statement.span);
    case 'AT_DropIdentity':
      if (!column.identity || !column.sequence) return;
      session.drop(column.sequence);
      column.sequence = undefined;
      column.identity = false;
      return;
    case 'AT_SetExpression':
    case 'AT_DropExpression':
      column.formula = def && readExpression(session, statement, def, table);
  }
}
