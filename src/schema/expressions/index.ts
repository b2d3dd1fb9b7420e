import type { ColumnRef, Node, TypeName } from 'libpg-query';
import type { Token } from '../../sql/lexer';
import { PUBLIC, qualify } from '../../sql/names';
import { as, objectsIn, strings } from '../../sql/nodes';
import { quoteName, quoteQualified } from '../../sql/quote';
import { error, type Span } from '../../syntax/problem';
import { wordOf } from '../clauses/cursor';
import { joinTokens, textOfToken, type Source } from '../clauses/source';
import { fieldCalled, findFieldCalled, mention } from '../mentions';
import type { EnumSymbol, ExpressionTree, FieldSymbol, Scope, TableSymbol } from '../symbols';
import { isCatalogType } from '../types/table';
import { checkComparisons } from './comparisons';
import { parseExpression, type Parsed } from './parse';
import { checkTimeZones } from './time-zones';
import { inferTypes } from './types';
import { checkUse, mustBeImmutable, type Use } from './uses';

export interface Expression {
  /** With each field as its quoted SQL name, and without outer parentheses. */
  readonly sql: string;
  /** The fields that it names, with the first place of each. */
  readonly fields: ReadonlyMap<FieldSymbol, Span>;
  /** Set if it is nothing but a field. */
  readonly field: FieldSymbol | undefined;
  readonly tree: ExpressionTree;
}

/** What the names in an expression stand for, while they are being looked up. */
interface Names {
  readonly scope: Scope;
  readonly table: TableSymbol;
  readonly parsed: Parsed;
  readonly spellings: Map<Token | undefined, string>;
  readonly columns: Map<ColumnRef, FieldSymbol>;
  readonly enums: Map<TypeName, EnumSymbol>;
  isValid: boolean;
}

/** Checks an expression over a table's fields. Gives undefined after a mistake. */
export function resolveExpression(scope: Scope, table: TableSymbol, source: Source, use: Use): Expression | undefined {
  const parsed = parseExpression(scope, withoutParentheses(source), table);
  if (!parsed) return undefined;
  const nodes = objectsIn(parsed.root) as Node[];
  if (!checkUse(scope, parsed, nodes, use)) return undefined;
  const names: Names = {
    scope,
    table,
    parsed,
    spellings: new Map(),
    columns: new Map(),
    enums: new Map(),
    isValid: true,
  };
  for (const node of nodes) {
    if ('ColumnRef' in node) resolveColumn(names, node.ColumnRef);
    else if ('TypeCast' in node && node.TypeCast.typeName) resolveType(names, node.TypeCast.typeName);
  }
  if (!checkComparisons(scope, names, nodes, use) || !names.isValid) return undefined;
  if (mustBeImmutable(use) && !checkTimeZones(scope, parsed, nodes, names.columns)) return undefined;
  const types = inferTypes(scope, names, nodes, use);
  if (!types) return undefined;
  const fields = new Map<FieldSymbol, Span>();
  for (const [{ location }, field] of [...names.columns].sort(([a], [b]) => (a.location ?? 0) - (b.location ?? 0)))
    if (!fields.has(field)) fields.set(field, parsed.spanAt(location));
  const column = as('ColumnRef', parsed.root);
  const sql = joinTokens(parsed.source, (token) => names.spellings.get(token)).join('');
  const tree = { root: parsed.root, columns: names.columns, types };
  return { sql, fields, field: column && names.columns.get(column), tree };
}

function withoutParentheses(source: Source): Source {
  const texts = source.tokens.map((token) => textOfToken(source, token));
  let outer = texts.findIndex((text) => text !== '(');
  const last = texts.findLastIndex((text) => text !== ')');
  let depth = outer;
  // The outer pairs are those that stay open from the first other token to the last.
  for (const text of texts.slice(outer, last + 1)) {
    depth += text === '(' ? 1 : text === ')' ? -1 : 0;
    outer = Math.min(outer, depth);
  }
  const isPlain = outer <= 0 || last < outer;
  return isPlain ? source : { ...source, tokens: source.tokens.slice(outer, -outer) };
}

function resolveColumn(names: Names, column: ColumnRef): void {
  const { scope, table, parsed, spellings } = names;
  const { source } = parsed;
  const index = parsed.indexAt(column.location);
  const [first, dot, second] = source.tokens.slice(index, index + 3);
  const word = wordOf(source, first);
  const parts = column.fields?.length ?? 0;
  const { name, sqlName } = table.model;
  const namesTable = word !== undefined && (word.text === name || word.sql === sqlName);
  if (word && parts === 1 && word.sql === 'tableoid') return;
  if (namesTable && (parts === 1 ? !fieldCalled(table, word) : textOfToken(source, second) === '*')) {
    // The whole row.
    mention(scope, word, table);
    spellings.set(first, quoteName(sqlName));
    return;
  }
  const isQualified = namesTable && parts === 2;
  if (isQualified) {
    mention(scope, word, table);
    spellings.set(first, '').set(dot, '');
  } else if (parts > 1) {
    const hint = 'Name a field of this table alone. A part of a composite value is written (Field).part';
    const message = 'An expression can name only the fields of its own table.';
    scope.problems.push(error('invalid-expression', parsed.spanAt(column.location), message, { hint }));
  }
  const token = isQualified ? second : first;
  const own = isQualified || parts === 1 ? wordOf(source, token) : undefined;
  const field = own && findFieldCalled(scope, table, own);
  if (field?.model) {
    names.columns.set(column, field);
    spellings.set(token, quoteName(field.model.sqlName));
  } else {
    names.isValid = false;
  }
}

/** A cast may name an enum as CTS does. */
function resolveType({ scope, parsed, spellings, enums }: Names, type: TypeName): void {
  const path = strings(type.names);
  if (path[0] === 'pg_catalog' || (path.length === 1 && isCatalogType(path[0] ?? ''))) return;
  const token = parsed.source.tokens[parsed.indexAt(type.location) + 2 * (path.length - 1)];
  const word = wordOf(parsed.source, token);
  const { schema, name } = qualify(path);
  const bySqlName = scope.enums.find(({ model }) => model.sqlName === name && (model.namespace ?? PUBLIC) === schema);
  const symbol = bySqlName ?? (word && path.length === 1 ? scope.types.get(word.text) : undefined);
  if (!word || symbol?.kind !== 'enum') return;
  const { namespace = PUBLIC, sqlName } = symbol.model;
  mention(scope, word, symbol);
  enums.set(type, symbol);
  if (path.length === 1 && (!bySqlName || word.sql !== sqlName))
    spellings.set(token, quoteQualified({ schema: namespace, name: sqlName }));
}
