import type { AlterTableType } from 'libpg-query';
import { allOf, as, optionText, withoutCasts } from '../../../sql/nodes';
import type { Statement } from '../../../sql/statement';
import { show } from '../../../syntax/problem';
import { changed } from '../../notes';
import type { Database } from '../database-state';
import { dropColumn } from '../drop';
import { changeSequence, retypeSequence } from '../sequences';
import { setCompression, setOrReset, setParameters, setStorage } from '../settings';
import { columnNamed, Refusal, type ColumnState, type TableState } from '../state';
import { collationOf } from '../text/expressions';
import { expressionIn, groupAfter } from '../text/tokens';
import { typeText } from '../text/types';
import { addIdentity, readDefault, startOfExpression } from './columns';
import type { Command } from './commands';
import { addNotNull, dropNotNull } from './constraints';

/** The parser's code for GENERATED ALWAYS. */
const ALWAYS = String('a'.charCodeAt(0));

const ON_OWN_COLUMN: readonly (AlterTableType | undefined)[] = [
  'AT_AddIdentity',
  'AT_SetIdentity',
  'AT_DropIdentity',
  'AT_SetOptions',
  'AT_ResetOptions',
  'AT_SetCompression',
];

export const COLUMN_COMMANDS: ReadonlySet<AlterTableType | undefined> = new Set([
  ...ON_OWN_COLUMN,
  ...([
    'AT_ColumnDefault',
    'AT_SetNotNull',
    'AT_DropNotNull',
    'AT_DropColumn',
    'AT_AlterColumnType',
    'AT_SetExpression',
    'AT_DropExpression',
    'AT_SetStatistics',
    'AT_SetStorage',
  ] as const),
]);

/** The first of the `family` is the table that the statement names. */
export function alterColumn(
  database: Database,
  statement: Statement,
  family: readonly TableState[],
  command: Command,
): void {
  const { subtype, name = '' } = command;
  const [table] = family;
  const own = table && columnNamed(table, name);
  if (!table || (!own && command.missing_ok && subtype === 'AT_DropColumn')) return;
  if (!own) throw new Refusal(`${show(table.name)} has no column ${show(name)}`);
  if (subtype === 'AT_DropColumn') return dropColumn(database, table, own, family.length === 1);
  if (subtype === 'AT_SetNotNull') return addNotNull(family, name, {}, true);
  if (subtype === 'AT_DropNotNull') return dropNotNull(family, name);
  for (const member of ON_OWN_COLUMN.includes(subtype) ? [table] : family) {
    const column = columnNamed(member, name);
    if (column) change(database, statement, member, column, command);
  }
}

function change(
  database: Database,
  statement: Statement,
  table: TableState,
  column: ColumnState,
  { subtype, def }: Command,
): void {
  const { identity, settings } = column;
  switch (subtype) {
    case 'AT_ColumnDefault':
      column.default = readDefault(statement, column.type, def);
      return;
    case 'AT_AlterColumnType': {
      const { typeName, collClause, raw_default: using } = as('ColumnDef', def) ?? {};
      column.type = typeText(typeName);
      column.collation = collationOf(collClause?.collname);
      settings.delete('storage');
      settings.delete('compression');
      if (identity) retypeSequence(identity.sequence, column.type);
      if (!using || table.records.length === 0 || as('ColumnRef', withoutCasts(using))) return;
      table.unappliedAt = database.span.start;
      return database.notes.add(
        changed(database.span, `The rows keep their values of ${show(column.name)}: USING is not run.`),
      );
    }
    case 'AT_AddIdentity':
      return addIdentity(database, table, column, as('Constraint', def) ?? {});
    case 'AT_SetIdentity': {
      if (!identity) throw new Refusal(`${show(column.name)} is not an identity column`);
      const options = as('List', def)?.items;
      const generated = allOf('DefElem', options).find(({ defname }) => defname === 'generated');
      if (generated) identity.generated = optionText(generated) === ALWAYS ? 'always' : 'by default';
      return changeSequence(database, identity.sequence, options);
    }
    case 'AT_DropIdentity':
      column.identity = undefined;
      return identity && database.remove(identity.sequence);
    case 'AT_SetExpression':
    case 'AT_DropExpression':
      column.computed = def && {
        expression: expressionIn(statement, groupAfter(statement, startOfExpression(statement, def, 'as'))),
        isVirtual: column.computed?.isVirtual ?? false,
      };
      return;
    case 'AT_SetStatistics': {
      const target = def ? (as('Integer', def)?.ival ?? 0) : -1;
      return setOrReset(settings, 'statistics', target >= 0 && `SET STATISTICS ${target}`, 'SET STATISTICS -1');
    }
    case 'AT_SetStorage':
      return setStorage(column, as('String', def)?.sval);
    case 'AT_SetCompression':
      return setCompression(column, as('String', def)?.sval);
    default:
      return setParameters(settings, as('List', def)?.items, subtype === 'AT_ResetOptions');
  }
}
