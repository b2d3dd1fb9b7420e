import { wordOf, type Word } from '../schema/clauses/cursor';
import { sourceOf, textOfToken } from '../schema/clauses/source';
import type { Mention, Scope, StatementSymbol } from '../schema/symbols';
import { isVersion2 } from '../schema/version';
import type { AnnotationDeclaration, AnnotationValue, SqlDeclaration } from '../syntax/declarations';
import type { Span } from '../syntax/problem';
import { startingIn } from './spans';
import { namesInStatement, type SqlMention } from './sql-lines/names';
import { columnOf } from './sql-lines/sources';
import { holdsClause, subjectOf } from './symbols';

const sorted = new WeakMap<readonly object[], readonly object[]>();

function inOrder<Item extends { readonly span: Span }>(items: readonly Item[]): readonly Item[] {
  if (!sorted.has(items)) sorted.set(items, items.toSorted(byPlace));
  return sorted.get(items) as readonly Item[];
}

const byPlace = (a: { readonly span: Span }, b: { readonly span: Span }): number => a.span.start - b.span.start;

export function statementsIn(scope: Scope, span: Span): StatementSymbol[] {
  return startingIn(inOrder(scope.statements), span);
}

export function wholeSpanOf({ sql, spanOf }: StatementSymbol): Span {
  return spanOf({ start: 0, end: sql.length });
}

export function mentionsInSql(scope: Scope, declaration: SqlDeclaration): SqlMention[] {
  return statementsIn(scope, declaration)
    .flatMap((statement) => namesInStatement(scope, statement).mentions)
    .sort(byPlace);
}

/** The names in an annotation's expressions, items and tail. */
export function mentionsInValue(scope: Scope, declaration: AnnotationDeclaration): Mention[] {
  const { field, name, value } = declaration;
  if (!value) return [];
  const checked = startingIn(inOrder(scope.mentions), value);
  if (checked.length > 0) return checked;
  const { type } = subjectOf(scope, declaration);
  if (type?.kind !== 'table') return [];
  // Version 1 does not parse its SQL, so only a name in quotes is surely no keyword.
  if (!isVersion2(scope) && !field && name.text.toLowerCase() === 'check')
    return possibleFields(value).flatMap((word) => {
      const symbol = word.isQuoted ? columnOf(type, word.sql) : undefined;
      return symbol ? { span: word, symbol, isSqlName: true } : [];
    });
  // An expression of a group is checked only in the tables that use the group, and there may be none.
  if (type.declaration.kind !== 'group' || !holdsClause(scope, declaration)) return [];
  return possibleFields(value).flatMap((word) => {
    const symbol = type.fieldsByName.get(word.text);
    return symbol ? { span: word, symbol } : [];
  });
}

/** The names that are not those of a type, a function or a table. */
function possibleFields(value: AnnotationValue): (Word & { isQuoted: boolean })[] {
  const source = sourceOf(value);
  return source.tokens.flatMap((token, index) => {
    const [before, after] = [index - 1, index + 1].map((near) => textOfToken(source, source.tokens[near]));
    const word = before !== ':' && after !== '(' && after !== '.' ? wordOf(source, token) : undefined;
    return word ? { ...word, isQuoted: token.kind === 'name' } : [];
  });
}
