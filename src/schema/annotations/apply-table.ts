import { show } from '../../syntax/problem';
import { attempt, ClauseError } from '../clauses/cursor';
import { readIndex, type ItemClause } from '../clauses/index-clause';
import { sourceOf } from '../clauses/source';
import { MOST_INDEXED_FIELDS } from '../fields/expand';
import { findField } from '../lookup';
import { knownAnnotation, type AnnotationSymbol, type Scope, type TableSymbol } from '../symbols';
import { ignoredInVersion1, isVersion2, needsVersion2 } from '../version';
import { applyCommon } from './apply-common';
import { expectArgument, flagOf, refuseArgument, sqlOf } from './arguments';

export function applyTableAnnotations(scope: Scope, table: TableSymbol): void {
  applyCommon(scope, table, table.model);
  const external = knownAnnotation(table, 'external');
  if (external && flagOf(scope, external)) table.model.external = true;
  if (!isVersion2(scope)) applyVersion1Constraints(scope, table);
}

function applyVersion1Constraints(scope: Scope, table: TableSymbol): void {
  const indexes: string[][] = [];
  for (const field of table.fields) {
    const annotation = knownAnnotation(field, 'index');
    if (annotation && flagOf(scope, annotation) && field.name !== undefined) indexes.push([field.name]);
  }
  if (!table.annotations && indexes.length === 0) return;
  const uniques: string[][] = [];
  const checks = new Set<string>();
  for (const annotation of table.annotations ?? []) {
    const names =
      annotation.known === 'index' || annotation.known === 'unique' ? fieldListOf(scope, table, annotation) : undefined;
    if (names) (annotation.known === 'index' ? indexes : uniques).push(names);
    const sql = annotation.known === 'check' ? sqlOf(scope, annotation) : undefined;
    if (sql) checks.add(sql);
    if (sql && /^[\p{L}\p{N}_]+\s*:(?!:)/u.test(sql))
      scope.problems.push(ignoredInVersion1(scope, annotation.span, "A check's name"));
  }
  for (const [name = ''] of uniques.filter((names) => names.length === 1)) {
    const model = table.fieldsByName.get(name)?.model;
    if (model) model.unique = true;
  }
  // Postgres would merge a constraint with an equal one or with the key, and then it could not be dropped by name.
  table.model.uniques = distinct([table.model.key, ...uniques.filter((names) => names.length > 1)]).slice(1);
  table.model.indexes = distinct(indexes);
  table.model.checks = [...checks];
}

function distinct(lists: readonly (readonly string[])[]): (readonly string[])[] {
  return [...new Map(lists.map((names) => [JSON.stringify(names), names])).values()];
}

function isVersion2Index(table: TableSymbol, { declaration: { value } }: AnnotationSymbol): boolean {
  if (!value || value.names?.every(({ text }) => table.fieldsByName.has(text))) return false;
  const clause = attempt(readIndex, sourceOf(value, true));
  if (clause instanceof ClauseError) return false;
  const hasMore = ({ expression, collation, order, nulls, operatorClass }: ItemClause): boolean =>
    Boolean(expression ?? collation ?? order ?? nulls ?? operatorClass?.sql.includes('_ops'));
  return clause.name !== undefined || Object.keys(clause.places).length > 0 || clause.items.some(hasMore);
}

function fieldListOf(scope: Scope, table: TableSymbol, annotation: AnnotationSymbol): string[] | undefined {
  const names = annotation.declaration.value?.names;
  const hint = `For example: ${annotation.known}@ LastName, FirstName`;
  if (isVersion2Index(table, annotation))
    return void scope.problems.push(needsVersion2(scope, annotation.span, 'More than a list of fields'));
  const isFlag = typeof annotation.model.value === 'boolean' && !table.fieldsByName.has(annotation.model.text);
  if (!names || isFlag) return expectArgument(scope, annotation, "a table's fields, between commas", hint);
  if (names.length > MOST_INDEXED_FIELDS)
    return refuseArgument(scope, annotation, `An index can have at most ${MOST_INDEXED_FIELDS} fields.`, 'List fewer.');
  const found = names.flatMap((name) => findField(scope, table, name)?.name ?? []);
  const repeated = found.find((name, index) => found.indexOf(name) < index);
  if (repeated !== undefined)
    return refuseArgument(scope, annotation, `${show(repeated)} is listed twice.`, 'Remove one of them.');
  return found.length === names.length ? found : undefined;
}
