import { workspace, type TextDocument } from 'vscode';
import { isSqlPath } from '../../src/schema/files/paths';
import type { Text } from './job';

/** Whether a schema could include it. */
export function mayBePart({ uri, languageId }: TextDocument): boolean {
  return uri.scheme === 'file' && (languageId === 'cts' || isSqlPath(uri.path));
}

/** The text of the source, and of each document that may be a part of its schema. A saved SQL file is read if it is needed. */
export function openTexts(source: TextDocument): Text[] {
  const others = workspace.textDocuments.filter(
    (document) =>
      document.uri.toString() !== source.uri.toString() &&
      mayBePart(document) &&
      (document.languageId === 'cts' || document.isDirty),
  );
  // A preview outlives its source's tab. Then the file on disk counts.
  const own =
    source.isClosed && source.uri.scheme === 'file'
      ? workspace.textDocuments.filter(({ uri }) => uri.toString() === source.uri.toString())
      : [source];
  return [...own, ...others].map((document) => ({ uri: document.uri.toString(), text: document.getText() }));
}
