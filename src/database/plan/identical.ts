import type { Catalog } from '../../catalog/model';
import type { RenameHints } from '../../migrate/comparison';
import { isSameSqlType, readSqlType } from '../../schema/types/sql-type';
import { isSameName } from '../../sql/names';

type Data = Readonly<Record<string, unknown>>;

/** These say where a part is from or follow from its SQL, and so are no part of a database. */
const UNSTORED: ReadonlySet<string> = new Set(['origin', 'rows', 'isNameDerived', 'needs', 'mentions']);
/** The lists whose order means nothing. */
const UNORDERED: ReadonlySet<string> = new Set([
  ...['namespaces', 'extensions', 'enums', 'domains', 'composites', 'sequences', 'tables', 'objects'],
  ...['constraints', 'indexes'],
]);

/**
 * Whether two catalogs are the same, property for property. Most plans are empty, and this finds that out several times
 * faster than a comparison. It knows no rule of migrations, so a no only means that they must be compared.
 */
export function areIdentical(ours: Catalog, theirs: Catalog, { tables, enums }: RenameHints): boolean {
  const keepsNames = [...tables, ...enums].every(
    (pair) => isSameName(pair.old, pair.new) && pair.members.every((names) => names.old === names.new),
  );
  return keepsNames && isSame(ours, theirs, '');
}

function isSame(a: unknown, b: unknown, key: string): boolean {
  if (a === b || ((a ?? false) === false && (b ?? false) === false)) return true;
  if (key === 'type' && typeof a === 'string' && typeof b === 'string')
    return isSameSqlType(readSqlType(a), readSqlType(b));
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if (!Array.isArray(a) || !Array.isArray(b))
    return hasAll(a as Data, b as Data, true) && hasAll(b as Data, a as Data, false);
  if (a.length !== b.length) return false;
  const [first, second] =
    UNORDERED.has(key) && a.length > 1 ? [sorted(a as Data[]), sorted(b as Data[])] : [a as unknown[], b as unknown[]];
  return first.every((item, index) => isSame(item, second[index], ''));
}

/** Without `isFirst`, the properties that both have are compared already. */
function hasAll(a: Data, b: Data, isFirst: boolean): boolean {
  for (const key in a) {
    const isUnstored = UNSTORED.has(key) || (key === 'column' && a['kind'] === 'check');
    if (!isUnstored && (isFirst || !(key in b)) && !isSame(a[key], b[key], key)) return false;
  }
  return true;
}

function sorted(items: readonly Data[]): Data[] {
  const keyOf = ({ sql, schema, name }: Data): string => (sql ?? `${schema as string}\0${name as string}`) as string;
  return items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ item }) => item);
}
