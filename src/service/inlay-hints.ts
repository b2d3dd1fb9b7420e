import { InlayHintKind, type InlayHint, type Range } from 'vscode-languageserver';
import { tableNamed } from '../schema/symbols';
import type { RecordDeclaration } from '../syntax/declarations';
import { spellName } from '../syntax/quoting';
import type { OpenDocument } from './document';
import { touches } from './spans';
import { fieldOfSlot } from './record-slots';

/** Puts its field's name before each value of a record. */
export function inlayHints(document: OpenDocument, range: Range): InlayHint[] {
  const span = document.spanOf(range);
  return document.schema
    .declarationsIn(span)
    .flatMap((declaration) => (declaration.kind === 'record' ? hintsIn(document, declaration) : []))
    .filter(({ offset }) => touches(span, offset))
    .map(({ offset, name }) => ({
      position: document.positionAt(offset),
      label: `${spellName(name)}:`,
      kind: InlayHintKind.Parameter,
      paddingRight: true,
    }));
}

function hintsIn({ scope }: OpenDocument, record: RecordDeclaration): { offset: number; name: string }[] {
  const table = tableNamed(scope, record.name);
  return record.values.flatMap(({ kind, start, end }, position) => {
    const name = table && fieldOfSlot(table, position)?.name;
    // After the last comma there is no value yet, and a hint would stand where the cursor is.
    if (name === undefined || (kind === 'empty' && position === record.values.length - 1)) return [];
    return { offset: kind === 'empty' ? end : start, name };
  });
}
