import { CodeActionKind, type CodeAction } from 'vscode-languageserver';
import { show } from '../../syntax/problem';
import type { OpenDocument } from '../document';
import { occurrencesIn } from '../occurrences';
import { earlierNamesIn } from '../rename/earlier-names';
import { FileEdits } from '../rename/edits';
import { hintEdits, hintOf, storedAs } from '../rename/hint-lines';
import { touches } from '../spans';
import { declaringSpan, nameOf } from '../symbols';

/** Offers `was@` for what was renamed: at each use, and anywhere in its declaration. */
export function addEarlierNames({ schema, workspace }: OpenDocument, at: number): CodeAction[] {
  const earlier = earlierNamesIn(workspace);
  const declaration = earlier.isEmpty ? undefined : schema.declarationAt(at);
  const near = [...(declaration ? occurrencesIn(schema, declaration) : [])].filter(
    ({ span, declares }) => declares ?? touches(span, at),
  );
  const entities = new Map(near.map(({ entity }) => [declaringSpan(entity), entity]));
  return [...entities.values()].flatMap((entity) =>
    earlier.of(schema, entity).flatMap((was) => {
      const items = storedAs(schema.scope, entity);
      if (items.every((item) => hintOf(item) === was)) return [];
      const edits = new FileEdits();
      for (const edit of hintEdits(schema, new Map(items.map((item) => [item, was])))) edits.add(schema, edit);
      const title = `Keep the data: say with was@ that ${show(nameOf(entity))} was ${show(was)}`;
      return { title, kind: CodeActionKind.QuickFix, edit: { changes: edits.changes() } };
    }),
  );
}
