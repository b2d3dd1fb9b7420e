import type { Position, Range, WorkspaceEdit } from 'vscode-languageserver';
import { spellStep } from '../schema/display';
import { LONGEST_NAME } from '../schema/sql-names';
import type { FieldSymbol } from '../schema/symbols';
import { applyEdits, type Edit } from '../syntax/format';
import { show } from '../syntax/problem';
import { normalize, quote, spellName, unescape } from '../syntax/quoting';
import { OpenDocument } from './document';
import { spellEnumValue } from './enum-values';
import { allOccurrences, occurrenceAt, type Occurrence } from './occurrences';
import { declaringSpan, nameOf, type Entity } from './symbols';

/** Says why a rename would harm the file. */
export class RenameRefusal extends Error {}

const SPELLINGS: Readonly<Record<Occurrence['form'], (name: string) => string>> = {
  name: spellName,
  derived: spellName,
  quoted: quote,
  step: spellStep,
  value: spellEnumValue,
};

export function prepareRename(
  document: OpenDocument,
  position: Position,
): { range: Range; placeholder: string } | undefined {
  const occurrence = occurrenceAt(document, document.offsetAt(position));
  return occurrence && { range: document.rangeOf(occurrence.span), placeholder: nameOf(occurrence.entity) };
}

/** Renames an entity, and with it every name that is derived from it. The new name may come in quotes. */
export function rename(document: OpenDocument, position: Position, typed: string): WorkspaceEdit | undefined {
  const renamed = occurrenceAt(document, document.offsetAt(position))?.entity;
  if (!renamed) return undefined;
  const bare = typed.trim();
  const name = normalize(/^".*"$/s.test(bare) ? unescape(bare.slice(1, -1)) : bare);
  if (name === '') throw new RenameRefusal('A name cannot be empty.');
  // A capture may legally repeat, but would then take over the other's links.
  if (renamed.kind === 'capture' && name !== nameOf(renamed) && document.scope.captures.has(name))
    throw new RenameRefusal(`Another record is already captured as ${show(name)}.`);
  const edits = renamingEdits(document, renamed, name);
  checkHarmless(document, new OpenDocument(document.parser, document.uri, applyEdits(document.text, edits)));
  return { changes: { [document.uri]: edits.map((edit) => document.textEdit(edit)) } };
}

function renamingEdits(document: OpenDocument, renamed: Entity, name: string): Edit[] {
  const isRenamed = (entity: Entity): boolean => declaringSpan(entity) === declaringSpan(renamed);
  const ownName = (entity: Entity): string => (isRenamed(entity) ? name : nameOf(entity));

  /** `{Group.Id` is called GroupId: the name of the table, then that of the field, which may be derived in its turn. */
  const fieldName = (start: FieldSymbol): string => {
    let prefix = '';
    let field = start;
    for (let steps = 0; steps < LONGEST_NAME; steps++) {
      const { reference } = field.node;
      const type = reference?.target && document.scope.types.get(reference.target.text);
      if (isRenamed(field) || field.node.name || !type) return prefix + ownName(field);
      prefix += ownName(type);
      if (!field.target) return prefix + (reference.field?.text ?? '');
      field = field.target;
    }
    return nameOf(start);
  };

  const edits: Edit[] = [];
  for (const { span, entity, form } of allOccurrences(document)) {
    if (form === 'derived' && !isRenamed(entity)) continue;
    const newName = entity.kind === 'field' ? fieldName(entity) : ownName(entity);
    if (newName === nameOf(entity)) continue;
    edits.push({
      span: form === 'derived' ? { start: span.start, end: span.start } : span,
      text: SPELLINGS[form](newName),
    });
  }
  return edits;
}

function checkHarmless(before: OpenDocument, after: OpenDocument): void {
  // Messages hold names, so errors are matched by their line and code.
  const errorsOf = (document: OpenDocument): Map<string, string> =>
    new Map(
      document.problems
        .filter(({ severity }) => severity === 'error')
        .map(({ code, span, message }) => [`${document.positionAt(span.start).line} ${code}`, message]),
    );
  const known = errorsOf(before);
  for (const [key, message] of errorsOf(after)) if (!known.has(key)) throw new RenameRefusal(message);
  const stepsOf = ({ scope }: OpenDocument): number[] => scope.displaySteps.map(({ field }) => field.index);
  const [old, now] = [stepsOf(before), stepsOf(after)];
  if (now.length <= old.length && now.join() !== old.join())
    throw new RenameRefusal('With this name, a display format would show another field.');
}
