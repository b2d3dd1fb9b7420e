import { TextDocument, type TextEdit } from 'vscode-languageserver-textdocument';
import { OpenDocument } from '../../src/service';
import { loadSqlParser } from '../../src/sql/parser';
import { loadParser } from '../../src/syntax/parser';

export const URI = 'file:///shop.cts';
const CURSOR = '‸';
const parser = await loadParser();
await loadSqlParser();

export const open = (text: string) => new OpenDocument(parser, URI, text);

/** Opens a text in which ‸ marks the cursor. */
export function openAt(marked: string) {
  const document = open(marked.replace(CURSOR, ''));
  return [document, document.positionAt(marked.indexOf(CURSOR))] as const;
}

export const wholeOf = (document: OpenDocument) => document.rangeOf({ start: 0, end: document.text.length });

export function textIn(document: OpenDocument, range: TextEdit['range']) {
  const { start, end } = document.spanOf(range);
  return document.text.slice(start, end);
}

/** Applies edits as an editor does. It throws if two overlap. */
export const edited = (text: string, edits: TextEdit[]) =>
  TextDocument.applyEdits(TextDocument.create(URI, 'cts', 0, text), edits);
