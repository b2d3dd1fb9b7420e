import { CompletionItemKind } from 'vscode-languageserver';
import { isCsvPath, resolvePath } from '../../schema/files/paths';
import { quote, unescape } from '../../syntax/quoting';
import type { OpenDocument } from '../document';
import { nodeAt, wordOr, type Choice, type Cursor, type Offer } from './offer';

/** The folders, and the CTS and SQL files or the CSV files that the schema lacks, for the last step of a path. */
export function inIncludePath(
  cursor: Cursor,
  { workspace, file, schema }: OpenDocument,
  wantsCsv: boolean,
): Offer | undefined {
  const { scope, offset } = cursor;
  if (file.path === undefined) return undefined;
  const node = nodeAt(cursor, 'text', 'number', 'string', 'unclosed_string');
  const word = wordOr(node, offset);
  const isQuoted = node?.type.endsWith('string') ?? false;
  const isClosed = node?.type === 'string';
  if (isQuoted && (offset === word.start || (isClosed && offset === word.end))) return undefined;
  const start = word.start + Number(isQuoted);
  const typedFolder = scope.text.slice(start, offset).replace(/[^/]*$/, '');
  const folder = resolvePath(file.path, isQuoted ? unescape(typedFolder) : typedFolder);
  const own = scope.text.slice(start, word.end - Number(isClosed));
  const taken = new Set(schema.files.map(({ path }) => path));
  taken.delete(resolvePath(file.path, own));
  const choices = workspace.namesIn(folder).flatMap((name): Choice | [] => {
    const isFolder = name.endsWith('/');
    const isOffered = isFolder ? name !== 'node_modules/' : wantsCsv ? isCsvPath(name) : /\.(cts|sql)$/i.test(name);
    const path = resolvePath(file.path, typedFolder + name);
    if (!isOffered || name.startsWith('.') || taken.has(path) || path === file.path) return [];
    const kind = isFolder ? CompletionItemKind.Folder : CompletionItemKind.File;
    if (isQuoted) return { label: name, kind, text: quote(name).slice(1, -1), filter: name };
    if (!/[,"]|^[\s[{]/.test(name)) return { label: name, kind };
    return typedFolder === '' ? { label: name, kind, text: quote(name), filter: name } : [];
  });
  const end = node?.type === 'unclosed_string' ? offset : word.end - Number(isClosed);
  return { span: { start: start + typedFolder.length, end }, choices };
}
