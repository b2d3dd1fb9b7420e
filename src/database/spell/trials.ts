// Makes an object again as a temporary one, so that the server can print it. Nothing here may touch the real object,
// or the table that it is on: a trigger or a policy there would lock out the application.
import type { Node, RangeVar } from 'libpg-query';
import type { Catalog } from '../../catalog/model';
import { nameRange } from '../../import/replay/objects/create';
import { parametersOf } from '../../import/replay/settings';
import {
  edited,
  groupAfter,
  indexOf,
  parseStatement,
  pathFrom,
  textAt,
  type Edit,
  type Parsed,
} from '../../import/replay/text/tokens';
import { quoteIfNeeded } from '../../schema/types/sql-type';
import { spellAddress, WITHOUT_NAMESPACE, type Address } from '../../sql/definitions';
import { nameOf, replaceTokens } from '../../sql/lexer';
import { isSameName, qualify, type QualifiedName } from '../../sql/names';
import { allOf, as, relationPath } from '../../sql/nodes';
import { quoteName, quotePath } from '../../sql/quote';
import * as kinds from '../read/kinds';
import { standIn } from './clauses';
import type { Probe } from './probe';

const TEMPORARY = 'pg_temp';
/** For a kind that has no namespace. */
const TRIAL_NAME = 'cts_trial';

export const KINDS_TO_PROBE: ReadonlyMap<string, kinds.KindQuery> = new Map([
  ['VIEW', kinds.views],
  ['MATERIALIZED VIEW', kinds.views],
  ['INDEX', kinds.otherIndexes],
  ['FOREIGN TABLE', kinds.foreignTables],
  ['FUNCTION', kinds.routines],
  ['PROCEDURE', kinds.routines],
  ['AGGREGATE', kinds.aggregates],
  ['OPERATOR', kinds.operators],
  ['TRIGGER', kinds.triggers],
  ['RULE', kinds.rules],
  ['POLICY', kinds.policies],
  ['STATISTICS', kinds.statistics],
  ['TYPE', kinds.rangeTypes],
  ['COLLATION', kinds.collations],
  ['TEXT SEARCH DICTIONARY', kinds.dictionaries],
  ['TEXT SEARCH CONFIGURATION', kinds.configurations],
  ['PUBLICATION', kinds.publications],
  ['EVENT TRIGGER', kinds.eventTriggers],
  ['SERVER', kinds.servers],
]);

export interface Trial extends Probe {
  readonly kind: string;
  /** Gives the server's statements the real object's name. */
  readonly restore: (statements: readonly string[]) => string[];
}

/** Nothing if it cannot be tried without a risk. `theirs` is what the server has. */
export function probeFor(
  [sql = '', ...followUps]: readonly string[],
  address: Address,
  theirs: Catalog,
): Trial | undefined {
  const { kind } = address;
  const parsed = parseStatement(sql);
  if (!parsed || !KINDS_TO_PROBE.has(kind) || as('CreateForeignTableStmt', parsed.node)?.base?.inhRelations)
    return undefined;
  if (kind === 'MATERIALIZED VIEW') return asView(parsed, address);
  const { statement, node } = parsed;
  const hasNoNamespace = WITHOUT_NAMESPACE.test(kind);
  const name = hasNoNamespace ? TRIAL_NAME : address.name;
  const temporary = hasNoNamespace ? name : `${TEMPORARY}.${quoteName(name)}`;
  const edits: Edit[] = [];
  const before: string[] = [];
  if (!address.on && kind !== 'INDEX') {
    const range = nameRange(statement, address);
    // An operator's name is its symbols, of which only the first is in the range.
    edits.push({ range, text: kind === 'OPERATOR' ? `${TEMPORARY}.${textAt(statement, range[1] - 1)}` : temporary });
  }
  const host = hostOf(node);
  if (host) {
    const table = qualify(relationPath(host));
    const range = pathFrom(statement, statement.tokenIndexAt(host.location ?? 0));
    edits.push({ range, text: `${TEMPORARY}.${quoteName(table.name)}` });
    before.push(isView(table, theirs) ? viewLike(table) : standIn(table, table.name));
  }
  const moved = followUps.map((followUp) => moveFollowUp(followUp, address, temporary));
  if (!moved.every((each) => each !== undefined)) return undefined;
  return {
    kind,
    name,
    statements: [...before, edited(statement, edits), ...moved],
    restore: (all) => all.map((each) => restored(each, address)),
  };
}

/** The relation that it is on. */
function hostOf(node: Node): RangeVar | undefined {
  return (
    (as('CreateTrigStmt', node) ?? as('RuleStmt', node) ?? as('IndexStmt', node))?.relation ??
    as('CreatePolicyStmt', node)?.table ??
    allOf('RangeVar', as('CreateStatsStmt', node)?.relations)[0]
  );
}

function isView(name: QualifiedName, { objects }: Catalog): boolean {
  return objects.some(({ address }) => address?.kind === 'VIEW' && isSameName(address, name));
}

const viewLike = (view: QualifiedName): string =>
  `CREATE VIEW ${TEMPORARY}.${quoteName(view.name)} AS SELECT (NULL::${quotePath(view)}).*`;

function moveFollowUp(sql: string, { kind }: Address, temporary: string): string | undefined {
  const parsed = parseStatement(sql);
  if (!parsed || !sql.startsWith(`ALTER ${kind} `)) return undefined;
  return edited(parsed.statement, [{ range: pathFrom(parsed.statement, kind.split(' ').length + 1), text: temporary }]);
}

function restored(sql: string, { schema, name }: Address): string {
  const placed = replaceTokens(sql, (token) => {
    const word = token.kind === 'word' ? (nameOf(sql, token) ?? '') : '';
    if (word === TRIAL_NAME) return quoteIfNeeded(name);
    return /^pg_temp(_\d+)?$/.test(word) && sql[token.end] === '.' ? quoteIfNeeded(schema) : undefined;
  });
  return placed.replace(/^CREATE OR REPLACE /, 'CREATE ');
}

/** A materialized view cannot be temporary. Its query is tried as a view's, and its options are kept apart. */
function asView({ statement, node }: Parsed, address: Address): Trial {
  const { colNames, accessMethod, options, tableSpaceName } = as('CreateTableAsStmt', node)?.into ?? {};
  const [, nameEnd] = nameRange(statement, address);
  const columnsEnd = colNames ? groupAfter(statement, nameEnd)[1] : nameEnd;
  const view = edited(statement, [
    { range: [0, nameEnd], text: `CREATE VIEW ${TEMPORARY}.${quoteName(address.name)}` },
    { range: [columnsEnd, indexOf(statement, 'as', columnsEnd) + 1], text: ' AS ' },
  ]).replace(/\s+with\s+(no\s+)?data\s*$/i, '');
  const clauses = [
    accessMethod && accessMethod !== 'heap' && ` USING ${quoteName(accessMethod)}`,
    options && ` WITH (${parametersOf(options)?.join(', ')})`,
    tableSpaceName && ` TABLESPACE ${quoteName(tableSpaceName)}`,
  ];
  const head = `CREATE ${spellAddress(address)}${clauses.filter(Boolean).join('')}`;
  return {
    kind: address.kind,
    name: address.name,
    statements: [view],
    restore: ([sql = '']) => [head + sql.slice(sql.indexOf(' AS\n'))],
  };
}
