import { CompletionItemKind } from 'vscode-languageserver';
import { TARGET_NAMES, TARGETS } from '../../emit/targets';
import { resolvePath } from '../../schema/files/paths';
import type { OpenDocument } from '../document';
import type { Choice, Cursor, Offer } from './offer';

/** In the value of `output@`, which begins at `start`: the targets, and then the folders of the path. */
export function inOutput(
  { scope, offset }: Cursor,
  start: number,
  { workspace, file }: OpenDocument,
): Offer | undefined {
  const [, target = '', path] = /^\s*([\w-]*)(?:\s+"?([^"]*))?$/.exec(scope.text.slice(start, offset)) ?? [];
  const end = offset + (/^[\w.-]*/.exec(scope.text.slice(offset, offset + 255))?.[0].length ?? 0);
  if (path === undefined) {
    if (scope.text.slice(start, offset).trim() !== target) return undefined;
    const kind = CompletionItemKind.EnumMember;
    const choices = TARGET_NAMES.map((label) => ({ label, kind, detail: TARGETS[label].title }));
    return { span: { start: offset - target.length, end }, choices };
  }
  if (file.path === undefined) return undefined;
  const folder = path.replace(/[^/]*$/, '');
  const choices = workspace
    .namesIn(resolvePath(file.path, folder))
    .filter((name) => /^[^.,"][^,"]*\/$/.test(name) && name !== 'node_modules/')
    .map((label): Choice => ({ label, kind: CompletionItemKind.Folder }));
  return { span: { start: offset - path.length + folder.length, end }, choices };
}
