import type { ColumnRef, Node, RangeVar } from 'libpg-query';
import { nameOf, tokensOf } from '../../sql/lexer';
import { isSameName, nameKey, PUBLIC, qualify, type QualifiedName } from '../../sql/names';
import { allOf, as, objectsIn, relationPath, strings } from '../../sql/nodes';
import { quoteName, quoteQualified } from '../../sql/quote';
import { error, show, type Span } from '../../syntax/problem';
import { listed } from '../lookup';
import { oncePerNode } from '../../sql/parse-cache';
import { closest } from '../suggest';
import { annotatedTables, NONE, type Scope, type StatementSymbol, type TableSymbol } from '../symbols';
import { checkPossible } from './impossible';
import { creates, hasUnknownExtension, isIgnored, sqlNameOfType } from './provided';
import { targetOf, type Target } from './targets';

// An SQL line easily names a table or a field as CTS does, or as it was once called. Only what is surely missing is
// refused here; all else is left for Postgres to judge.

const POSTGRES_OWN = /^pg_|_(seq|pkey|key|idx|excl)\d*$/;
const IMPLICIT_COLUMNS =
  /^(tableoid|[xc]m(in|ax)|ctid|new|old|column\d+|case|array|row|exists|coalesce|nullif|greatest|least|grouping|current_.*|local.*)$/;
const WITH_COLUMNS = /^((MATERIALIZED )?VIEW|POLICY|TRIGGER)$/;
const MAKES_COLUMNS = /^(RangeFunction|RangeTableFunc|JsonTable|RangeSubselect|CommonTableExpr)$/;

interface Relations {
  /** Only those whose bare name some statement uses. */
  readonly tables: ReadonlyMap<string, TableSymbol>;
  /** What else may be named like a table. */
  readonly others: ReadonlySet<string>;
  /** The tables that an SQL line gives further columns. */
  readonly widened: ReadonlySet<string>;
  /** Those in which the schema makes something. */
  readonly namespaces: ReadonlySet<string>;
}

/** The names that a statement uses. */
interface Uses {
  readonly read: readonly RangeVar[];
  /** Those that can only be a table's. There are none if the statement makes columns of its own. */
  readonly columns: readonly { readonly name: string; readonly location?: number | undefined }[];
  readonly target: Target | undefined;
}

const usesIn = oncePerNode((node): Uses => {
  const objects = objectsIn(node);
  const makesColumns = objects.some((part) => Object.keys(part).some((kind) => MAKES_COLUMNS.test(kind)));
  const references = makesColumns ? [] : allOf('ColumnRef', objects as Node[]);
  const others = new Set(references.length > 0 ? otherNames(objects, references) : []);
  const columns = references.flatMap(({ fields, location }) => {
    const name = as('String', fields?.at(-1))?.sval;
    return name === undefined || others.has(name) || IMPLICIT_COLUMNS.test(name) ? [] : { name, location };
  });
  const target = targetOf(node);
  // A comment's table is no node of the tree.
  const read = target && 'CommentStmt' in node ? [target.relation] : relationsIn(objects);
  const own = (target?.columns ?? []).filter((name) => !IMPLICIT_COLUMNS.test(name));
  return { read, columns, target: target && { relation: target.relation, columns: own } };
});

export function checkNamesInSql(scope: Scope): void {
  const { statements } = scope;
  const hidesNames = statements.some(({ node }) => as('CreateSchemaStmt', node)?.schemaElts);
  if (statements.length === 0 || scope.lostStatement || hidesNames) return;
  const relations = relationsOf(scope);
  for (const statement of statements) {
    const uses = usesIn(statement.node);
    checkPossible(scope, statement);
    if (!uses.read.every((relation) => checkRelation(scope, relations, statement, relation))) continue;
    const { action, address, node } = statement;
    const { read, columns, target } = uses;
    if ('IndexStmt' in node || (action === 'create' && address && WITH_COLUMNS.test(address.kind))) {
      const isItself = (relation: RangeVar): boolean =>
        !!address?.kind.endsWith('VIEW') && isSameName(nameIn(relation), address);
      checkColumns(
        scope,
        relations,
        statement,
        read.filter((relation) => !isItself(relation)),
        columns,
      );
    }
    if (target)
      checkColumns(
        scope,
        relations,
        statement,
        [target.relation],
        target.columns.map((name) => ({ name })),
      );
  }
}

function relationsOf(scope: Scope): Relations {
  const { tables, statements } = scope;
  const created = statements.flatMap(({ action, address }) => (action === 'create' && address ? address : []));
  const stated: QualifiedName[] = [];
  for (const table of annotatedTables(scope)) {
    const add = (name: string | undefined): unknown =>
      name !== undefined && stated.push({ ...sqlNameOfType(table), name });
    for (const { model } of table.constraints) add(model.name);
    for (const { model } of table.fields) add(model?.sequenceName);
  }
  const changes = statements.flatMap(({ node }) => as('AlterTableStmt', node) ?? []);
  const widening = changes.filter(({ cmds }) =>
    allOf('AlterTableCmd', cmds).some(({ subtype }) => subtype === 'AT_AddColumn'),
  );
  const added = changes.flatMap(({ relation, cmds }) =>
    allOf('AlterTableCmd', cmds).map(({ def }) => ({
      ...nameIn(relation),
      name: as('Constraint', def)?.conname ?? '',
    })),
  );
  const read = new Set(statements.flatMap(({ node }) => usesIn(node).read.map(({ relname }) => relname)));
  const namespaces = new Set([PUBLIC]);
  for (const { model } of tables) if (model.namespace !== undefined && !model.external) namespaces.add(model.namespace);
  return {
    tables: new Map(
      tables.filter(({ model }) => read.has(model.sqlName)).map((table) => [nameKey(sqlNameOfType(table)), table]),
    ),
    others: new Set([...created, ...stated, ...added].map(nameKey)),
    widened: new Set(widening.map(({ relation }) => nameKey(nameIn(relation)))),
    namespaces,
  };
}

const nameIn = (relation: RangeVar | undefined): QualifiedName => qualify(relationPath(relation));

/** Without those that name a part of the same query. */
function relationsIn(objects: readonly object[]): RangeVar[] {
  const all = objects as readonly { ctename?: string; relname?: string; lockedRels?: Node[] }[];
  const queries = new Set(all.map(({ ctename }) => ctename));
  const locked = new Set<object>(all.flatMap(({ lockedRels }) => allOf('RangeVar', lockedRels)));
  return all.filter((part) => part.relname !== undefined && !queries.has(part.relname) && !locked.has(part));
}

function checkRelation(scope: Scope, relations: Relations, statement: StatementSymbol, relation: RangeVar): boolean {
  const name = nameIn(relation);
  const key = nameKey(name);
  if (relations.tables.has(key) || relations.others.has(key) || POSTGRES_OWN.test(name.name)) return true;
  if (!relations.namespaces.has(name.schema) || isIgnored(scope, name) || scope.brokenNames.size > 0) return true;
  if (as('AlterTableStmt', statement.node)?.missing_ok) return true;
  const isCalled = (text: string | undefined) => (table: TableSymbol) =>
    [table.model.name, table.model.sqlName].some((own) => own.toLowerCase() === text?.toLowerCase());
  const same = scope.tables.find(isCalled(name.name));
  // An extension may bring tables and views of its own.
  if (!same && hasUnknownExtension(scope)) return true;
  const near = closest(
    name.name,
    scope.tables.map(({ model }) => model.sqlName),
  );
  const meant = same ?? scope.tables.find(isCalled(near));
  const { location } = relation;
  const span = location === undefined ? spanOfName(statement, name.name) : statement.spanAt(location);
  const text = meant && quoteQualified(sqlNameOfType(meant));
  scope.problems.push(
    error('unknown-table', span, `In SQL there is no table or view named ${show(relationPath(relation).join('.'))}.`, {
      hint: text
        ? `SQL lines use SQL names. Did you mean ${text}?`
        : 'Declare it. If something else creates it, give its table line external@ true.',
      ...(text && !relation.schemaname && { fix: { title: `Change to ${text}`, span, text } }),
    }),
  );
  return false;
}

/** Only where every column comes from a table line. */
function checkColumns(
  scope: Scope,
  { tables, widened }: Relations,
  statement: StatementSymbol,
  sources: readonly RangeVar[],
  columns: Uses['columns'],
): void {
  if (columns.length === 0) return;
  const lists = sources.map((relation) => {
    const key = nameKey(nameIn(relation));
    const table = tables.get(key);
    return table && !table.model.external && !widened.has(key) ? table.model.fields : NONE;
  });
  if (lists.length === 0 || lists.some((list) => list.length === 0)) return;
  const known = new Set<string>();
  for (const list of lists) for (const { sqlName } of list) known.add(sqlName);
  for (const { name, location } of columns) {
    if (known.has(name) || creates(scope, 'FUNCTION', name)) continue;
    const fields = lists.flat();
    const sqlNames = [...known];
    const meant =
      fields.find((field) => field.name.toLowerCase() === name.toLowerCase())?.sqlName ?? closest(name, sqlNames);
    const hint = meant
      ? `SQL lines use SQL names. Did you mean ${quoteName(meant)}?`
      : `There are ${listed(sqlNames)}.`;
    const message = `In SQL, no table of this statement has a column named ${show(name)}.`;
    scope.problems.push(
      error(
        'unknown-field',
        location === undefined ? spanOfName(statement, name) : statement.spanAt(location),
        message,
        { hint },
      ),
    );
  }
}

/** The parser keeps no place for some names. */
function spanOfName({ sql, span, spanOf }: StatementSymbol, name: string): Span {
  const token = tokensOf(sql).findLast((each) => nameOf(sql, each) === name);
  return token ? spanOf(token) : span;
}

/** Aliases, and all else that a result's column may be named after. */
function otherNames(objects: readonly object[], columns: readonly ColumnRef[]): string[] {
  const inColumns = new Set<object>(columns.flatMap(({ fields }) => fields ?? []));
  return objects.flatMap((part) => {
    const { name, aliasname, relname } = part as Record<string, unknown>;
    const texts = [name, aliasname, relname, ...(inColumns.has(part) ? [] : strings([part as Node]))];
    return texts.filter((text) => typeof text === 'string');
  });
}
