import type { AnnotationDeclaration, AnnotationValue } from '../../syntax/declarations';
import { LIMITS } from '../../syntax/limits';
import { error, firstOne, show } from '../../syntax/problem';
import { findField, findType } from '../lookup';
import type { Json } from '../model';
import { isInSameFile } from '../namespaces';
import { tableNamed, type Annotated, type AnnotationSymbol, type Scope, type TableSymbol } from '../symbols';
import { isJson, nestsTooDeep, parseExactly } from '../values/json';
import { isVersion2, isVersion2Line, needsVersion2 } from '../version';
import { effectOf } from './effect';
import { GroupAnnotations } from './groups';
import type { KnownAnnotation } from './known';
import { checkSqlComment } from './sql-comments';

/** The schema's own annotations come first, since they decide names and types. */
export function attachSchemaAnnotations(scope: Scope): void {
  if (scope.annotationLines.some(isVersion2Line)) scope.schema.version = '2';
  for (const declaration of scope.annotationLines)
    if (!declaration.target) attach(scope, declaration, undefined, scope.schema);
}

/** Those of tables and enums, which fields need for their names and types. */
export function attachTypeAnnotations(scope: Scope): void {
  for (const declaration of scope.annotationLines) {
    const type = declaration.target && !declaration.field ? findType(scope, declaration.target) : undefined;
    if (type && !(type.kind === 'table' && type.isKept)) attach(scope, declaration, type, type);
  }
}

export function attachFieldAnnotations(scope: Scope, tables: readonly TableSymbol[]): void {
  const groups = new GroupAnnotations(scope);
  for (const declaration of scope.annotationLines) {
    const { target, field } = declaration;
    if (!target || !field) continue;
    const group = annotatedGroup(scope, declaration);
    if (group && !isVersion2(scope)) {
      scope.problems.push(needsVersion2(scope, target, "An annotation of a group's field"));
      continue;
    }
    const type = group ?? findType(scope, target);
    if (type?.kind === 'enum') {
      scope.problems.push(
        error('not-a-table', field, `${show(type.model.name)} is an enum, and has no fields.`, {
          hint: 'Annotate the enum as a whole.',
        }),
      );
    } else if (type && !type.isKept) {
      const subject = (group && groups.fieldOf(group, field.text)) ?? findField(scope, type, field);
      if (subject) attach(scope, declaration, subject, group ? groups.holderOf(group, subject) : subject);
    }
  }
  groups.passOn(tables);
}

/** Groups have a namespace of their own. If a table of the same name has the field, the table is meant. */
export function annotatedGroup(
  scope: Scope,
  { target, field }: Pick<AnnotationDeclaration, 'target' | 'field'>,
): TableSymbol | undefined {
  const group = target && scope.groups.get(target.text);
  if (!group || !scope.types.has(target.text)) return group;
  return isVersion2(scope) && !tableNamed(scope, target)?.fieldsByName.has(field?.text ?? '') ? group : undefined;
}

function attach(
  scope: Scope,
  declaration: AnnotationDeclaration,
  subject: AnnotationSymbol['subject'],
  holder: Annotated,
): void {
  const { name, value } = declaration;
  if (!value) return;
  const effect = effectOf(scope, name, subject?.kind ?? 'schema');
  const known =
    effect && isFirst(scope, declaration, effect, subject, holder) && checkSqlComment(scope, effect.name, value)
      ? effect.name
      : undefined;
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

/** Refuses a second annotation of a kind that cannot repeat. */
function isFirst(
  scope: Scope,
  { name }: AnnotationDeclaration,
  known: KnownAnnotation,
  subject: AnnotationSymbol['subject'],
  holder: Annotated,
): boolean {
  const kind = subject?.kind ?? 'schema';
  // An enum may be renamed together with its values.
  if (known.repeatsOn === kind || (kind === 'enum' && known.name === 'was')) return true;
  const isOfFile = !subject && known.name === 'schema';
  const first = holder.annotations?.find(
    (other) => other.known === known.name && (!isOfFile || isInSameFile(scope, other.span, name)),
  );
  if (!first) return true;
  const related = firstOne(first.declaration.name);
  scope.problems.push(
    error('duplicate-annotation', name, `${known.name}@ is given twice.`, { hint: 'Remove one of them.', related }),
  );
  return false;
}
