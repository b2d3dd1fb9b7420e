import { posix } from 'node:path';
import { languages, Range, window, Uri, type TextDocumentShowOptions } from 'vscode';
import type { Diagnostic, Place } from '../../src/schema/diagnostics';
import { count } from '../../src/syntax/problem';

export function fileName(uri: Uri): string {
  return posix.basename(uri.path);
}

/** Notifications turn `[label](command:…)` into a link, and a file's text must not make one. */
export function quoteForNotification(text: string): string {
  return text.replaceAll('](', ']\u200B(');
}

export function firstError(diagnostics: readonly Diagnostic[]): Diagnostic | undefined {
  return diagnostics.find(({ severity }) => severity === 'error');
}

/** The file of the source's schema that a place is in. */
function fileWith(source: Uri, { file }: Place): Uri {
  return file === undefined ? source : Uri.parse(file);
}

export function describe(source: Uri, diagnostic: Diagnostic): string {
  const { line, column, message } = diagnostic;
  return `${fileName(fileWith(source, diagnostic))}:${line}:${column}: ${message}`;
}

/** Whether the editor marks it already. Those of a target other than Postgres it does not. */
export function isMarked(source: Uri): (diagnostic: Diagnostic) => boolean {
  const marked = new Set(
    languages
      .getDiagnostics()
      .flatMap(([uri, found]) => found.map(({ range, code }) => keyOf(uri, range.start.line + 1, code))),
  );
  return (diagnostic) => marked.has(keyOf(fileWith(source, diagnostic), diagnostic.line, diagnostic.code));
}

function keyOf(uri: Uri, line: number, code: unknown): string {
  return JSON.stringify([uri.toString(), line, code]);
}

/** Shows the first error, or else the first warning that the editor does not mark, with a way to its place. */
export async function notify(source: Uri, diagnostics: readonly Diagnostic[]): Promise<void> {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const inEditor = isMarked(source);
  const [first, ...others] = errors.length > 0 ? errors : diagnostics.filter((diagnostic) => !inEditor(diagnostic));
  if (!first) return;
  const more = others.length > 0 ? `(And ${count(others.length, `more ${first.severity}`)}.)` : undefined;
  const text = quoteForNotification([describe(source, first), first.hint, more].filter(Boolean).join(' '));
  const chosen =
    errors.length > 0
      ? await window.showErrorMessage(`Cannot compile. ${text}`, 'Go to Error')
      : await window.showWarningMessage(text, 'Go to Warning');
  if (chosen) await reveal(source, first);
}

/** Selects a place, in the editor that shows its file if there is one. */
export async function reveal(source: Uri, place: Place, options: TextDocumentShowOptions = {}): Promise<void> {
  const { line, column, endLine, endColumn } = place;
  const file = fileWith(source, place);
  const editor = window.visibleTextEditors.find(({ document }) => document.uri.toString() === file.toString());
  await window.showTextDocument(file, {
    ...options,
    selection: new Range(line - 1, column - 1, endLine - 1, endColumn - 1),
    ...(editor?.viewColumn && { viewColumn: editor.viewColumn }),
  });
}
