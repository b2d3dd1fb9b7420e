import { DiagnosticSeverity, type Diagnostic } from 'vscode-languageserver';
import { count, FILE_START, type Problem } from '../syntax/problem';
import type { OpenDocument } from './document';

const MOST_PUBLISHED = 1000;

export function diagnostics(document: OpenDocument): Diagnostic[] {
  const { problems } = document;
  if (problems.length <= MOST_PUBLISHED) return problems.map((problem) => toDiagnostic(document, problem));
  // Warnings must not crowd out the errors.
  const ranked = problems.toSorted((a, b) => Number(a.severity === 'warning') - Number(b.severity === 'warning'));
  const rest: Diagnostic = {
    range: document.rangeOf(FILE_START),
    severity: DiagnosticSeverity.Information,
    source: 'cts',
    message: `${count(problems.length - MOST_PUBLISHED, 'more diagnostic')} not shown.`,
  };
  return [...ranked.slice(0, MOST_PUBLISHED).map((problem) => toDiagnostic(document, problem)), rest];
}

export function toDiagnostic(document: OpenDocument, problem: Problem): Diagnostic {
  const { severity, code, span, message, hint, related } = problem;
  return {
    range: document.rangeOf(span),
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: 'cts',
    code,
    message: hint === undefined ? message : `${message}\n${hint}`,
    ...(related && {
      relatedInformation: [
        { location: { uri: document.uri, range: document.rangeOf(related.span) }, message: related.message },
      ],
    }),
  };
}
