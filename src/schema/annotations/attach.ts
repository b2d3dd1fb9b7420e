import type { AnnotationDeclaration, AnnotationValue, Name } from '../../syntax/declarations';
import { LIMITS } from '../../syntax/limits';
import { error, firstOne, show, warning } from '../../syntax/problem';
import { findField, findType } from '../lookup';
import type { Json } from '../model';
import { editDistance } from '../suggest';
import { knownAnnotation, type Annotated, type AnnotationSymbol, type Scope } from '../symbols';
import { isJson, nestsTooDeep, parseExactly } from '../values/json';
import { choiceOf } from './arguments';
import { KNOWN_ANNOTATIONS, knownAnnotationNamed, type SubjectKind } from './known';

/** The schema's own annotations come first, since they decide names and types. */
export function attachSchemaAnnotations(scope: Scope): void {
  for (const declaration of scope.annotationLines) if (!declaration.target) attach(scope, declaration, undefined);
  const version = knownAnnotation(scope.schema, 'ctsVersion');
  const naming = knownAnnotation(scope.schema, 'naming');
  scope.schema.version = (version && choiceOf(scope, version, ['1.2', '1.3'] as const)) ?? '1.2';
  scope.schema.naming = naming && choiceOf(scope, naming, ['snake_case'] as const);
}

export function attachAnnotations(scope: Scope): void {
  for (const declaration of scope.annotationLines) {
    const { target, field } = declaration;
    const type = target && findType(scope, target);
    if (type?.kind === 'table' && type.isKept) continue;
    if (type?.kind === 'enum' && field) {
      scope.problems.push(
        error('not-a-table', field, `${show(type.model.name)} is an enum, and has no fields.`, {
          hint: 'Annotate the enum as a whole.',
        }),
      );
      continue;
    }
    const subject = type?.kind === 'table' && field ? findField(scope, type, field) : type;
    if (subject) attach(scope, declaration, subject);
  }
}

function attach(scope: Scope, declaration: AnnotationDeclaration, subject: AnnotationSymbol['subject']): void {
  const { name, value } = declaration;
  if (!value) return;
  const holder: Annotated = subject ?? scope.schema;
  const known = effectOf(scope, name, holder, subject?.kind ?? 'schema');
  const model = { name: name.text, value: valueOf(scope, value), text: value.text };
  (holder.annotations ??= []).push({ declaration, subject, model, span: value, known });
}

function valueOf(scope: Scope, value: AnnotationValue): Json {
  if (value.quoted !== undefined) return value.quoted;
  if (!isJson(value.text)) return value.text;
  if (!nestsTooDeep(value.text)) return parseExactly(value.text);
  scope.problems.push(
    error('limit', value, `This JSON nests more than ${LIMITS.nesting} deep.`, {
      hint: 'Flatten it, or quote it to keep it as text.',
    }),
  );
  return value.text;
}

function effectOf(scope: Scope, name: Name, holder: Annotated, kind: SubjectKind): string | undefined {
  const known = knownAnnotationNamed(name.text);
  if (!known) return warnOfNearMiss(scope, name, kind);
  if (!known.on.includes(kind)) {
    // A schema may well describe itself; the model keeps that like any other annotation.
    if (kind === 'schema' && known.name === 'description') return undefined;
    const message = `${known.name}@ has no effect on ${kind === 'enum' ? 'an' : 'a'} ${kind}.`;
    return void scope.problems.push(
      warning('misplaced-annotation', name, message, { hint: `It applies to: ${known.on.join(', ')}.` }),
    );
  }
  // An enum may be renamed together with its values.
  const repeats = known.repeatsOn === kind || (kind === 'enum' && known.name === 'was');
  const first = repeats ? undefined : knownAnnotation(holder, known.name);
  if (!first) return known.name;
  const related = firstOne(first.declaration.name);
  return void scope.problems.push(
    error('duplicate-annotation', name, `${known.name}@ is given twice.`, { hint: 'Remove one of them.', related }),
  );
}

function warnOfNearMiss(scope: Scope, name: Name, kind: SubjectKind): undefined {
  const word = name.text.toLowerCase();
  const meant = KNOWN_ANNOTATIONS.find((known) => {
    const allowed = known.name.length >= 8 ? 2 : 1;
    // One letter is a third of a short name: `tax` is no slip for `max`.
    return (
      known.on.includes(kind) &&
      (known.name.length > 3 || known.name[0] === word[0]) &&
      editDistance(word, known.name.toLowerCase(), allowed) <= allowed
    );
  })?.name;
  if (!meant) return undefined;
  const details = {
    hint: `Did you mean ${show(meant)}?`,
    fix: { title: `Change to ${show(meant)}`, span: name, text: meant },
  };
  return void scope.problems.push(
    warning('unknown-annotation', name, `The annotation ${show(name.text)} has no effect.`, details),
  );
}
