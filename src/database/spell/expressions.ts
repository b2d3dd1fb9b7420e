import type { Attribute, Catalog, Column, Domain, Index, IndexElement, Key, Table } from '../../catalog/model';
import { withRenamedColumns } from '../../migrate/changes/expressions';
import { partsOf } from '../../migrate/changes/table-parts';
import { byName, indexBy } from '../../migrate/pairs';
import { isSameSqlType, readSqlType } from '../../schema/types/sql-type';
import { namesIn } from '../../sql/lexer';
import { nameKey } from '../../sql/names';
import { enclose, quoteName } from '../../sql/quote';
import { meaningOf, outlineOf } from './keys';
import { change, type Sides, type TablePair } from '../../migrate/existing/sides';
import type { Prober } from './probe';
import { findSame, type Candidate, type Group } from './same';

/** Its `sql` has the names that the columns have on the server. */
interface Expression extends Candidate {
  /** As its own catalog has it. */
  readonly written: string;
  readonly columns: readonly Attribute[];
  /** Set for a value that is stored: its type decides how a literal is read. */
  readonly type: string | undefined;
  readonly set: (sql: string) => void;
}

type Place = readonly [sql: string | undefined, set: (sql: string) => void];

const QUESTION = `SELECT substr(pg_get_function_sqlbody(oid), length('RETURN ') + 1) FROM pg_proc
  WHERE proname = probed AND pronamespace = pg_my_temp_schema()`;

/** Where a default, a check or an index's expression of theirs means what ours does, it gets our text. */
export async function alignExpressions(
  prober: Prober,
  catalogs: Sides<Catalog>,
  tables: readonly TablePair[],
): Promise<void> {
  const domains = indexBy(catalogs.theirs.domains, nameKey);
  const groups = [
    ...tables.flatMap(groupsOfTable),
    ...catalogs.ours.domains.flatMap((ours) => groupsOfDomain(ours, domains.get(nameKey(ours)))),
  ];
  const same = await findSame(groups, {
    keys: [quickKey, (sql) => meaningOf('expression', sql)],
    async spell(requests) {
      const routines = requests.map(({ item, sql }) => routineFor(sql, item));
      const distinct = [...new Set(routines)];
      const answers = await prober.ask(
        QUESTION,
        distinct.map((rest, index) => ({
          name: `cts_${index}`,
          statements: [`CREATE FUNCTION pg_temp.cts_${index}${rest}`],
        })),
      );
      const byRoutine = new Map(distinct.map((routine, index) => [routine, answers[index]]));
      return routines.map((routine) => byRoutine.get(routine));
    },
  });
  const ours = new Set(groups.flatMap((group) => group.ours));
  for (const [item, first] of same) item.set(ours.has(item) ? first.written : first.sql);
}

/** A function with the columns as its parameters is the lightest thing in which Postgres keeps an expression. */
function routineFor(sql: string, { columns, type }: Expression): string {
  const names = new Set(namesIn(sql));
  const parameters = [...columns, { name: 'tableoid', type: 'oid' }]
    .filter(({ name }) => names.has(name))
    .map((column) => `${quoteName(column.name)} ${column.type}`);
  return `(${parameters.join(', ')}) RETURNS void RETURN ${type === undefined ? enclose(sql) : `CAST(${enclose(sql)} AS ${type})`}`;
}

/** Most defaults need no server: it only adds the column's own type to a literal. */
function quickKey(sql: string, { type }: Expression): string {
  if (type === undefined) return outlineOf(sql);
  const [, literal = sql, cast] = /^('(?:[^']|'')*')::([^:]+)$/.exec(sql) ?? [];
  const isPlain = cast !== undefined && isSameSqlType(readSqlType(cast), { ...readSqlType(type), modifiers: [] });
  const outline = outlineOf(isPlain ? literal : sql);
  return outline === 'now ( )' ? 'current_timestamp' : outline;
}

/** A size changes nothing in how Postgres reads an expression. */
function isSameKind(a: Attribute, b: Attribute): boolean {
  const [first, second] = [readSqlType(a.type), readSqlType(b.type)];
  return first.name === second.name && first.array === second.array;
}

function groupsOfTable(pair: TablePair): Group<Expression>[] {
  const { columns } = pair;
  const hasSql = (column: Column): boolean => column.default !== undefined || column.computed !== undefined;
  const withSql = pair.ours.settings ? columns : columns.filter(({ ours }) => hasSql(ours));
  const ofParts = [checksOf, conditionsOf, itemsOf].map((places) => ofBoth(pair, places));
  if (withSql.length === 0 && ofParts.every(({ ours }) => ours.length === 0)) return [];
  const sameTyped = columns.filter(({ ours, theirs }) => isSameKind(ours, theirs));
  const theirColumns = sameTyped.map(({ theirs }) => theirs);
  const renamed = new Map(
    columns.flatMap(({ ours, theirs }) => (ours.name === theirs.name ? [] : [[ours.name, theirs.name]])),
  );
  // What reads a new or a converted column is made from our text in any case.
  const changed = new Set(pair.ours.columns.map(byName));
  for (const { ours } of sameTyped) changed.delete(ours.name);
  const readsOnlyUnchanged = (sql: string): boolean =>
    changed.size === 0 || !namesIn(sql).some((name) => changed.has(name));
  const group = (places: Sides<readonly Place[]>, type?: string): Group<Expression> | [] => {
    if (places.ours.length === 0 || places.theirs.length === 0) return [];
    const expressions = (list: readonly Place[], toTheirs: (sql: string) => string | undefined): Expression[] =>
      list.flatMap(([written, set]) => {
        const sql = written && toTheirs(written);
        return written && sql ? { sql, written, set, columns: theirColumns, type } : [];
      });
    return {
      ours: expressions(places.ours, (sql) => (readsOnlyUnchanged(sql) ? withRenamedColumns(sql, renamed) : undefined)),
      theirs: expressions(places.theirs, (sql) => sql),
    };
  };
  return [
    ...ofParts.flatMap((places) => group(places)),
    ...withSql
      .filter(({ ours, theirs }) => isSameKind(ours, theirs))
      .flatMap((column) =>
        [
          defaultOf,
          formulaOf,
          (each: Column) => inheritedDefaultOf(column.ours === each ? pair.ours : pair.theirs, each),
        ].flatMap((places) => group(ofBoth(column, places), column.theirs.type)),
      ),
  ];
}

function ofBoth<Owner>({ ours, theirs }: Sides<Owner>, places: (owner: Owner) => Place[]): Sides<Place[]> {
  return { ours: places(ours), theirs: places(theirs) };
}

function groupsOfDomain(ours: Domain, theirs: Domain | undefined): Group<Expression>[] {
  if (!theirs || !isSameKind(ours, theirs)) return [];
  const columns = [{ name: 'value', type: theirs.type }];
  const expressions = (places: readonly Place[], type?: string): Expression[] =>
    places.flatMap(([sql, set]) => (sql === undefined ? [] : { sql, written: sql, set, columns, type }));
  const checks = (domain: Domain): Expression[] => expressions(checksOf({ constraints: domain.checks }));
  return [
    { ours: checks(ours), theirs: checks(theirs) },
    { ours: expressions(defaultOf(ours), theirs.type), theirs: expressions(defaultOf(theirs), theirs.type) },
  ];
}

function checksOf({ constraints }: Pick<Table, 'constraints'>): Place[] {
  return constraints
    .filter((part) => part.kind === 'check')
    .map((check) => [check.expression, (expression) => change(check, { expression })]);
}

export const indexesOf = (table: Table): (Key | Index)[] => partsOf(table).filter((part) => 'elements' in part);

function conditionsOf(table: Table): Place[] {
  return indexesOf(table)
    .filter(({ where }) => where !== undefined)
    .map((index) => [index.where, (where) => change(index, { where })]);
}

function itemsOf(table: Table): Place[] {
  return indexesOf(table)
    .flatMap(({ elements }): readonly IndexElement[] => elements)
    .filter(({ expression }) => expression !== undefined)
    .map((element) => [element.expression, (expression) => change(element, { expression })]);
}

function defaultOf(owner: Column | Domain): Place[] {
  return owner.default === undefined ? [] : [[owner.default, (sql) => change(owner, { default: sql })]];
}

function formulaOf({ computed }: Column): Place[] {
  return computed ? [[computed.expression, (expression) => change(computed, { expression })]] : [];
}

/** A table's own default for a column that it inherits is one of its settings. */
function inheritedDefaultOf({ settings }: Table, { name }: Column): Place[] {
  const setting = settings?.find(({ key }) => key === `column ${name} default`);
  const [, opening, sql] = /^(.*? SET DEFAULT )(.*)$/s.exec(setting?.set ?? '') ?? [];
  return setting && sql ? [[sql, (text) => change(setting, { set: opening + text })]] : [];
}
