import type { Node, SelectStmt } from 'libpg-query';
import { quoteIfNeeded } from '../../../schema/types/sql-type';
import { isSameName, qualify, type QualifiedName } from '../../../sql/names';
import { allOf, as, objectsIn, relationPath, strings, withoutCasts } from '../../../sql/nodes';
import { endOfItem, indexOf, nameAt, type Edit, type Parsed } from './tokens';

// Which column a name in a view, a policy or a trigger means, as far as can be told without Postgres.

/** The names of a table's columns, if it is one that the script has made. */
export type ColumnsOf = (table: QualifiedName) => readonly string[] | undefined;

/** What a query reads from. A subquery or a function has no table. */
interface Source {
  readonly alias: string | undefined;
  readonly table?: QualifiedName;
}

function sourcesIn(items: readonly (Node | undefined)[]): Source[] {
  return items.flatMap((item): Source[] => {
    const [relation, join] = [as('RangeVar', item), as('JoinExpr', item)];
    if (join) return sourcesIn([join.larg, join.rarg]);
    if (relation)
      return [{ alias: relation.alias?.aliasname ?? relation.relname, table: qualify(relationPath(relation)) }];
    return item ? [{ alias: (as('RangeSubselect', item) ?? as('RangeFunction', item))?.alias?.aliasname }] : [];
  });
}

/** Those of a query, or of a statement with one table, whose rows may be called NEW and OLD. */
function sourcesOf(part: Record<string, unknown>): Source[] {
  const { relation, table, fromClause, usingClause, relations } = part as Record<string, never>;
  const lists = [fromClause, usingClause, relations].flatMap((list: Node[] | undefined) => list ?? []);
  const own = sourcesIn([relation ?? table].flatMap((found) => (typeof found === 'object' ? { RangeVar: found } : [])));
  const rows = 'trigname' in part || 'rulename' in part ? ['new', 'old'] : [];
  return [...own, ...own.flatMap((source) => rows.map((alias) => ({ ...source, alias }))), ...sourcesIn(lists)];
}

/** The edits that give a column another name. There are none if the statement does not use it. */
export function renamingColumn(
  { statement, node }: Parsed,
  table: QualifiedName,
  [from, to]: readonly [string, string],
  columnsOf: ColumnsOf,
): Edit[] {
  const edits: Edit[] = [];
  const replace = (index: number): number => edits.push({ range: [index, index + 1], text: quoteIfNeeded(to) });
  const isTable = (source: Source | undefined): boolean => !!source?.table && isSameName(source.table, table);
  const means = (reference: Node | undefined, scopes: readonly Source[][]): boolean => {
    const [name, alias] = strings(as('ColumnRef', reference)?.fields).toReversed();
    const has = (source: Source): boolean =>
      alias === undefined ? !!source.table && !!columnsOf(source.table)?.includes(from) : source.alias === alias;
    return name === from && isTable(scopes.flat().find(has));
  };
  const waiting: [part: object, scopes: Source[][]][] = [[node, []]];
  for (const [part, outer] of waiting) {
    const sources = sourcesOf(part as Record<string, unknown>);
    const scopes = sources.length > 0 ? [sources, ...outer] : outer;
    const [reference, target] = [as('ColumnRef', part as Node), as('ResTarget', part as Node)];
    if (reference && means(part as Node, scopes))
      replace(statement.tokenIndexAt(reference.location ?? 0) + 2 * strings(reference.fields).length - 2);
    // A query's own columns keep their names.
    if (target && target.name === undefined && means(withoutCasts(target.val), scopes)) {
      const start = statement.tokenIndexAt(target.location ?? 0);
      const end =
        target.val && 'ColumnRef' in target.val
          ? start + 2 * strings(target.val.ColumnRef.fields).length - 1
          : Math.min(endOfItem(statement, start), indexOf(statement, 'from', start));
      edits.push({ range: [end, end], text: ` AS ${quoteIfNeeded(from)}` });
    }
    const written = as('InsertStmt', part as Node)?.cols ?? as('UpdateStmt', part as Node)?.targetList;
    if (written && isTable(sourcesOf(Object.values(part)[0] as Record<string, unknown>)[0]))
      for (const { name, location = 0 } of allOf('ResTarget', written))
        if (name === from) replace(statement.tokenIndexAt(location));
    for (const child of Object.values(part) as unknown[])
      if (typeof child === 'object' && child) waiting.push([child, scopes]);
  }
  // The parser gives no places for these lists of columns.
  const listed = as('CreateTrigStmt', node) ?? as('CreateStatsStmt', node);
  if (listed && isTable(sourcesOf({ ...listed })[0])) {
    const [first, last] = 'CreateTrigStmt' in node ? ['of', 'on'] : ['on', 'from'];
    const start = indexOf(statement, first);
    for (
      let index = start + 1, end = indexOf(statement, last, start);
      index < end && end < statement.tokens.length;
      index++
    )
      if (nameAt(statement, index) === from) replace(index);
  }
  return edits;
}

/**
 * Postgres reads `*` once, when it makes a view. These edits spell it out where it takes in this table's columns.
 * Undefined if the columns cannot be told, as in a join with USING.
 */
export function expandingStars(
  { statement, node }: Parsed,
  table: QualifiedName,
  columnsOf: ColumnsOf,
): Edit[] | undefined {
  const edits: Edit[] = [];
  const objects = objectsIn(node);
  const tests = objects
    .flatMap((object) => as('SubLink', object as Node) ?? [])
    .filter(({ subLinkType }) => subLinkType === 'EXISTS_SUBLINK');
  for (const { targetList, fromClause = [] } of objects as SelectStmt[]) {
    if (tests.some(({ subselect }) => as('SelectStmt', subselect)?.targetList === targetList)) continue;
    for (const { val } of allOf('ResTarget', targetList)) {
      const { fields = [], location = 0 } = as('ColumnRef', val) ?? {};
      const alias = strings(fields).at(-1);
      const sources = sourcesIn(fromClause).filter((source) => alias === undefined || source.alias === alias);
      if (!as('A_Star', fields.at(-1)) || !sources.some((source) => source.table && isSameName(source.table, table)))
        continue;
      if (alias === undefined && joinsByName({ List: { items: fromClause } })) return undefined;
      const names = sources.flatMap((source) => {
        const prefix = sources.length > 1 || alias !== undefined ? `${quoteIfNeeded(source.alias ?? '')}.` : '';
        return (source.table && columnsOf(source.table)?.map((name) => prefix + quoteIfNeeded(name))) ?? `${prefix}*`;
      });
      const start = statement.tokenIndexAt(location);
      edits.push({ range: [start, start + 2 * fields.length - 1], text: names.join(', ') });
    }
  }
  return edits;
}

/** Whether a join has USING or is NATURAL, and so matches columns that have one name. With `column`, whether it may match that. */
export function joinsByName(node: Node, column?: string): boolean {
  return objectsIn(node).some((object) => {
    const { isNatural, usingClause } = as('JoinExpr', object as Node) ?? {};
    return isNatural === true || strings(usingClause).some((name) => column === undefined || name === column);
  });
}
