// Every editor feature is a function of an OpenDocument. server.ts only carries them over the protocol.
import type { Range, TextEdit } from 'vscode-languageserver';
import { SyntaxDocument } from '../syntax/document';
import type { OpenDocument } from './document';
import { formattingEdits, inBoth } from './format';
import { touches } from './spans';

export { codeActions } from './fixes';
export { completion, TRIGGER_CHARACTERS } from './completion';
export { diagnostics } from './diagnostics';
export type { Disk } from './disk';
export { OpenDocument } from './document';
export { loadHistories } from './history';
export { hover } from './hover';
export { inlayHints } from './inlay-hints';
export { definition, highlights, references } from './navigation';
export { foldingRanges, outline } from './outline';
export { prepareRename, rename, type Renaming } from './rename';
export { RenameRefusal } from './rename/refusal';
export { semanticTokens, TOKEN_LEGEND } from './semantic-tokens';
export { signatureHelp } from './signature-help';
export { Workspace } from './workspace';

/** Formats the document, or only the lines that a range touches. */
export function formatting(document: OpenDocument, range?: Range): TextEdit[] {
  const { file, syntax, schema } = document;
  if (!(syntax instanceof SyntaxDocument)) return [];
  const lines = range && schema.inFile(schema.linesOf(document.spanOf(range))).span;
  // Only the whole schema can tell which spaces are data. A file in several gets the edits that suit them all.
  return document.workspace
    .schemasOf(file)
    .map(({ scope }) => formattingEdits(syntax, scope))
    .reduce(inBoth)
    .filter(({ span }) => !lines || (touches(lines, span.start) && touches(lines, span.end)))
    .map(({ span, text }) => ({ range: file.rangeOf(span), newText: text }));
}
