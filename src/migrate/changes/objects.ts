import type { Catalog, FollowUp, SqlObject } from '../../catalog/model';
import { needOf, spellAddress, type Address } from '../../sql/definitions';
import { nameOf, namesIn, tokensOf } from '../../sql/lexer';
import { needKey } from '../../sql/needs';
import { groupBy, mapBoth, Pairs, sortAlike, type Both, type Sorted } from '../pairs';
import { byNames, type Spelling } from '../spelling';
import { usesOf, valuesIn } from './expressions';
import type { ObjectChanges } from './model';
import { canRedefine, headOf, isRoutine } from './routines';
import { membersOf, relationKey, usesOfType } from './types';

/** What the changes to types, sequences and tables mean for the objects that read them. */
export interface Impact {
  /** The keys of old things that are dropped, recreated or renamed. */
  readonly gone: ReadonlySet<string>;
  /** Those of them that are dropped at the start. */
  readonly removed: ReadonlySet<string>;
  /** By the key of a table or a composite type that stays. */
  readonly altered: ReadonlyMap<string, Alteration>;
  /** The old spellings of enum values that are renamed. */
  readonly renamedValues: ReadonlySet<string>;
}

export interface Alteration {
  /** The old names of the columns that are dropped, renamed or converted. */
  readonly columns: ReadonlySet<string>;
  readonly gainsColumns: boolean;
  /** A view that groups by a primary key depends on it. */
  readonly losesKey: boolean;
}

export function makesObject({ action, address }: SqlObject): boolean {
  return action === 'create' && address !== undefined;
}

/** Routines of one name go together, since a type in a signature has several spellings too. */
export const familyOf = (address: Address): string =>
  spellAddress(address.kind === 'CAST' ? address : { ...address, signature: undefined });

export function familiesOf(objects: readonly SqlObject[]): Set<string> {
  return new Set(objects.flatMap(({ address }) => (address ? familyOf(address) : [])));
}

/** The added objects that take the place of a dropped one. */
export function recreatedObjects({ added, dropped }: ObjectChanges): SqlObject[] {
  const families = familiesOf(dropped);
  return added.filter(({ address }) => address && families.has(familyOf(address)));
}

/** The key by which others find it, and for a range also that of its multirange. Nothing finds a trigger, a rule or a policy. */
export function keyOfObject({ action, address, alsoCreates }: SqlObject): string[] {
  if (action !== 'create' || !address || address.on) return [];
  const key = needKey(needOf(address));
  return alsoCreates ? [key, relationKey(alsoCreates)] : [key];
}

/** Its statement, without the `WITH NO DATA` of a materialized view. */
export function withoutNoData({ address, sql }: SqlObject): string {
  const last = address?.kind === 'MATERIALIZED VIEW' ? tokensOf(sql).slice(-3) : [];
  const hasClause = last.map((token) => nameOf(sql, token)).join(' ') === 'with no data';
  return hasClause ? sql.slice(0, last[0]?.start).trimEnd() : sql;
}

/** A routine lists its own name, as it may call another of that name. Only a parsed body makes it depend on that one. */
export function needsOfObject(object: SqlObject): string[] {
  const [own] = keyOfObject(object);
  return object.needs.map(needKey).filter((key) => key !== own);
}

export function compareObjects(catalogs: Both<Catalog>, impact: Impact, spell: Spelling): ObjectChanges {
  const objects = mapBoth(catalogs, (catalog) => catalog.objects.filter(makesObject));
  const pairs = new Pairs<SqlObject>().offerAlike(objects, ({ address, sql }) =>
    address ? spellAddress(address) : sql,
  );
  const redefined = new Set<SqlObject>();
  const routines = groupBy(objects.old.filter(isRoutine), keyOfObject);
  for (const pair of pairs.among(objects.new)) {
    const isSame = isSameObject(pair, spell);
    const isUndoable = followUpsOf(pair).dropped.every(({ reset }) => reset !== undefined);
    if (!isUndoable || isAffected(pair.old, impact, routines) || !(isSame || canRedefine(pair))) pairs.separate(pair);
    else if (!isSame) redefined.add(pair.old);
  }

  const users = groupBy(objects.old, needsOfObject);
  const dropped = new Set(pairs.dropped(objects.old));
  for (const object of dropped)
    for (const user of keyOfObject(object).flatMap((key) => users.get(key) ?? [])) {
      const next = pairs.newOf(user);
      if (next) pairs.separate({ old: user, new: next });
      dropped.add(user);
    }

  const sorted = pairs.sort(objects);
  const late = heldByColumns(catalogs.old, sorted.dropped);
  return {
    ...sorted,
    kept: sorted.kept.map((pair) => ({ ...pair, isRedefined: redefined.has(pair.old) })),
    late,
    removed: new Set([...impact.removed, ...sorted.dropped.filter((object) => !late.has(object)).flatMap(keyOfObject)]),
    statements: sortAlike(
      mapBoth(catalogs, (catalog) => catalog.objects.filter((object) => !makesObject(object))),
      (part, side) => spell({ kind: 'statement', sql: part.sql, side, part }),
    ),
  };
}

/** A materialized view that is filled stays so if it gains `WITH NO DATA`: that only says how it is created. */
function isSameObject(pair: Both<SqlObject>, spell: Spelling): boolean {
  const { old, new: object } = pair;
  if (old.sql === object.sql) return true;
  const texts = { old: old.sql, new: withoutNoData(old) === old.sql ? withoutNoData(object) : object.sql };
  const spelled = mapBoth(pair, (part, side) => spell({ kind: 'statement', sql: texts[side], side, part }));
  return spelled.old === spelled.new;
}

export function followUpsOf(pair: Both<SqlObject>): Sorted<FollowUp> {
  return sortAlike(
    mapBoth(pair, ({ followUps = [] }) => followUps),
    ({ key, set }) => `${key}\0${byNames(set)}`,
  );
}

/** Whether Postgres would refuse a change because of it, or would keep it with another meaning than its text has. */
function isAffected(
  object: SqlObject,
  { gone, altered, renamedValues }: Impact,
  routines: ReadonlyMap<string, readonly SqlObject[]>,
): boolean {
  const needs = needsOfObject(object);
  if (needs.some((key) => gone.has(key))) return true;
  if (renamedValues.size > 0 && valuesIn(object.sql).some((value) => renamedValues.has(value))) return true;
  // It holds all the columns of the rows that a function gives it.
  const ofResults = needs.flatMap((key) => routines.get(key) ?? []).flatMap(typesInHead);
  const results = ofResults.flatMap((key) => altered.get(key) ?? []);
  if (results.some(({ columns, gainsColumns }) => gainsColumns || columns.size > 0)) return true;
  const alterations = needs.flatMap((key) => altered.get(key) ?? []);
  if (alterations.length === 0) return false;
  const { names, takesAll } = columnsRead(object);
  return alterations.some(
    ({ columns, gainsColumns, losesKey }) =>
      (takesAll && (gainsColumns || columns.size > 0)) ||
      (losesKey && names.has('group')) ||
      [...columns].some((name) => names.has(name)),
  );
}

function typesInHead({ sql, needs }: SqlObject): string[] {
  const names = namesIn(headOf(sql) ?? '');
  return needs.filter(({ name }) => names.includes(name)).map(needKey);
}

function columnsRead(object: SqlObject): { names: Set<string | undefined>; takesAll: boolean } {
  const { sql, address } = object;
  const tokens = tokensOf(sql);
  const names = new Set(tokens.map((token) => nameOf(sql, token)));
  const hasStar = tokens.some((token, index) => {
    const [before, after] = [tokens[index - 1], tokens[index + 1]].map(
      (each) => each && sql.slice(each.start, each.end),
    );
    return sql[token.start] === '*' && before !== '(' && (after === undefined || /^([,);]|from)$/i.test(after));
  });
  const isQuery = /VIEW$/.test(address?.kind ?? '') || (isRoutine(object) && object.mentions.length === 0);
  const isWhole = names.has('natural') || (isQuery && names.has('table'));
  return { names, takesAll: address?.kind !== 'TRIGGER' && (hasStar || isWhole) };
}

/** Range types and collations, what partition keys call, and all that those need. */
function heldByColumns(catalog: Catalog, dropped: readonly SqlObject[]): Set<SqlObject> {
  if (dropped.length === 0) return new Set();
  const byKey = groupBy(dropped, keyOfObject);
  const members = [
    ...catalog.tables.flatMap(({ columns }) => columns),
    ...[...catalog.domains, ...catalog.composites].flatMap(membersOf),
  ];
  const keys = [...members.flatMap(usesOfType), ...catalog.tables.flatMap(({ partitionBy }) => usesOf(partitionBy))];
  const held = new Set(keys.flatMap((key) => byKey.get(key) ?? []));
  for (const object of held)
    for (const key of needsOfObject(object)) for (const other of byKey.get(key) ?? []) held.add(other);
  return held;
}
