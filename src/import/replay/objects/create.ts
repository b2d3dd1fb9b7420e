import type { Node, ObjectType } from 'libpg-query';
import { quoteIfNeeded } from '../../../schema/types/sql-type';
import {
  addressOf,
  definitionOf,
  definitionOfSql,
  needOf,
  WITHOUT_NAMESPACE,
  type Address,
} from '../../../sql/definitions';
import { PUBLIC, type QualifiedName } from '../../../sql/names';
import { as, pathOf } from '../../../sql/nodes';
import type { Statement } from '../../../sql/statement';
import { show } from '../../../syntax/problem';
import { TEMPORARY, type Database } from '../database-state';
import { Refusal, type ObjectState } from '../state';
import { edited, indexOf, parseStatement, pathFrom, textAt, type Edit, type Parsed, type Range } from '../text/tokens';

/** Replacing an object resets the options that `ALTER` has set, but not these. */
const OUTLIVES_REPLACING = /^(comment|column) /;

const isInNamespace = ({ kind, on }: Address): boolean =>
  !on && kind !== 'INDEX' && kind !== 'CAST' && !WITHOUT_NAMESPACE.test(kind);

/** Keeps a statement as the object that it makes, or by itself if it makes none. */
export function createObject(database: Database, parsed: Parsed | undefined): void {
  const definition = parsed && definitionOf(parsed.node);
  if (!parsed || !definition) throw new Refusal('it defines nothing');
  const { statement, node } = parsed;
  const { address, action } = definition;
  const object: ObjectState = {
    kind: 'object',
    ...definition,
    sql: statement.piece.sql,
    origin: database.origin,
    followUps: new Map(),
  };
  if (action !== 'create' || !address) return database.addObject(object);
  const { replaces, mayExist, edits, name } = readHead(statement, address);
  const { schema } = database.place([address.name]);
  if (as('ViewStmt', node)?.view?.relpersistence === 't' || address.schema === TEMPORARY) return;
  if (schema !== PUBLIC && isInNamespace(address) && name[1] === name[0] + 1)
    edits.push({ range: name, text: `${quoteIfNeeded(schema)}.${textAt(statement, name[0])}` });
  if (edits.length > 0) Object.assign(object, definitionOfSql((object.sql = edited(statement, edits))));
  const own = object.address ?? address;
  const existing = database.objectAt(own);
  const isTaken = existing ?? (!own.on && needOf(own).space === 'relation' && database.hasRelation(own));
  // A type that its own functions need is first made as an empty shell.
  if (!isTaken || own.kind === 'TYPE') return database.addObject(object);
  if (mayExist) return;
  if (!existing || !replaces) throw new Refusal(`the name ${show(own.name)} is taken`);
  for (const key of existing.followUps.keys()) if (!OUTLIVES_REPLACING.test(key)) existing.followUps.delete(key);
  database.changeObject(existing, { ...object, followUps: existing.followUps });
}

/** Finds the name in `CREATE … name`. The edits remove the words before it that only matter to a script. */
function readHead(
  statement: Statement,
  { kind }: Address,
): { replaces: boolean; mayExist: boolean; edits: Edit[]; name: Range } {
  const has = (index: number, words: string): boolean =>
    words.split(' ').every((word, offset) => textAt(statement, index + offset).toLowerCase() === word);
  const edits: Edit[] = [];
  const replaces = has(1, 'or replace');
  if (replaces) edits.push({ range: [0, 3], text: textAt(statement, 0) });
  const keyword = indexOf(statement, kind.replace(/.* /, '').toLowerCase());
  let start = keyword + 1;
  if (kind === 'INDEX' && has(start, 'concurrently')) start++;
  const mayExist = has(start, 'if not exists');
  if (mayExist) start += 3;
  if (start > keyword + 1) edits.push({ range: [keyword, start], text: textAt(statement, keyword) });
  return { replaces, mayExist, edits, name: pathFrom(statement, start) };
}

/** Where its own name stands. */
export function nameRange(statement: Statement, address: Address): Range {
  return readHead(statement, address).name;
}

export function changeSql(database: Database, object: ObjectState, sql: string): void {
  database.changeObject(object, { ...definitionOfSql(sql), sql });
}

export function moveObject(database: Database, object: ObjectState, { schema, name }: QualifiedName): void {
  const parsed = parseStatement(object.sql);
  const { address } = object;
  if (!parsed || !address) return;
  const range = nameRange(parsed.statement, address);
  // An operator's name is its symbols, of which only the first is in the range.
  const own = address.kind === 'OPERATOR' ? textAt(parsed.statement, range[1] - 1) : quoteIfNeeded(name);
  const text = isInNamespace(address) ? `${quoteIfNeeded(schema)}.${own}` : own;
  changeSql(database, object, edited(parsed.statement, [{ range, text }]));
}

/** The object as `DROP`, `ALTER` and `COMMENT` name it, looked up along the search path. */
export function findObject(
  database: Database,
  type: ObjectType | undefined,
  node: Node | undefined,
): ObjectState | undefined {
  const address = addressOf(type, node);
  const parts = as('ObjectWithArgs', node)?.objname?.length ?? pathOf(node).length;
  const isQualified = parts > (address.on || address.kind.startsWith('OPERATOR ') ? 2 : 1);
  for (const schema of isQualified ? [address.schema] : [...database.searchPath, PUBLIC]) {
    const found = database.objectAt({ ...address, schema, on: address.on && { ...address.on, schema } });
    if (found) return found;
  }
  return undefined;
}

/** A view, a materialized view, a foreign table or another object that is a relation. */
export function findRelationObject(database: Database, path: readonly string[]): ObjectState | undefined {
  const name = database.resolve('relation', path);
  return name && database.objectAt({ kind: 'TABLE', ...name });
}
