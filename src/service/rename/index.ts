import type { Position, Range, TextEdit } from 'vscode-languageserver';
import { spellStep } from '../../schema/display';
import { quoteName, quoteText } from '../../sql/quote';
import type { Edit } from '../../syntax/format';
import { show, type Problem, type Span } from '../../syntax/problem';
import { normalize, quote, spellName, unescape } from '../../syntax/quoting';
import type { OpenDocument } from '../document';
import { spellEnumValue } from '../enum-values';
import type { Histories } from '../history';
import { allOccurrences, occurrenceAt, schemasSharing, type Occurrence } from '../occurrences';
import type { OpenSchema } from '../open-schema';
import { spellInClause, spellInSql } from '../sql-spelling';
import { declaringSpan, nameOf, type Entity } from '../symbols';
import { earlierNamesIn } from './earlier-names';
import { FileEdits } from './edits';
import { keepData } from './keep-data';
import { KeptNames } from './kept-names';
import { NewNames } from './new-names';
import { RenameRefusal } from './refusal';

export interface Renaming {
  /** By URI, as in a `WorkspaceEdit`. */
  readonly changes: Record<string, TextEdit[]>;
  /** What the user must be told about SQL that the rename could not follow. */
  readonly notices: readonly string[];
  /** Set if a database may have the old name, and no history tells. */
  readonly advice?: string | undefined;
}

const SPELLINGS: Readonly<Record<Occurrence['form'], (name: string) => string>> = {
  name: spellName,
  derived: spellName,
  quoted: quote,
  step: spellStep,
  value: spellEnumValue,
  clause: spellInClause,
  sql: spellInSql,
  'quoted sql': quoteName,
  'sql string': quoteText,
};

export function prepareRename(
  document: OpenDocument,
  position: Position,
): { range: Range; placeholder: string } | undefined {
  const occurrence = occurrenceAt(document.schema, document.offsetAt(position));
  return occurrence && { range: document.rangeOf(occurrence.span), placeholder: nameOf(occurrence.entity) };
}

/** Renames an entity, and with it every name that is derived from it. The new name may come in quotes. */
export function rename(
  document: OpenDocument,
  position: Position,
  typed: string,
  histories: Histories = new Map(),
): Renaming | undefined {
  const renamed = occurrenceAt(document.schema, document.offsetAt(position))?.entity;
  if (!renamed) return undefined;
  const bare = typed.trim();
  const name = normalize(/^".*"$/s.test(bare) ? unescape(bare.slice(1, -1)) : bare);
  if (name === '') throw new RenameRefusal('A name cannot be empty.');
  if (name === nameOf(renamed)) return { changes: {}, notices: [] };
  const identity = declaringSpan(renamed);
  const schemas = new Map(
    schemasSharing(document, renamed).map((schema) => [schema, new NewNames(schema.scope, identity, name)]),
  );
  const edits = new FileEdits();
  const kept = new KeptNames(edits);
  for (const [schema, names] of schemas) {
    checkReadable(schema, renamed);
    // A capture may legally repeat, but would then take over the other's links.
    if (renamed.kind === 'capture' && schema.scope.captures.has(name))
      throw new RenameRefusal(`Another record is already captured as ${show(name)}.`);
    kept.decide(schema, names, renamed);
  }
  for (const [schema, names] of schemas) {
    for (const occurrence of allOccurrences(schema)) {
      const edit = editAt(occurrence, names, kept.spans);
      if (edit) edits.add(schema, edit);
    }
  }
  const earlier = earlierNamesIn(document.workspace);
  const { check, offered, advice } = keepData(
    { renamed, name, schemas, kept: kept.spans },
    histories,
    edits,
    earlier.of(document.schema, renamed),
  );
  const results = edits.results();
  const reached = [...results.keys()].flatMap((file) => document.workspace.schemasOf(file));
  for (const schema of new Set([...schemas.keys(), ...reached])) checkHarmless(schema, schema.withFiles(results));
  check();
  earlier.move(document.schema, renamed, name, offered);
  return { changes: edits.changes(), notices: [...kept.notices], advice };
}

function editAt(occurrence: Occurrence, names: NewNames, kept: ReadonlySet<Span>): Edit | undefined {
  const { span, entity, form, isSqlName, isInQuotes, output } = occurrence;
  if (form === 'derived' && !names.isRenamed(entity)) return undefined;
  const hasSqlName = isSqlName && entity.kind !== 'value' && entity.kind !== 'capture';
  const name = hasSqlName ? names.inSql(entity) : names.of(entity);
  if (name === undefined || (hasSqlName ? kept.has(declaringSpan(entity)) : name === nameOf(entity))) return undefined;
  const text = SPELLINGS[form](name);
  if (form === 'derived') return { span: { start: span.start, end: span.start }, text };
  if (isInQuotes) return { span, text: quote(text).slice(1, -1) };
  // As in Postgres, a view's columns keep their names.
  if (output && output.alias === undefined)
    return { span, text: `${text} AS ${names.scope.text.slice(span.start, span.end)}` };
  const isOnOneLine = output && !/[\r\n]/.test(names.scope.text.slice(span.end, output.span.end));
  return { span: isOnOneLine && output.alias === name ? output.span : span, text };
}

/** What cannot be read may hold the name too. */
function checkReadable({ fileSet, scope }: OpenSchema, { kind }: Entity): void {
  if (!fileSet.isWhole) throw new RenameRefusal('A file of this schema cannot be read. Fix that first.');
  if (scope.lostStatement && kind !== 'capture')
    throw new RenameRefusal('An SQL line of this schema has a mistake. Fix that first.');
}

function checkHarmless(before: OpenSchema, after: OpenSchema): void {
  const errorsOf = ({ problems }: OpenSchema): Problem[] => problems.filter(({ severity }) => severity === 'error');
  const [known, errors] = [errorsOf(before), errorsOf(after)];
  // Messages hold names, and lines may move, so errors are counted by their codes.
  const room = new Map<string, number>();
  for (const { code } of known) room.set(code, (room.get(code) ?? 0) + 1);
  for (const { code } of errors) room.set(code, (room.get(code) ?? 0) - 1);
  const messages = new Set(known.map(({ message }) => message));
  const suspects = errors.filter(({ code }) => (room.get(code) ?? 0) < 0);
  const added = suspects.find(({ message }) => !messages.has(message)) ?? suspects[0];
  if (added) throw new RenameRefusal(added.message);
  const stepsOf = ({ scope }: OpenSchema): number[] => scope.displaySteps.map(({ field }) => field.index);
  const [old, now] = [stepsOf(before), stepsOf(after)];
  if (now.length <= old.length && now.join() !== old.join())
    throw new RenameRefusal('With this name, a display format would show another field.');
  if (after.scope.mentions.length < before.scope.mentions.length)
    throw new RenameRefusal('With this name, an expression would mean something else.');
}
