import type { Node } from 'libpg-query';
import { namesIn } from './lexer';
import { nameKey, qualify, type QualifiedName } from './names';
import { as, builtInName, literalText, objectsIn, pathOf, strings } from './nodes';

/**
 * Where Postgres looks a name up. Tables, views, sequences, indexes and types are all relations here, since each table
 * is a type too. Operators, collations and all the rest share `other`.
 */
export type Space = 'relation' | 'function' | 'other';

/** A name that a statement looks up. It may well be one of Postgres's own. */
export interface Need extends QualifiedName {
  readonly space: Space;
}

export function needKey(need: Need): string {
  return `${need.space} ${nameKey(need)}`;
}

/** The properties of the parser's nodes that hold a dotted name. */
const PATHS: readonly (readonly [property: string, space: Space])[] = [
  ['funcname', 'function'],
  ['fdwhandler', 'function'],
  ['collname', 'other'],
  ['collation', 'other'],
  ['opclass', 'other'],
  ['opfamilyname', 'other'],
  ['useOp', 'other'],
  ['operName', 'other'],
];

/** All that `needsOf` reads. Few objects of a tree have any, and asking each object for each property is slow. */
const NAMING_KEYS: ReadonlySet<string> = new Set([
  ...['ctename', 'relname', 'names', 'objname', 'servername', 'fdwname', 'dicts'],
  ...['TypeCast', 'FuncCall', 'A_Expr', 'DefElem'],
  ...PATHS.map(([property]) => property),
]);

/** The types whose values are names. */
export const NAMING_TYPES: ReadonlyMap<string | undefined, Space> = new Map([
  ['regclass', 'relation'],
  ['regtype', 'relation'],
  ['regproc', 'function'],
  ['regprocedure', 'function'],
  ['regconfig', 'other'],
  ['regdictionary', 'other'],
] as const);

/** The functions whose first argument is a name. */
export function spaceOfFirstArgument(name: string | undefined): Space | undefined {
  if (name === 'nextval' || name === 'currval' || name === 'setval') return 'relation';
  return /^(to_tsvector|\w*to_tsquery|ts_headline)$/.test(name ?? '') ? 'other' : undefined;
}

/** All that a statement or an expression looks up when Postgres reads it, each once. */
export function needsOf(root: Node): Need[] {
  const needs = new Map<string, Need>();
  const add = (space: Space | undefined, path: readonly string[]): void => {
    if (!space || path.length === 0 || path.at(-2) === 'pg_catalog') return;
    const need = { space, ...qualify(path) };
    needs.set(needKey(need), need);
  };
  const objects = objectsIn(root, NAMING_KEYS) as Record<string, unknown>[];
  const queryNames = new Set(objects.map(({ ctename }) => ctename));
  for (const object of objects) {
    const { relname, schemaname, names, pct_type: isColumnType, objname, servername, fdwname, dicts } = object;
    if (typeof relname === 'string' && typeof schemaname === 'string') add('relation', [schemaname, relname]);
    else if (typeof relname === 'string' && !queryNames.has(relname)) add('relation', [relname]);
    if (Array.isArray(names)) add('relation', strings(names as Node[]).slice(0, isColumnType ? -1 : undefined));
    if (Array.isArray(objname))
      for (const space of ['function', 'other'] as const) add(space, strings(objname as Node[]));
    for (const name of [servername, fdwname]) if (typeof name === 'string') add('other', [name]);
    if (Array.isArray(dicts)) for (const dictionary of dicts as Node[]) add('other', pathOf(dictionary));
    for (const [property, space] of PATHS) {
      const path = object[property];
      if (Array.isArray(path)) add(space, strings(path as Node[]));
    }
    addNamesInValues(object as Node, add);
  }
  return [...needs.values()];
}

function addNamesInValues(node: Node, add: (space: Space | undefined, path: readonly string[]) => void): void {
  const namedBy = (value: Node | undefined): string[] => namesIn(literalText(value)?.replace(/\([^"]*$/, '') ?? '');
  if ('TypeCast' in node) {
    const space = NAMING_TYPES.get(strings(node.TypeCast.typeName?.names).at(-1));
    if (space) add(space, namedBy(node));
  } else if ('FuncCall' in node) {
    const space = spaceOfFirstArgument(builtInName(node.FuncCall));
    if (space) add(space, namedBy(node.FuncCall.args?.[0]));
  } else if ('A_Expr' in node) {
    add('other', strings(node.A_Expr.name));
  } else if ('DefElem' in node && node.DefElem.defname === 'owned_by') {
    add('relation', pathOf(node.DefElem.arg).slice(0, -1));
  } else if ('DefElem' in node && !as('String', node.DefElem.arg)) {
    // The parser cannot tell whether an option, such as an aggregate's SFUNC, names a type or a function.
    if (node.DefElem.defname !== 'as')
      for (const space of ['function', 'other'] as const) add(space, pathOf(node.DefElem.arg));
  }
}
