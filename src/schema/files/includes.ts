import type { AnnotationDeclaration, Declaration } from '../../syntax/declarations';
import { BULK_DATA_HINT } from '../../syntax/limits';
import type { ParsedText } from '../../syntax/parsed-text';
import { error, show, type Problem, type ProblemDetails, type Span } from '../../syntax/problem';
import { unescape } from '../../syntax/quoting';
import { isVersion2Line } from '../version';
import { isCsvPath } from './paths';

/** A path as an `include@` or a `records@` writes it, without its quotes. */
export interface WrittenPath extends Span {
  readonly text: string;
}

export function isSchemaAnnotation(declaration: Declaration): declaration is AnnotationDeclaration {
  return declaration.kind === 'annotation' && !declaration.target;
}

export function isInclude(declaration: Declaration): declaration is AnnotationDeclaration {
  return isSchemaAnnotation(declaration) && declaration.name.text === 'include';
}

/** Whether it is an `include@`, or a table's `records@`. */
export function namesFiles(declaration: Declaration): declaration is AnnotationDeclaration {
  if (declaration.kind !== 'annotation' || declaration.field) return false;
  return declaration.name.text === (declaration.target ? 'records' : 'include');
}

/** Most texts need no parse to be ruled out. */
export function mayInclude(text: string): boolean {
  return /(include|records)"?\s*@/.test(text);
}

/** Whether a schema that starts with these declarations has more files. In version 1, `include@` has no effect. */
export function hasIncludes(declarations: readonly Declaration[]): boolean {
  return declarations.some(namesFiles) && declarations.some(isVersion2Line);
}

/** The paths that an `include@` or a `records@` lists, and a problem in place of each wrong one. */
export function pathsOf(
  { name, target, value }: AnnotationDeclaration,
  document: ParsedText,
): (WrittenPath | Problem)[] {
  if (!value) return [];
  const hint = `For example: ${name.text}@ ${target ? 'plans.csv, "more, old.csv"' : 'billing.cts, "views, old.sql"'}`;
  if (!value.names) return [error('invalid-annotation', value, `${name.text}@ takes paths between commas.`, { hint })];
  return value.names.map(({ start, end }) => {
    // A name's own text is in NFC, and a file's name need not be.
    const typed = document.text.slice(start - document.start, end - document.start);
    const text = typed.startsWith('"') ? unescape(typed.slice(1, -1)) : typed;
    const refuse = (advice: string): Problem =>
      error('invalid-annotation', { start, end }, `${show(text)} is not a path that ${name.text}@ takes.`, {
        hint: advice,
      });
    if (text === '') return refuse(hint);
    if (/[\\\p{Cc}]/u.test(text)) return refuse('Write / between folders, on Windows too.');
    if (isCsvPath(text) === (target !== undefined)) return { start, end, text };
    return refuse(
      target ? 'Save the sheet as a .csv, .tsv or .txt file.' : 'Read its rows into a table with Table.records@.',
    );
  });
}

export function cannotInclude({ start, end, text }: WrittenPath, reason: string, details?: ProblemDetails): Problem {
  const message = `Cannot ${isCsvPath(text) ? 'read' : 'include'} ${show(text)}: ${reason.replace(/\.$/, '')}.`;
  return error('cannot-include', { start, end }, message, details);
}

export function noSuchFile(written: WrittenPath): Problem {
  return cannotInclude(written, 'there is no such file', { hint: 'A path is relative to the file that contains it.' });
}

export function tooLargeWith(written: WrittenPath): Problem {
  const message = `With ${show(written.text)}, the schema's files are larger than 64 MiB.`;
  return error('limit', written, message, { hint: BULK_DATA_HINT });
}
