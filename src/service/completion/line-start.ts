import { CompletionItemKind } from 'vscode-languageserver';
import type { Name } from '../../syntax/declarations';
import snippets from '../snippets.json';
import { annotationChoices, subjectChoices } from './annotations';
import { wordOr, type Choice, type Cursor, type Offer } from './offer';

const SNIPPET_CHOICES: readonly Choice[] = Object.entries(snippets).map(([title, { prefix, body, description }]) => ({
  label: prefix,
  kind: CompletionItemKind.Snippet,
  filter: prefix,
  text: body.replace(/\$\{\d+:([^}]*)\}/g, '$1'),
  snippet: body,
  detail: title,
  documentation: description,
}));

/** On a line that holds nothing yet, or one word. */
export function atLineStart({ scope, offset }: Cursor, word: Name | undefined): Offer {
  return {
    span: wordOr(word, offset),
    choices: [...SNIPPET_CHOICES, ...annotationChoices(scope, 'schema', false), ...subjectChoices(scope)],
  };
}
