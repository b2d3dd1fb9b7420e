import { wordOf } from '../schema/clauses/cursor';
import { sourceOf } from '../schema/clauses/source';
import { tableNamed, type Mention, type Scope, type StatementSymbol } from '../schema/symbols';
import { isVersion2 } from '../schema/version';
import type { AnnotationDeclaration, SqlDeclaration } from '../syntax/declarations';
import type { Span } from '../syntax/problem';
import { startingIn } from './spans';
import { namesInStatement, type SqlMention } from './sql-lines/names';
import { columnOf } from './sql-lines/sources';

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
export function mentionsInValue(scope: Scope, { target, field, name, value }: AnnotationDeclaration): Mention[] {
  if (!value) return [];
  if (isVersion2(scope)) return startingIn(inOrder(scope.mentions), value);
  const table = !field && name.text.toLowerCase() === 'check' ? tableNamed(scope, target) : undefined;
  if (!table) return [];
  // Version 1 does not parse its SQL, so only a name in quotes is surely no keyword.
  const source = sourceOf(value);
  return source.tokens.flatMap((token, index) => {
    const [before, after] = [source.tokens[index - 1], source.tokens[index + 1]].map(
      (near) => source.text[near?.start ?? -1],
    );
    const word =
      token.kind === 'name' && before !== ':' && after !== '(' && after !== '.' ? wordOf(source, token) : undefined;
    const symbol = columnOf(table, word?.sql);
    return word && symbol ? { span: source.spanOf(token), symbol, isSqlName: true } : [];
  });
}
