import type { AnnotationDeclaration, Declaration } from '../../syntax/declarations';
import { BULK_DATA_HINT } from '../../syntax/limits';
import type { ParsedText } from '../../syntax/parsed-text';
import { error, show, type Problem, type ProblemDetails, type Span } from '../../syntax/problem';
import { unescape } from '../../syntax/quoting';
import { isVersion2Line } from '../version';

/** A path as an `include@` writes it, without its quotes. */
export interface WrittenPath extends Span {
  readonly text: string;
}

export function isSchemaAnnotation(declaration: Declaration): declaration is AnnotationDeclaration {
  return declaration.kind === 'annotation' && !declaration.target;
}

export function isInclude(declaration: Declaration): declaration is AnnotationDeclaration {
  return isSchemaAnnotation(declaration) && declaration.name.text === 'include';
}

/** Most texts need no parse to be ruled out. */
export function mayInclude(text: string): boolean {
  return /include"?\s*@/.test(text);
}

/** Whether a schema that starts with these declarations has more files. In version 1, `include@` has no effect. */
export function hasIncludes(declarations: readonly Declaration[]): boolean {
  return declarations.some(isInclude) && declarations.some(isVersion2Line);
}

/** The paths that an `include@` lists, and a problem in place of each wrong one. */
export function pathsOf({ value }: AnnotationDeclaration, document: ParsedText): (WrittenPath | Problem)[] {
  if (!value) return [];
  const hint = 'For example: include@ billing.cts, "views, old.sql"';
  if (!value.names) return [error('invalid-annotation', value, 'include@ takes paths between commas.', { hint })];
  return value.names.map(({ start, end }) => {
    // A name's own text is in NFC, and a file's name need not be.
    const typed = document.text.slice(start - document.start, end - document.start);
    const text = typed.startsWith('"') ? unescape(typed.slice(1, -1)) : typed;
    if (text !== '' && !/[\\\p{Cc}]/u.test(text)) return { start, end, text };
    return error('invalid-annotation', { start, end }, `${show(text)} is not a path that include@ takes.`, {
      hint: text === '' ? hint : 'Write / between folders, on Windows too.',
    });
  });
}

export function cannotInclude({ start, end, text }: WrittenPath, reason: string, details?: ProblemDetails): Problem {
  const message = `Cannot include ${show(text)}: ${reason.replace(/\.$/, '')}.`;
  return error('cannot-include', { start, end }, message, details);
}

export function noSuchFile(written: WrittenPath): Problem {
  return cannotInclude(written, 'there is no such file', { hint: 'A path is relative to the file that it stands in.' });
}

export function tooLargeWith(written: WrittenPath): Problem {
  const message = `With ${show(written.text)}, the schema's files are larger than 64 MiB.`;
  return error('limit', written, message, { hint: BULK_DATA_HINT });
}
