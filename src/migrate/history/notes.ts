import type { SyncedCell } from '../../catalog/model';
import type { QualifiedName } from '../../sql/names';
import { Script, type Piece } from '../../sql/script';
import { error, show, type Problem, type Span } from '../../syntax/problem';
import { within, type MigrationFile } from './files';

// A note is a comment line, `-- cts:<kind> <value>`, that holds what SQL cannot say. docs/history-format.md has the format.
// No note changes what a migration does to a database.

export const FORMAT = 1;

/** A thing's name in CTS, with its `was@` hint if it had one. */
export type Label = string | { readonly name: string; readonly was: string };

export interface TypeNote extends QualifiedName {
  readonly cts?: Label | undefined;
  /** By the names of its columns, or by its values. */
  readonly members?: Readonly<Record<string, Label>> | undefined;
  /** Whether the table belongs to someone else from here on. */
  readonly external?: boolean | undefined;
  /** The constraints, indexes and sequences whose names CTS has derived, and may derive again. */
  readonly derived?: readonly string[] | undefined;
  /** Those that the schema declares, under the other names that a baseline has found. */
  readonly adopted?: readonly string[] | undefined;
}

export type Container = 'namespaces' | 'extensions';

/** A change to a table's synced records. Another `by` than before starts again from no rows, and an empty one ends the sync. */
export interface RowsNote extends QualifiedName {
  readonly by: readonly string[];
  readonly columns?: readonly string[];
  /** Those that are new or changed. */
  readonly rows?: readonly (readonly SyncedCell[])[];
  /** Each by its cells in the `by` columns. */
  readonly deleted?: readonly (readonly SyncedCell[])[];
}

export type Note =
  | { readonly kind: 'rows'; readonly value: RowsNote }
  | { readonly kind: 'migration'; readonly value: { readonly format: number; readonly after: readonly string[] } }
  | { readonly kind: 'table' | 'enum'; readonly value: TypeNote }
  /** The schema has had these, so they go when it no longer does. */
  | { readonly kind: 'owns'; readonly value: Readonly<Record<Container, readonly string[]>> }
  /** A statement of the schema that holds from here on, or no longer: one that makes no object, such as a grant. */
  | { readonly kind: 'holds' | 'ends'; readonly value: string };

export interface NotedStatement extends Piece {
  /** From `as` and `ignore` notes: the statements to follow in its place. */
  readonly effects: readonly string[] | undefined;
}

const NOTE = /^-- cts:(\S*) ?(.*)$/gm;
const WITH_LINE_BREAK = /^-- cts:[^\n]*\n?/gm;

const isText = (value: unknown): boolean => typeof value === 'string';
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const fieldsOf = (value: unknown): Record<string, unknown> => Object(value) as Record<string, unknown>;
const isLabel = (value: unknown): boolean => isText(value) || isTexts([fieldsOf(value).name, fieldsOf(value).was]);

function isTypeNote(value: unknown): boolean {
  const { schema, name, cts = '', members, derived = [], adopted = [] } = fieldsOf(value);
  return [[schema, name], derived, adopted].every(isTexts) && [cts, ...Object.values(fieldsOf(members))].every(isLabel);
}

function isCells(value: unknown): boolean {
  const isCell = (cell: unknown): boolean =>
    cell === null || isText(cell) || isCells(cell) || fieldsOf(cell).default === true;
  return Array.isArray(value) && value.every(isCell);
}

function isRowsNote(value: unknown): boolean {
  const { schema, name, by, columns = [], rows = [], deleted = [] } = fieldsOf(value);
  const isRows = (list: unknown): boolean => Array.isArray(list) && list.every(isCells);
  return [[schema, name], by, columns].every(isTexts) && [rows, deleted].every(isRows);
}

function isHeader(value: unknown): boolean {
  const { format, after } = fieldsOf(value);
  return format === FORMAT && Array.isArray(after) && after.every((each) => isText(each) && /^\d+$/.test(String(each)));
}

const CHECKS = new Map<string, (value: unknown) => boolean>([
  ['migration', isHeader],
  ['table', isTypeNote],
  ['enum', isTypeNote],
  ['owns', (value) => isTexts(fieldsOf(value).namespaces) && isTexts(fieldsOf(value).extensions)],
  ['rows', isRowsNote],
  ['holds', isText],
  ['ends', isText],
]);

/** JSON leaves two characters as they are that end a line for a regular expression. */
export function writeNote({ kind, value }: Note): string {
  const json = JSON.stringify(value).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);
  return `-- cts:${kind} ${json}`;
}

/** The notes that go above a statement. */
export function writeEffects(effects: readonly string[]): string[] {
  return effects.length === 0 ? ['-- cts:ignore'] : effects.map((sql) => `-- cts:as ${sql}`);
}

/** What a checksum covers, so that a note can be added to a file that is applied. */
export function withoutNotes(text: string): string {
  return text.replace(WITH_LINE_BREAK, '');
}

/** The versions that were the last ones when it was written. Undefined for a file without that note. */
export function parentsOf(file: MigrationFile, problems: Problem[]): bigint[] | undefined {
  const match = /^-- cts:(migration) (.*)$/m.exec(file.text);
  const note = match && readNote(match, within(file, { start: match.index, end: match.index }), problems);
  return note?.kind === 'migration' ? note.value.after.map(BigInt) : undefined;
}

/** The statements' places count from the start of the history. */
export function readFile(file: MigrationFile, problems: Problem[]): { statements: NotedStatement[]; notes: Note[] } {
  const statements: NotedStatement[] = [];
  const notes: Note[] = [];
  const script = new Script(file.text);
  for (let end = 0; ;) {
    const piece = script.next();
    let effects: string[] | undefined;
    for (const match of file.text.slice(end, piece?.start).matchAll(NOTE)) {
      const [line, kind, value = ''] = match;
      const span = within(file, { start: end + match.index, end: end + match.index + line.length });
      if (kind === 'ignore') effects ??= [];
      else if (kind === 'as') (effects ??= []).push(value.replace(/;\s*$/, ''));
      else notes.push(...[readNote(match, span, problems) ?? []].flat());
    }
    if (!piece) return { statements, notes };
    statements.push({ sql: piece.sql, ...within(file, piece), effects });
    end = piece.end;
  }
}

function readNote([, kind = '', json = '']: RegExpMatchArray, span: Span, problems: Problem[]): Note | undefined {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    value = undefined;
  }
  if (CHECKS.get(kind)?.(value)) return { kind, value } as Note;
  const hint = 'If a newer CTS wrote this file, update CTS. Otherwise restore the line.';
  problems.push(error('bad-migration', span, `This ${show(`cts:${kind}`)} note cannot be read.`, { hint }));
  return undefined;
}
