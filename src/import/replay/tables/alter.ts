import type { AlterTableCmd, AlterTableStmt, AlterTableType, ColumnDef } from 'libpg-query';
import { quoteIfNeeded } from '../../../schema/types/sql-type';
import { allOf, as, relationPath } from '../../../sql/nodes';
import type { Statement } from '../../../sql/statement';
import { show } from '../../../syntax/problem';
import { notePrivileges } from '../../notes';
import type { Database } from '../database-state';
import { dropPart } from '../drop';
import { alterObject, switchTriggers } from '../objects/alter';
import { fixColumnsOfViews } from '../objects/columns';
import { createObject } from '../objects/create';
import { defaultCell } from '../rows/cells';
import { sequencesOwnedBy } from '../sequences';
import {
  parameterName,
  parameterOf,
  setAccessMethod,
  setOrReset,
  setParameters,
  setRowType,
  setTablespace,
  setUnlogged,
} from '../settings';
import { columnNamed, familyOf, isIndex, Refusal, type IndexState, type PartState, type TableState } from '../state';
import { parseStatement } from '../text/tokens';
import { typeText } from '../text/types';
import { alterComposite } from '../types';
import { alterColumn, COLUMN_COMMANDS } from './alter-column';
import { declareColumn, inheritColumn } from './columns';
import {
  addConstraints,
  addNotNull,
  alterConstraint,
  constraintNamed,
  dropNotNull,
  notNullNamed,
  type Declared,
} from './constraints';
import { attachPartition, disinherit, inherit, inheritedParts, readBound } from './inheritance';
import { commandsOf, type Command } from './commands';

/** Postgres does what one statement asks in this order, and then the rest. */
const PASSES: readonly (readonly (AlterTableType | undefined)[])[] = [
  ['AT_DropColumn', 'AT_DropConstraint', 'AT_DropNotNull', 'AT_DropIdentity', 'AT_DropExpression', 'AT_ColumnDefault'],
  ['AT_AlterColumnType'],
  ['AT_AddColumn'],
];

function passOf({ subtype, def }: AlterTableCmd): number {
  const pass = PASSES.findIndex((types) => types.includes(subtype));
  if (as('Constraint', def)?.contype === 'CONSTR_FOREIGN') return PASSES.length + 1;
  return pass < 0 || (subtype === 'AT_ColumnDefault' && def) ? PASSES.length : pass;
}

export function alterTable(node: AlterTableStmt, database: Database, statement: Statement): void {
  const path = relationPath(node.relation);
  const all = commandsOf(node, statement);
  const commands = all.filter(({ subtype }) => subtype !== 'AT_ChangeOwner');
  for (const { subtype, alone } of all) {
    if (subtype !== 'AT_ChangeOwner') continue;
    if (database.source !== 'schema') notePrivileges(database.notes, database.span);
    else createObject(database, parseStatement(alone()));
  }
  if (commands.length === 0) return;
  const [member, indexed] = [database.find(path), database.findIndex(path)];
  if (member?.kind === 'table') {
    const declared: Declared[] = [];
    const how = node.relation?.inh ? 'all' : 'only';
    for (const command of commands.toSorted((a, b) => passOf(a) - passOf(b))) {
      // The constraints of new columns wait for all the columns.
      if (command.subtype === 'AT_AddColumn') declared.push(...addColumn(database, statement, member, command));
      else {
        addConstraints(database, statement, member, declared.splice(0), how);
        alterWhole(database, statement, member, command, how);
      }
    }
    addConstraints(database, statement, member, declared, how);
  } else if (member?.kind === 'composite') {
    for (const command of commands) alterComposite(database, member, command);
  } else if (member?.kind === 'sequence') {
    member.unlogged = commands.at(-1)?.subtype === 'AT_SetUnLogged' || undefined;
  } else if (indexed) {
    for (const command of commands) alterIndex(database, indexed.index, command);
  } else if (!alterObject(database, path, commands) && !node.missing_ok && !commands.every(takesApart)) {
    database.tableFor(path);
  }
}

/** A dump made with --clean takes tables apart before it creates them. */
function takesApart({ subtype, def }: AlterTableCmd): boolean {
  return subtype?.startsWith('AT_Drop') === true || (subtype === 'AT_ColumnDefault' && !def);
}

function addColumn(
  database: Database,
  statement: Statement,
  table: TableState,
  { def, missing_ok: mayExist }: Command,
): Declared[] {
  const node: ColumnDef = as('ColumnDef', def) ?? {};
  if (columnNamed(table, node.colname)) {
    if (mayExist) return [];
    throw new Refusal(`the name ${show(node.colname ?? '')} is taken`);
  }
  for (const member of familyOf(table)) fixColumnsOfViews(database, member);
  const declared = declareColumn(database, statement, table, node);
  const original = columnNamed(table, node.colname);
  for (const member of familyOf(table)) {
    if (!original || (member !== table && columnNamed(member, original.name))) continue;
    const column = inheritColumn(member, original);
    for (const { cells } of member.records) cells[column.slot] = defaultCell(database, member, column);
  }
  return declared;
}

function alterWhole(
  database: Database,
  statement: Statement,
  table: TableState,
  command: Command,
  how: 'all' | 'only',
): void {
  const { subtype, name, def } = command;
  const { settings } = table;
  const family = how === 'all' ? familyOf(table) : [table];
  const relative = (): TableState =>
    database.tableFor(relationPath(as('PartitionCmd', def)?.name ?? as('RangeVar', def)));
  if (COLUMN_COMMANDS.has(subtype)) return alterColumn(database, statement, family, command);
  if (/Trig|Rule/.test(subtype ?? '')) return switchTriggers(database, table, command);
  switch (subtype) {
    case 'AT_AddConstraint':
      return addConstraints(database, statement, table, [{ node: as('Constraint', def) ?? {} }], how);
    case 'AT_AlterConstraint':
      return alterConstraint(table, as('ATAlterConstraint', def) ?? {});
    case 'AT_DropConstraint':
    case 'AT_ValidateConstraint':
      return dropOrValidate(database, family, command);
    case 'AT_AttachPartition':
      // A foreign table is an object.
      if (
        !database.findTable(relationPath(as('PartitionCmd', def)?.name)) &&
        database.resolve('relation', relationPath(as('PartitionCmd', def)?.name))
      )
        return createObject(database, parseStatement(command.alone()));
      return attachPartition(database, table, relative(), readBound(statement, as('PartitionCmd', def)?.bound ?? {}));
    case 'AT_DetachPartition':
      return disinherit(database, table, relative());
    case 'AT_AddInherit':
      inherit(relative(), table);
      // Its checks that the parent has too are the parent's from now on.
      for (const own of inheritedParts(table).flatMap((part) => constraintNamed(table, part.name) ?? []))
        database.removePart(table, own);
      return;
    case 'AT_DropInherit':
      return disinherit(database, relative(), table);
    case 'AT_SetRelOptions':
    case 'AT_ResetRelOptions':
      return setParameters(settings, as('List', def)?.items, subtype === 'AT_ResetRelOptions');
    case 'AT_SetLogged':
    case 'AT_SetUnLogged':
      for (const sequence of sequencesOwnedBy(database, table))
        sequence.unlogged = subtype === 'AT_SetUnLogged' || undefined;
      return setUnlogged(table, subtype === 'AT_SetUnLogged');
    case 'AT_SetTableSpace':
      return setTablespace(table, name);
    case 'AT_SetAccessMethod':
      return setAccessMethod(table, name);
    case 'AT_AddOf':
    case 'AT_DropOf':
      return setRowType(table, def && typeText(as('TypeName', def)));
    case 'AT_EnableRowSecurity':
    case 'AT_DisableRowSecurity':
      return setOrReset(
        settings,
        'row security',
        subtype === 'AT_EnableRowSecurity' && 'ENABLE ROW LEVEL SECURITY',
        'DISABLE ROW LEVEL SECURITY',
      );
    case 'AT_ForceRowSecurity':
    case 'AT_NoForceRowSecurity':
      return setOrReset(
        settings,
        'force row security',
        subtype === 'AT_ForceRowSecurity' && 'FORCE ROW LEVEL SECURITY',
        'NO FORCE ROW LEVEL SECURITY',
      );
    case 'AT_ClusterOn':
    case 'AT_DropCluster':
      table.clusteredOn = indexNamed(table, name);
      return;
    case 'AT_ReplicaIdentity': {
      const { identity_type: type, name: index } = as('ReplicaIdentityStmt', def) ?? {};
      table.replicaIndex = indexNamed(table, index);
      const identity = type === 'f' ? 'FULL' : type === 'n' && 'NOTHING';
      return setOrReset(
        settings,
        'replica identity',
        identity && `REPLICA IDENTITY ${identity}`,
        'REPLICA IDENTITY DEFAULT',
      );
    }
    case 'AT_DropOids':
    case 'AT_DetachPartitionFinalize':
      return;
    default:
      throw new Refusal('it does not apply to a table');
  }
}

export function indexNamed(table: TableState, name: string | undefined): PartState | undefined {
  const index = table.parts.find((part) => isIndex(part) && part.name === name);
  if (name !== undefined && !index) throw new Refusal(`${show(table.name)} has no index ${show(name)}`);
  return index;
}

function dropOrValidate(
  database: Database,
  family: readonly TableState[],
  { subtype, name, missing_ok: mayLack }: Command,
): void {
  const [table] = family;
  if (!table) return;
  const [part, column] = [constraintNamed(table, name), notNullNamed(table, name)];
  if (subtype === 'AT_DropConstraint' && part) dropPart(database, table, part);
  else if (part) Object.assign(part, { notValid: undefined });
  else if (subtype === 'AT_DropConstraint' && column) dropNotNull(family, column.name);
  else if (column) addNotNull(family, column.name, { conname: name ?? '' }, true);
  else if (!mayLack && !inheritedParts(table).some((inherited) => inherited.name === name))
    throw new Refusal(`${show(table.name)} has no constraint ${show(name ?? '')}`);
}

function alterIndex(database: Database, index: IndexState, { subtype, def, alone }: Command): void {
  if (subtype === 'AT_AttachPartition') {
    const path = relationPath(as('PartitionCmd', def)?.name);
    const copy = database.findIndex(path)?.index;
    if (!copy) throw new Refusal(`${show(path.map(quoteIfNeeded).join('.'))} is not created above`);
    copy.copyOf = index;
  } else if (subtype === 'AT_SetRelOptions' || subtype === 'AT_ResetRelOptions') {
    const options = allOf('DefElem', as('List', def)?.items);
    const kept = (index.parameters ?? []).filter(
      (parameter) => !options.some((option) => parameter.startsWith(`${parameterName(option)} =`)),
    );
    const parameters = subtype === 'AT_SetRelOptions' ? [...kept, ...options.map(parameterOf)] : kept;
    index.parameters = parameters.length > 0 ? parameters : undefined;
  } else {
    createObject(database, parseStatement(alone()));
  }
}
