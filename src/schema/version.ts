import type { Declaration } from '../syntax/declarations';
import { error, warning, type Fix, type Problem, type Span } from '../syntax/problem';
import { knownAnnotation, type Scope } from './symbols';

const VERSION_LINE = 'ctsVersion@ 2';

export function isVersion2Line(declaration: Declaration): boolean {
  if (declaration.kind !== 'annotation' || declaration.target) return false;
  const { name, value } = declaration;
  return name.text.toLowerCase() === 'ctsversion' && (value?.quoted ?? value?.text) === '2';
}

export function isVersion2(scope: Scope): boolean {
  return scope.schema.version === '2';
}

/** For syntax that version 1 lacks. */
export function needsVersion2(scope: Scope, span: Span, subject: string): Problem {
  return error('needs-version', span, `${subject} needs the line ${VERSION_LINE}`, wayOut(scope));
}

/** For what a released file may hold, and must go on compiling with. */
export function ignoredInVersion1(scope: Scope, span: Span, subject: string): Problem {
  return warning('needs-version', span, `${subject} has no effect without the line ${VERSION_LINE}`, wayOut(scope));
}

function wayOut(scope: Scope): { hint: string; fix?: Fix } {
  const stated = knownAnnotation(scope.schema, 'ctsVersion');
  if (scope.schema.version === '1.3')
    return { hint: `Write :date for # and :float for $, then change the version line to ${VERSION_LINE}` };
  const lineEnd = /\r\n?|\n/.exec(scope.text)?.[0] ?? '\n';
  return {
    hint: 'Put that line at the top of the file. Plain text then becomes TEXT, and references get indexes.',
    fix: stated
      ? { title: `Change to ${VERSION_LINE}`, span: stated.declaration, text: VERSION_LINE }
      : { title: `Add ${VERSION_LINE}`, span: { start: 0, end: 0 }, text: VERSION_LINE + lineEnd },
  };
}
