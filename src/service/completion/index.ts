import { InsertTextFormat, type CompletionItem, type CompletionList, type Position } from 'vscode-languageserver';
import type { Declaration } from '../../syntax/declarations';
import type { OpenDocument } from '../document';
import { inAnnotation, inPath } from './annotations';
import { inDisplay } from './display';
import { atLineStart } from './line-start';
import { inMembers } from './members';
import { tableChoices, wordOr, type Choice, type Cursor, type Offer } from './offer';
import { inRecord } from './values';

/** These open the list only where a value follows: a space in a record or an annotation, the others in an annotation. */
const BEFORE_A_VALUE = [' ', '(', "'", '/'];

export const TRIGGER_CHARACTERS = ['{', '~', '.', ':', '[', '=', ...BEFORE_A_VALUE];

/** A longer list is cut, and the editor asks again as the word grows. */
const MOST_ITEMS = 200;

export interface CompletionOptions {
  /** Whether the editor expands snippets. */
  readonly snippets: boolean;
  /** The character that made the editor ask, if one did. */
  readonly trigger?: string | undefined;
}

export function completion(document: OpenDocument, position: Position, options: CompletionOptions): CompletionList {
  const offset = document.offsetAt(position);
  const declaration = document.schema.declarationAt(offset);
  const offer = offerAt(document, declaration, offset);
  const { trigger = '' } = options;
  const isWanted =
    !BEFORE_A_VALUE.includes(trigger) ||
    declaration?.kind === 'annotation' ||
    (declaration?.kind === 'record' && trigger === ' ');
  if (!offer || !isWanted) return { isIncomplete: false, items: [] };

  const { choices, isCut } = shortlist(offer.choices, document.schema.text.slice(offer.span.start, offset));
  const range = document.rangeOf(offer.span);
  const items = choices.map(({ label, kind, text = label, filter = text, detail, documentation, snippet }, index) => {
    const isSnippet = options.snippets && snippet !== undefined;
    return {
      label,
      kind,
      filterText: filter,
      sortText: String(index).padStart(3, '0'),
      textEdit: { range, newText: isSnippet ? snippet : text },
      ...(isSnippet && { insertTextFormat: InsertTextFormat.Snippet }),
      // VS Code shows `detail` only in the selected row.
      ...(detail !== undefined && { detail, labelDetails: { description: detail } }),
      ...(documentation !== undefined && { documentation }),
    } satisfies CompletionItem;
  });
  return { isIncomplete: isCut || offer.followsTyping === true, items };
}

function offerAt(document: OpenDocument, declaration: Declaration | undefined, offset: number): Offer | undefined {
  if (document.file.isSql) return undefined;
  const cursor: Cursor = { scope: document.scope, offset, nodes: document.schema.nodesAt(offset) };
  if (cursor.nodes.some(({ type, start, end }) => type === 'comment' && start < offset && offset <= end))
    return undefined;
  if (!declaration) return cursor.nodes.length === 0 ? atLineStart(cursor, undefined) : undefined;
  if (offset < declaration.start) return undefined;
  switch (declaration.kind) {
    case 'table':
    case 'group':
      return inMembers(cursor, declaration);
    case 'enum':
    case 'sql':
      return undefined;
    case 'annotation':
      return inAnnotation(cursor, declaration, document);
    case 'invalid': {
      const [first] = declaration.path;
      return first?.end === declaration.end && offset <= first.end
        ? atLineStart(cursor, first)
        : inPath(cursor, declaration.path, false);
    }
    case 'record':
    case 'display':
      if (offset <= declaration.name.end)
        return { span: wordOr(declaration.name, offset), choices: tableChoices(cursor.scope) };
      return declaration.kind === 'record' ? inRecord(cursor, declaration) : inDisplay(cursor, declaration);
  }
}

/** All choices, which the editor filters. Of too many, those that start with the typed text, then those that hold it. */
function shortlist(all: Iterable<Choice>, typed: string): { choices: Choice[]; isCut: boolean } {
  const choices = [...all];
  if (choices.length <= MOST_ITEMS) return { choices, isCut: false };
  const word = typed.replace(/^[["]+/, '').toLowerCase();
  const starting: Choice[] = [];
  const holding: Choice[] = [];
  for (const choice of choices) {
    const place = choice.label.toLowerCase().indexOf(word);
    if (place >= 0) (place <= (/^[["]/.test(choice.label) ? 1 : 0) ? starting : holding).push(choice);
    if (starting.length === MOST_ITEMS) break;
  }
  return { choices: starting.concat(holding).slice(0, MOST_ITEMS), isCut: true };
}
