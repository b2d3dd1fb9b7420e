import type { TextEdit } from 'vscode-languageserver';
import { applyEdits, type Edit } from '../../syntax/format';
import type { OpenSchema } from '../open-schema';
import type { TextFile } from '../text-file';

/** Edits by their files. One that several tables or schemas call for counts once. */
export class FileEdits {
  private readonly byFile = new Map<TextFile, Map<string, Edit>>();

  add(schema: OpenSchema, { span: whole, text }: Edit): void {
    const { file, span } = schema.inFile(whole);
    const edits = this.byFile.get(file) ?? new Map<string, Edit>();
    // Several lines may go in at one place, but a name is replaced only once.
    this.byFile.set(file, edits.set(span.end > span.start ? `${span.start}` : `${span.start} ${text}`, { span, text }));
  }

  /** Adds an edit in place of those that lie within it. */
  replace(schema: OpenSchema, edit: Edit): void {
    const { file, span } = schema.inFile(edit.span);
    const edits = this.byFile.get(file);
    for (const [key, { span: other }] of edits ?? [])
      if (other.start >= span.start && other.end <= span.end && other.end > other.start) edits?.delete(key);
    this.add(schema, edit);
  }

  copy(): FileEdits {
    const copy = new FileEdits();
    for (const [file, edits] of this.byFile) copy.byFile.set(file, new Map(edits));
    return copy;
  }

  /** Each file, and what it would become. */
  results(): Map<TextFile, TextFile> {
    return new Map(this.inOrder().map(([file, edits]) => [file, file.withText(applyEdits(file.text, edits))]));
  }

  changes(): Record<string, TextEdit[]> {
    return Object.fromEntries(
      this.inOrder().map(([file, edits]) => [
        file.uri,
        edits.map(({ span, text }) => ({ range: file.rangeOf(span), newText: text })),
      ]),
    );
  }

  private inOrder(): [TextFile, Edit[]][] {
    return Array.from(this.byFile, ([file, edits]) => [
      file,
      [...edits.values()].sort((a, b) => a.span.start - b.span.start || a.span.end - b.span.end),
    ]);
  }
}
