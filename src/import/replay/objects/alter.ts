import type { AlterFunctionStmt, AlterPolicyStmt, AlterStatsStmt, Node, RefreshMatViewStmt } from 'libpg-query';
import { quoteIfNeeded } from '../../../schema/types/sql-type';
import { definitionOf, spellAddress, type Address } from '../../../sql/definitions';
import type { QualifiedName } from '../../../sql/names';
import { allOf, as, relationPath } from '../../../sql/nodes';
import { quoteQualified } from '../../../sql/quote';
import type { Statement } from '../../../sql/statement';
import { show } from '../../../syntax/problem';
import type { Database } from '../database-state';
import { parameterSettings, setOrReset } from '../settings';
import { familyOf, Refusal, type ObjectState, type TableState } from '../state';
import type { Command } from '../tables/commands';
import { edited, groupAfter, lineOf, parseStatement, pathFrom, textAt, type Edit, type Range } from '../text/tokens';
import { changeSql, createObject, findObject, findRelationObject } from './create';

/** Adds a follow-up `ALTER object action`, in place of an earlier one with its key. Without an action, it removes that. */
function followWith(
  object: ObjectState,
  key: string,
  action: string | false,
  reset?: string,
  subject = spellAddress,
): void {
  object.followUps.delete(key);
  if (action === false) return;
  object.followUps.set(key, (address) => ({
    set: `ALTER ${subject(address)} ${action}`,
    reset: reset && `ALTER ${subject(address)} ${reset}`,
  }));
}

/** `ALTER TABLE` and its like on a view, a foreign table or an index of a materialized view. Gives false if there is none. */
export function alterObject(database: Database, path: readonly string[], commands: readonly Command[]): boolean {
  const object = findRelationObject(database, path);
  if (!object?.address) return false;
  for (const command of commands) {
    const { subtype = '', name = '', def, text } = command;
    const column = `ALTER COLUMN ${quoteIfNeeded(name)}`;
    if (/Trig|Rule/.test(subtype)) switchTriggers(database, object.address, command);
    else if (subtype === 'AT_SetRelOptions' || subtype === 'AT_ResetRelOptions') {
      for (const { key, set, reset } of parameterSettings(as('List', def)?.items)) {
        const isReset = subtype === 'AT_ResetRelOptions';
        // The statement that makes it may set the option too.
        followWith(
          object,
          key,
          isReset ? object.sql.includes(key.replace('option ', '')) && reset : set,
          isReset ? undefined : reset,
        );
      }
    } else if (subtype === 'AT_ColumnDefault')
      followWith(object, `column ${name} default`, def !== undefined && text(), `${column} DROP DEFAULT`);
    else if (subtype === 'AT_ClusterOn' || subtype === 'AT_DropCluster')
      followWith(object, 'cluster', subtype === 'AT_ClusterOn' && text(), 'SET WITHOUT CLUSTER');
    else if (subtype !== 'AT_SetOptions' || parameterSettings(as('List', def)?.items).length > 0)
      followWith(object, text(), text());
  }
  return true;
}

/** `ENABLE` and `DISABLE` of triggers and rules. */
export function switchTriggers(
  database: Database,
  table: TableState | QualifiedName,
  { subtype = 'AT_EnableTrig', name }: Command,
): void {
  const kind = subtype.includes('Trig') ? 'TRIGGER' : 'RULE';
  const state = subtype.startsWith('AT_Disable')
    ? 'DISABLE'
    : /Always|Replica/.exec(subtype)?.[0].replace(/^/, 'ENABLE ').toUpperCase();
  const objects = database
    .objectsAt({ space: 'relation', schema: table.schema, name: table.name })
    .filter(({ address }) => address?.kind === kind && (name === undefined || address.name === name));
  for (const object of objects) {
    const switching = (address: Address, to: string): string =>
      `ALTER TABLE ${quoteQualified(address.on ?? table)} ${to} ${kind} ${quoteIfNeeded(address.name)}`;
    object.followUps.delete('enabled');
    if (state)
      object.followUps.set('enabled', (address) => ({
        set: switching(address, state),
        reset: switching(address, 'ENABLE'),
      }));
  }
  if (objects.length > 0 || name === undefined) return;
  if (!('bound' in table) || table.bound === undefined)
    throw new Refusal(`${show(table.name)} has no ${kind.toLowerCase()} ${show(name)}`);
  // A partition has copies of its parent's triggers.
  const subject = `${kind} ${quoteIfNeeded(name)}`;
  for (const { settings } of familyOf(table))
    setOrReset(settings, `trigger ${name}`, state !== undefined && `${state} ${subject}`, `ENABLE ${subject}`);
}

export function alterFunction(
  { objtype, func, actions }: AlterFunctionStmt,
  database: Database,
  statement: Statement,
): void {
  const object = findObject(database, objtype, func && { ObjectWithArgs: func });
  if (!object) throw new Refusal('the function is not created above');
  const options = allOf('DefElem', actions);
  options.forEach(({ defname = '', arg, location = 0 }, index) => {
    const next = options[index + 1]?.location;
    const action = lineOf(statement, [
      statement.tokenIndexAt(location),
      next === undefined ? statement.tokens.length : statement.tokenIndexAt(next),
    ]);
    followWith(object, `${defname} ${as('VariableSetStmt', arg)?.name ?? ''}`.trim(), action);
  });
}

export function alterStatistics(
  { defnames: items = [], stxstattarget: target }: AlterStatsStmt,
  database: Database,
): void {
  const object = findObject(database, 'OBJECT_STATISTIC_EXT', { List: { items } });
  if (!object) throw new Refusal('the statistics are not created above');
  const value = target ? (as('Integer', target)?.ival ?? 0) : -1;
  followWith(object, 'statistics', value >= 0 && `SET STATISTICS ${value}`, 'SET STATISTICS -1');
}

/** Any other `ALTER`, such as that of a publication. It is kept with its object if the script makes that. */
export function alterOther(node: Node, database: Database, statement: Statement): void {
  const address = definitionOf(node)?.address;
  const object =
    address &&
    (database.objectAt({ ...address, ...database.resolve('other', [address.name]) }) ?? database.objectAt(address));
  if (!address || !object) return createObject(database, { node, statement });
  const [, end] = pathFrom(statement, address.kind.split(' ').length + 1);
  const action = lineOf(statement, [address.signature ? end + 2 : end, statement.tokens.length]);
  // An event trigger has only one thing to set.
  if (address.kind === 'EVENT TRIGGER')
    followWith(object, 'enabled', action.toUpperCase() !== 'ENABLE' && action, 'ENABLE');
  else followWith(object, action, action);
}

/** The clauses `TO`, `USING` and `WITH CHECK`, which end both `CREATE POLICY` and `ALTER POLICY`. One that is missing is empty. */
function policyClauses(statement: Statement): Range[] {
  const words = ['to', 'using', 'with'];
  const starts: number[] = [];
  for (let index = 3; index < statement.tokens.length; index++) {
    const text = textAt(statement, index).toLowerCase();
    if (text === '(') index = groupAfter(statement, index)[1] - 1;
    else if (words.includes(text)) starts[words.indexOf(text)] = index;
  }
  const startOf = (clause: number): number => starts.slice(clause).find(Boolean) ?? statement.tokens.length;
  return words.map((_, clause) => [startOf(clause), startOf(clause + 1)]);
}

export function alterPolicy(
  { table, policy_name: name = '' }: AlterPolicyStmt,
  database: Database,
  statement: Statement,
): void {
  const object = findObject(database, 'OBJECT_POLICY', {
    List: { items: [...relationPath(table), name].map((sval) => ({ String: { sval } })) },
  });
  const parsed = object && parseStatement(object.sql);
  if (!object || !parsed) throw new Refusal(`the policy ${show(name)} is not created above`);
  const before = policyClauses(parsed.statement);
  const edits = policyClauses(statement).flatMap((clause, index): Edit[] => {
    const range = before[index];
    return range && clause[0] < clause[1]
      ? [{ range, text: (range[0] === range[1] ? ' ' : '') + lineOf(statement, clause) }]
      : [];
  });
  changeSql(database, object, edited(parsed.statement, edits));
}

/** A dump makes a materialized view empty, and fills it after the rows. */
export function refresh({ relation, skipData }: RefreshMatViewStmt, database: Database): void {
  const view = findRelationObject(database, relationPath(relation));
  if (view && !skipData) changeSql(database, view, view.sql.replace(/\s+with\s+no\s+data$/i, ''));
}
