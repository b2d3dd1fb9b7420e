// The clauses that Postgres respells apart from expressions: partitioning, and the options of an index's items.
import { indexBody } from '../../catalog/ddl/constraints';
import type { Index, IndexElement, Key, Table } from '../../catalog/model';
import { POSTGRES } from '../../catalog/postgres/dialect';
import { readElement } from '../../import/replay/tables/indexes';
import { itemsAfter, parseStatement } from '../../import/replay/text/tokens';
import { withRenamedColumns } from '../../migrate/changes/expressions';
import { indexBy } from '../../migrate/pairs';
import { byNames } from '../../migrate/spelling';
import { nameKey, type QualifiedName } from '../../sql/names';
import { allOf, as } from '../../sql/nodes';
import { quoteName, quotePath } from '../../sql/quote';
import { indexesOf } from './expressions';
import { outlineOf } from './keys';
import { change, type TablePair } from '../../migrate/existing/sides';
import type { Prober } from './probe';
import { findSame, type Candidate, type Group } from './same';

const PROBED = 'FROM pg_class WHERE relname = probed AND relnamespace = pg_my_temp_schema()';

/** An empty temporary table with the columns of a relation. It needs no privilege on that, and takes no lock that stays. */
export function standIn(relation: QualifiedName, name: string): string {
  return `CREATE TABLE pg_temp.${quoteName(name)} AS SELECT (NULL::${quotePath(relation)}).* WITH NO DATA`;
}

const partitioned = (table: Table, name: string, key: string): string[] => [
  standIn(table, `${name}_like`),
  `CREATE TABLE pg_temp.${name} (LIKE pg_temp.${name}_like) PARTITION BY ${key}`,
];

function inTheirNames(sql: string, { columns }: TablePair): string {
  const renamed = columns.filter(({ ours, theirs }) => ours.name !== theirs.name);
  return withRenamedColumns(sql, new Map(renamed.map(({ ours, theirs }) => [ours.name, theirs.name])));
}

interface Clause extends Candidate {
  readonly pair: TablePair;
}

/** A false difference here would detach a partition, or copy a whole table. */
export async function alignPartitions(prober: Prober, tables: readonly TablePair[]): Promise<void> {
  const align = (
    clausesOf: (pair: TablePair) => (string | undefined)[],
    question: string,
    statements: (clause: Clause, name: string) => string[],
  ): Promise<Map<Clause, Clause>> => {
    const groups = tables.flatMap((pair): Group<Clause> | [] => {
      const [ours, theirs] = clausesOf(pair);
      return ours && theirs ? { ours: [{ sql: ours, pair }], theirs: [{ sql: theirs, pair }] } : [];
    });
    return findSame(groups, {
      keys: [outlineOf],
      spell: (requests) =>
        prober.ask(
          `SELECT ${question} ${PROBED}`,
          requests.map(({ item, sql }, index) => ({
            name: `cts_${index}`,
            statements: statements({ ...item, sql }, `cts_${index}`),
          })),
        ),
    });
  };
  const parents = indexBy(tables, ({ theirs }) => nameKey(theirs));
  const bounds = await align(
    ({ ours, theirs }) => [ours.partitionOf?.bound, theirs.partitionOf?.bound],
    'pg_get_expr(relpartbound, oid)',
    ({ sql, pair: { theirs } }, name) => {
      const parent = parents.get(nameKey(theirs.partitionOf?.parent ?? theirs))?.theirs ?? theirs;
      return [
        ...partitioned(parent, `${name}_parent`, parent.partitionBy ?? ''),
        `CREATE TABLE pg_temp.${name} PARTITION OF pg_temp.${name}_parent ${sql}`,
      ];
    },
  );
  const keys = await align(
    (pair) => [pair.ours.partitionBy && inTheirNames(pair.ours.partitionBy, pair), pair.theirs.partitionBy],
    'pg_get_partkeydef(oid)',
    ({ sql, pair }, name) => partitioned(pair.theirs, name, sql),
  );
  for (const { sql, pair } of bounds.values()) change(pair.theirs.partitionOf ?? {}, { bound: sql });
  for (const { sql, pair } of keys.values()) change(pair.theirs, { partitionBy: sql });
}

const optionsOf = ({ column, collation, operatorClass }: IndexElement): string =>
  [column, byNames(collation), byNames(operatorClass)].join();

/** Postgres leaves out an operator class or a collation that is the default, so ours must do the same. */
export async function alignIndexOptions(prober: Prober, tables: readonly TablePair[]): Promise<void> {
  const unmatched = tables.flatMap((pair) => {
    const hasOptions = (element: IndexElement): boolean =>
      (element.collation ?? element.operatorClass) !== undefined || /\bcollate\b/i.test(element.expression ?? '');
    const keepsCollations = pair.columns.every(({ ours, theirs }) => ours.collation === theirs.collation);
    const elementsOf = (table: Table): { index: Key | Index; element: IndexElement }[] =>
      indexesOf(table).flatMap((index) => index.elements.filter(hasOptions).map((element) => ({ index, element })));
    const ours = elementsOf(pair.ours);
    const known = new Set(ours.length > 0 ? elementsOf(pair.theirs).map(({ element }) => optionsOf(element)) : []);
    return keepsCollations
      ? ours.filter(({ element }) => !known.has(optionsOf(element))).map((each) => ({ ...each, pair }))
      : [];
  });
  const answers = await prober.ask(
    `SELECT pg_get_indexdef(oid) ${PROBED}`,
    unmatched.map(({ pair, index: { method }, element }, number) => {
      const name = `cts_${number}`;
      const index = {
        kind: 'index',
        name,
        unique: false,
        method,
        elements: [{ ...element, operator: undefined }],
      } as const;
      const body = inTheirNames(indexBody(index, POSTGRES), pair);
      return {
        name,
        statements: [standIn(pair.theirs, `${name}_on`), `CREATE INDEX ${name} ON pg_temp.${name}_on ${body}`],
      };
    }),
  );
  unmatched.forEach(({ element }, number) => {
    const parsed = parseStatement(answers[number] ?? '');
    const [node] = allOf('IndexElem', as('IndexStmt', parsed?.node)?.indexParams);
    if (!parsed || !node) return;
    const { collation, operatorClass } = readElement(
      parsed.statement,
      node,
      itemsAfter(parsed.statement, 0)[0] ?? [0, 0],
    );
    change(element, { collation, operatorClass });
  });
}
