// Every editor feature is a function of an OpenDocument. server.ts only carries them over the protocol.
import type { Range, TextEdit } from 'vscode-languageserver';
import { touches, type OpenDocument } from './document';
import { formattingEdits } from './format';

export { codeActions } from './code-actions';
export { completion, TRIGGER_CHARACTERS } from './completion';
export { diagnostics } from './diagnostics';
export { OpenDocument } from './document';
export { hover } from './hover';
export { inlayHints } from './inlay-hints';
export { definition, highlights, references } from './navigation';
export { foldingRanges, outline } from './outline';
export { prepareRename, rename, RenameRefusal } from './rename';
export { semanticTokens, TOKEN_LEGEND } from './semantic-tokens';
export { signatureHelp } from './signature-help';

/** Formats the document, or only the lines that a range touches. */
export function formatting(document: OpenDocument, range?: Range): TextEdit[] {
  const lines = range && document.linesOf(document.spanOf(range));
  return formattingEdits(document.syntax, document.scope)
    .filter(({ span }) => !lines || (touches(lines, span.start) && touches(lines, span.end)))
    .map((edit) => document.textEdit(edit));
}
