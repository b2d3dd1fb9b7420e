import { TextDocument, type TextEdit } from 'vscode-languageserver-textdocument';
import { OpenDocument, Workspace } from '../../src/service';
import { NO_DISK } from '../../src/service/disk';
import { loadSqlParser } from '../../src/sql/parser';
import { loadCsvParser } from '../../src/syntax/csv-document';
import { loadParser } from '../../src/syntax/parser';

export const URI = 'file:///shop.cts';
const CURSOR = '‸';
const [parser] = await Promise.all([loadParser(), loadSqlParser(), loadCsvParser()]);

export const open = (text: string) => new OpenDocument(new Workspace(parser), URI, text);

/** Opens a text in which ‸ marks the cursor. */
export function openAt(marked: string) {
  const document = open(marked.replace(CURSOR, ''));
  return [document, document.positionAt(marked.indexOf(CURSOR))] as const;
}

export const wholeOf = (document: OpenDocument) => document.rangeOf(document.span);

export function textIn(document: OpenDocument, range: TextEdit['range']) {
  const { start, end } = document.spanOf(range);
  return document.schema.text.slice(start, end);
}

/** Applies edits as an editor does. It throws if two overlap. */
export const edited = (text: string, edits: TextEdit[]) =>
  TextDocument.applyEdits(TextDocument.create(URI, 'cts', 0, text), edits);

export const uriOf = (name: string) => `file:///${name}`;
export const nameOf = (uri: string) => uri.slice('file:///'.length);

/** A workspace on a disk that holds these files, as they are at each moment. */
export function workspaceOn(files: Record<string, string>) {
  const paths = () => Object.keys(files).map(uriOf).sort();
  return new Workspace(parser, {
    ...NO_DISK,
    read: (path) => files[nameOf(path)],
    stampOf: (path) => JSON.stringify([files[nameOf(path)]]),
    filesNear: (path) =>
      paths().filter((other) => other.endsWith('.cts') && path.startsWith(other.replace(/[^/]*$/, ''))),
    namesIn: (folder) =>
      paths().flatMap((path) => (path.startsWith(folder) ? path.slice(folder.length).replace(/\/.*/, '/') : [])),
  });
}

/** Opens only the file with the ‸. The others stay on disk. */
export function openAmong(marked: Record<string, string>) {
  const files = Object.fromEntries(Object.entries(marked).map(([name, text]) => [name, text.replace(CURSOR, '')]));
  const name = Object.keys(marked).find((key) => marked[key].includes(CURSOR))!;
  const document = new OpenDocument(workspaceOn(files), uriOf(name), files[name]);
  return { document, position: document.file.positionAt(marked[name].indexOf(CURSOR)), files };
}

export const editedAll = (files: Record<string, string>, changes: Record<string, TextEdit[]>) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, edited(text, changes[uriOf(name)] ?? [])]));
