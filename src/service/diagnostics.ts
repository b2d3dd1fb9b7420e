import { DiagnosticSeverity, type Diagnostic } from 'vscode-languageserver';
import { count, FILE_START, type Problem } from '../syntax/problem';
import type { OpenDocument } from './document';
import type { OpenSchema } from './open-schema';
import { startingIn } from './spans';
import type { TextFile } from './text-file';

const MOST_PUBLISHED = 1000;

export function diagnostics({ workspace, file }: OpenDocument): Diagnostic[] {
  return diagnosticsIn(file, workspace.schemasOf(file));
}

/** Those of every file in the documents' schemas, open or not, by its URI. */
export function allDiagnostics(documents: Iterable<OpenDocument>): Map<string, Diagnostic[]> {
  const holders = new Map<TextFile, OpenSchema[]>();
  for (const schema of new Set([...documents].flatMap(({ workspace, file }) => workspace.schemasOf(file))))
    for (const file of schema.files) holders.set(file, [...(holders.get(file) ?? []), schema]);
  return new Map(Array.from(holders, ([file, schemas]) => [file.uri, diagnosticsIn(file, schemas)]));
}

/** A diagnostic that several schemas give is listed once. */
function diagnosticsIn(file: TextFile, schemas: readonly OpenSchema[]): Diagnostic[] {
  const all = schemas.flatMap((schema) => diagnosticsFrom(schema, file));
  return schemas.length > 1 ? [...new Map(all.map((found) => [JSON.stringify(found), found])).values()] : all;
}

function diagnosticsFrom(schema: OpenSchema, file: TextFile): Diagnostic[] {
  const start = schema.startOf(file);
  const problems = startingIn(schema.problems, { start, end: start + file.text.length });
  if (problems.length <= MOST_PUBLISHED) return problems.map((problem) => toDiagnostic(schema, problem));
  // Errors come first, so that many warnings cannot hide them.
  const ranked = problems.toSorted((a, b) => Number(a.severity === 'warning') - Number(b.severity === 'warning'));
  const rest: Diagnostic = {
    range: file.rangeOf(FILE_START),
    severity: DiagnosticSeverity.Information,
    source: 'cts',
    message: `${count(problems.length - MOST_PUBLISHED, 'more diagnostic')} not shown.`,
  };
  return [...ranked.slice(0, MOST_PUBLISHED).map((problem) => toDiagnostic(schema, problem)), rest];
}

export function toDiagnostic(schema: OpenSchema, problem: Problem): Diagnostic {
  const { severity, code, span, message, hint, related } = problem;
  return {
    range: schema.locationOf(span).range,
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: 'cts',
    code,
    message: hint === undefined ? message : `${message}\n${hint}`,
    ...(related && { relatedInformation: [{ location: schema.locationOf(related.span), message: related.message }] }),
  };
}
