import type { IndexElement, Table } from '../../catalog/model';
import { quoteIfNeeded } from '../../schema/types/sql-type';
import { nameOf, replaceTokens } from '../../sql/lexer';
import { as } from '../../sql/nodes';
import { quote, spellName } from '../../syntax/quoting';
import { columnReferences, editedExpression, parseExpression } from '../replay/text/expressions';
import { textAt, type Edit } from '../replay/text/tokens';
import type { Draft } from './draft';
import { plain } from './sql';

/** Words that the tails of constraints give a meaning. */
const CLAUSE_WORDS = /^(include|nulls|no|virtual|stored|match|valid|inherit)$/;

/** A column by the name of its field, as an expression or a list of fields has it. */
function fieldIn({ names }: Draft, table: Table, column: string): string {
  const name = names.fields.get(table)?.get(column) ?? column;
  const word = name.toLowerCase();
  const isPlain =
    spellName(name) === name &&
    !/^\d/.test(name) &&
    !CLAUSE_WORDS.test(word) &&
    (/\W/.test(word) || quoteIfNeeded(word) === word);
  return isPlain ? name : quote(name);
}

export function fieldList(draft: Draft, table: Table, columns: readonly string[]): string {
  return columns.map((column) => fieldIn(draft, table, column)).join(', ');
}

/** SQL with its keywords in lower case, as CTS's own are. */
function inLowerCase(sql: string): string {
  return replaceTokens(sql, (token) => (token.kind === 'word' ? nameOf(sql, token) : undefined));
}

/** An expression with the names of fields. */
export function spellExpression(draft: Draft, table: Table, sql: string): string {
  const lower = inLowerCase(plain(draft.lookup.tidy(sql, table)));
  const parsed = parseExpression(lower);
  if (!parsed) return sql;
  const fields = draft.names.fields.get(table);
  const edits = columnReferences(parsed).flatMap(({ name, range }): Edit[] =>
    fields?.has(name) ? [{ range, text: fieldIn(draft, table, name) }] : [],
  );
  return editedExpression(parsed, edits);
}

export function spellElement(draft: Draft, table: Table, element: IndexElement): string {
  const { column, expression = '', collation, operatorClass, descending, nulls, operator } = element;
  const words = [
    column === undefined
      ? enclosedUnlessCall(spellExpression(draft, table, expression))
      : fieldIn(draft, table, column),
    collation && `collate ${collation}`,
    operatorClass,
    descending && 'desc',
    nulls && `nulls ${nulls}`,
    operator && `with ${operator}`,
  ];
  return words.filter(Boolean).join(' ');
}

function enclosedUnlessCall(sql: string): string {
  const parsed = parseExpression(sql);
  const isCall =
    parsed &&
    (as('FuncCall', parsed.node) ?? as('CoalesceExpr', parsed.node)) &&
    parsed.statement.tokenIndexAt((Object.values(parsed.node)[0] as { location: number }).location) === 1;
  return isCall && textAt(parsed.statement, parsed.statement.tokens.length - 1) === ')' ? sql : `(${sql})`;
}
