import { CompletionItemKind } from 'vscode-languageserver';
import type { Scope, TableSymbol, TypeSymbol } from '../../schema/symbols';
import type { SyntaxNode } from '../../syntax/parser';
import type { Span } from '../../syntax/problem';
import { spellName } from '../../syntax/quoting';
import { typeLabel } from '../describe';
import { touches } from '../spans';

export interface Cursor {
  readonly scope: Scope;
  readonly offset: number;
  /** The tree of the declaration there, each parent before its children. */
  readonly nodes: readonly SyntaxNode[];
}

export interface Choice {
  readonly label: string;
  readonly kind: CompletionItemKind;
  /** What is put in; the label by default. */
  readonly text?: string;
  /** What the typed text is matched with; `text` by default. */
  readonly filter?: string;
  readonly detail?: string | undefined;
  readonly documentation?: string | undefined;
  /** `text` with tab stops, for editors that have them. */
  readonly snippet?: string;
}

/** The choices for a span, the likeliest first. */
export interface Offer {
  readonly span: Span;
  readonly choices: Iterable<Choice>;
  /** Whether the choices depend on the typed text, so that the editor must ask again for each character. */
  readonly followsTyping?: true;
}

/** The word at the cursor, or an empty span there. */
export function wordOr(word: Span | undefined, offset: number): Span {
  return touches(word, offset) ? word : { start: offset, end: offset };
}

/** The innermost node of one of the types that the cursor touches. */
export function nodeAt({ nodes, offset }: Cursor, ...types: string[]): SyntaxNode | undefined {
  return nodes.findLast((node) => types.includes(node.type) && touches(node, offset));
}

export function* typeChoices(symbols: Iterable<TypeSymbol>): Generator<Choice> {
  const kinds = {
    table: CompletionItemKind.Struct,
    enum: CompletionItemKind.Enum,
    group: CompletionItemKind.Interface,
  };
  for (const { model, declaration } of symbols) {
    const { kind } = declaration;
    yield { label: spellName(model.name), kind: kinds[kind], detail: kind, documentation: model.description };
  }
}

export function* tableChoices({ types }: Scope): Generator<Choice> {
  for (const symbol of types.values()) if (symbol.kind === 'table') yield* typeChoices([symbol]);
}

export function fieldChoices(table: TableSymbol | undefined, spell: (name: string) => string = spellName): Choice[] {
  return Array.from(table?.fieldsByName ?? [], ([name, field]) => ({
    label: spell(name),
    kind: CompletionItemKind.Field,
    detail: typeLabel(field),
    documentation: field.model?.description,
  }));
}

export function keywordChoices(words: readonly string[]): Choice[] {
  return words.map((label) => ({ label, kind: CompletionItemKind.Keyword }));
}
