import type { Name } from '../../syntax/declarations';
import { error, show, warning, type ProblemDetails } from '../../syntax/problem';
import { editDistance } from '../suggest';
import type { Scope } from '../symbols';
import { ignoredInVersion1, isVersion2 } from '../version';
import { hasEffect, KNOWN_ANNOTATIONS, knownAnnotationNamed, type KnownAnnotation, type SubjectKind } from './known';

const RESERVED = /^\p{Ll}/u;

/** What an annotation of this name does to its subject. If nothing, and that may be a mistake, it says so. */
export function effectOf(scope: Scope, name: Name, kind: SubjectKind): KnownAnnotation | undefined {
  const known = knownAnnotationNamed(name.text);
  // A schema may well describe itself; the model keeps that like any other annotation.
  if (kind === 'schema' && known?.name === 'description') return undefined;
  return isVersion2(scope) ? inVersion2(scope, name, kind, known) : inVersion1(scope, name, kind, known);
}

function inVersion1(scope: Scope, name: Name, kind: SubjectKind, known?: KnownAnnotation): KnownAnnotation | undefined {
  if (known && hasEffect(known, kind, false)) return known;
  const isNew = known?.on.includes(kind);
  if (isNew && RESERVED.test(name.text)) {
    scope.problems.push(ignoredInVersion1(scope, name, `${name.text}@`));
  } else if (known && known.inVersion1?.length !== 0) {
    const hint = `It applies to: ${(known.inVersion1 ?? known.on).join(', ')}.`;
    scope.problems.push(warning('misplaced-annotation', name, noEffect(known, kind), { hint }));
  } else {
    const meant = nearMiss(name, kind, false);
    const message = `The annotation ${show(name.text)} has no effect.`;
    if (meant) scope.problems.push(warning('unknown-annotation', name, message, changeTo(meant, name)));
  }
  return undefined;
}

function inVersion2(scope: Scope, name: Name, kind: SubjectKind, known?: KnownAnnotation): KnownAnnotation | undefined {
  const isExact = known?.name === name.text;
  if (isExact && known.on.includes(kind)) return known;
  // The version line is found in any letter case, as in version 1.
  if (!RESERVED.test(name.text) && !(kind === 'schema' && known?.name === 'ctsVersion')) return undefined;
  const own = name.text.replace(RESERVED, (letter) => letter.toUpperCase());
  const hint = `Names that start with a lower-case letter are reserved. Write your own like ${own}@.`;
  if (isExact) {
    const details = { hint: `It applies to: ${known.on.join(', ')}. ${hint}` };
    scope.problems.push(error('misplaced-annotation', name, noEffect(known, kind), details));
  } else {
    const meant = nearMiss(name, kind, true);
    const details = meant ? changeTo(meant, name) : { hint, fix: changeTo(own, name).fix };
    scope.problems.push(error('unknown-annotation', name, `There is no annotation named ${show(name.text)}.`, details));
  }
  return undefined;
}

function noEffect({ name }: KnownAnnotation, kind: SubjectKind): string {
  return `${name}@ has no effect on ${kind === 'enum' ? 'an' : 'a'} ${kind}.`;
}

function nearMiss(name: Name, kind: SubjectKind, isVersion2: boolean): string | undefined {
  const word = name.text.toLowerCase();
  return KNOWN_ANNOTATIONS.find((known) => {
    const allowed = known.name.length >= 8 ? 2 : 1;
    // One letter is a third of a short name: `tax` is not a typo of `max`.
    return (
      hasEffect(known, kind, isVersion2) &&
      (known.name.length > 3 || known.name[0] === word[0]) &&
      editDistance(word, known.name.toLowerCase(), allowed) <= allowed
    );
  })?.name;
}

function changeTo(meant: string, span: Name): Required<Pick<ProblemDetails, 'hint' | 'fix'>> {
  return { hint: `Did you mean ${show(meant)}?`, fix: { title: `Change to ${show(meant)}`, span, text: meant } };
}
