import { checkDefaultSql } from '../expressions/default';
import type { IndexConstraint } from '../model';
import {
  isComputed,
  knownAnnotation,
  placeOf,
  type AnnotationSymbol,
  type ConstraintSymbol,
  type FieldSymbol,
  type Scope,
  type TableSymbol,
} from '../symbols';
import { statedCheck } from './checks';
import { applyComputed } from './computed';
import { checkDefaultOfCreatedType } from './created-types';
import { checkActions, statedForeignKey } from './foreign-keys';
import { impliedIndexes, indexFlagOf, markedUniques, referralsOf, uniqueFor, type Referral } from './implied';
import { INDEX_KINDS, plainIndex, statedIndex } from './indexes';
import { isBareField } from './items';
import { checkIndexable } from './methods';
import { applyPartitioning } from './partitioning';
import { checkStored } from './refuse';
import { CAST, isRemembered, once, recall } from './remember';

/**
 * Gives each table of a version 2 schema its expressions, keys, constraints and indexes. They may depend on other tables,
 * on enums and on SQL lines, so after an edit this goes over the kept tables too, but for the self-contained ones.
 */
export function resolveConstraints(scope: Scope): void {
  const { tables } = scope;
  const referrals = new Map<TableSymbol, Referral[]>();
  const firstStated = new Map<TableSymbol, number>();
  const redo = (table: TableSymbol): void => {
    firstStated.set(table, addOwnConstraints(scope, table));
    referrals.set(table, referralsOf(table));
    table.isSelfContained = isSelfContained(table);
  };
  for (const table of tables) if (!table.isKept || !table.isSelfContained) redo(table);
  const hasNewTarget = ({ target }: FieldSymbol): boolean => target !== undefined && referrals.has(target.owner);
  const unsettled = tables.filter((table) => referrals.has(table) || table.references.some(hasNewTarget));
  for (const referral of unsettled.flatMap((table) => referrals.get(table) ?? referralsOf(table))) {
    const unique = uniqueFor(scope, referral);
    const table = referral.targets[0]?.owner;
    if (!unique || !table) continue;
    if (!referrals.has(table)) redo(table);
    table.isSelfContained = false;
    const position = firstStated.get(table) ?? 0;
    table.constraints.splice(position, 0, checked(scope, unique));
    firstStated.set(table, position + 1);
  }
  for (const table of tables) {
    const own = referrals.get(table);
    if (!own) {
      recallConstraints(scope, table);
      continue;
    }
    table.constraints.push(...impliedIndexes(scope, table, own));
    applyPartitioning(scope, table);
    noteForeignParts(own);
    fillModel(table);
  }
}

function isSelfContained(table: TableSymbol): boolean {
  return (
    !knownAnnotation(table, 'partitionBy') &&
    !table.fields.some((field) => isComputed(field) || hasCastInDefault(field)) &&
    (table.annotations ?? []).every((annotation) => !statesConstraint(annotation) || isRemembered(annotation))
  );
}

function hasCastInDefault({ model }: FieldSymbol): boolean {
  return model?.default?.kind === 'sql' && CAST.test(model.default.sql);
}

function statesConstraint({ known }: AnnotationSymbol): boolean {
  return INDEX_KINDS.has(known) || known === 'check' || known === 'foreignKey';
}

/** Its constraints stay. Only the places inside their annotations have moved. */
function recallConstraints(scope: Scope, table: TableSymbol): void {
  for (const annotation of table.annotations ?? []) {
    const moved = recall(scope, annotation);
    if (moved?.nameSpan) table.constraints = table.constraints.map((old) => (old.model === moved.model ? moved : old));
  }
}

/** Gives how many come before those that annotations state. */
function addOwnConstraints(scope: Scope, table: TableSymbol): number {
  table.lostConstraint = false;
  delete table.model.constraints;
  for (const field of table.fields) {
    field.foreignParts = undefined;
    applyComputed(scope, field);
    checkDefaultSql(scope, field);
    checkDefaultOfCreatedType(scope, field);
  }
  for (const field of table.references)
    if (field.model?.reference) checkActions(scope, [field], field.model.reference, placeOf(field));
  const stated = statedConstraints(scope, table);
  const [first] = table.key;
  const statedKey = stated.find(({ model }) => model.kind === 'primary key');
  const key = statedKey ?? (first && checked(scope, plainIndex('primary key', table.key, placeOf(first))));
  const leading = [...(key ? [key] : [])];
  leading.push(...markedUniques(table, [...leading, ...stated]).map((unique) => checked(scope, unique)));
  table.constraints = [...leading, ...stated.filter((constraint) => constraint !== key)];
  return leading.length;
}

function statedConstraints(scope: Scope, table: TableSymbol): ConstraintSymbol[] {
  const ofFields = table.fields.flatMap((field) => {
    const place = indexFlagOf(scope, field) && knownAnnotation(field, 'index')?.declaration;
    return place ? checked(scope, plainIndex('index', [field], place)) : [];
  });
  const stated = [...ofFields, ...(table.annotations ?? []).flatMap((line) => statedBy(scope, table, line))];
  if (stated.length < 2) return stated;
  // Equal constraints without names count as one. With names, the later one is a duplicate.
  const seen = new Set<string>();
  return stated.filter(({ model }) => model.name !== undefined || seen.size < seen.add(JSON.stringify(model)).size);
}

function statedBy(scope: Scope, table: TableSymbol, annotation: AnnotationSymbol): ConstraintSymbol[] {
  if (!statesConstraint(annotation)) return [];
  const { known } = annotation;
  const kind = INDEX_KINDS.get(known);
  const constraint = once(scope, annotation, () =>
    kind
      ? statedIndex(scope, table, annotation, kind)
      : (known === 'check' ? statedCheck : statedForeignKey)(scope, table, annotation),
  );
  if (kind && !constraint) table.lostConstraint = true;
  return constraint ? [constraint] : [];
}

/** For an index that no annotation spells out. */
function checked(scope: Scope, constraint: ConstraintSymbol): ConstraintSymbol {
  for (const field of constraint.fields)
    if (field?.model && checkStored(scope, field, constraint.span))
      checkIndexable(scope, field.model, 'btree', constraint.span);
  return constraint;
}

function noteForeignParts(referrals: readonly Referral[]): void {
  for (const { fields, targets } of referrals.filter(({ isStated }) => isStated))
    fields.forEach((field, index) => (field.foreignParts ??= []).push(...targets.slice(index, index + 1)));
}

/** The lists of version 1 hold only what they can say in full. */
function fillModel({ model, fields, key, constraints }: TableSymbol): void {
  const all = constraints.map((constraint) => constraint.model);
  const namesIn = ({ items }: IndexConstraint): string[] => items.flatMap(({ field }) => field ?? []);
  const uniques = all.flatMap((constraint) => (constraint.kind === 'unique' ? [namesIn(constraint)] : []));
  const isPlain = ({ items, method, where }: IndexConstraint): boolean =>
    !method && !where && items.every((item) => isBareField({ model: item }));
  const isWholeKey = (field: FieldSymbol): boolean => key.length === 1 && key[0] === field;
  const uniqueFields = new Set(uniques.filter((names) => names.length === 1).flat());
  for (const field of fields)
    if (field.model) field.model.unique = uniqueFields.has(field.model.name) && !isWholeKey(field);
  model.uniques = uniques.filter((names) => names.length > 1);
  model.indexes = all.flatMap((other) => (other.kind === 'index' && isPlain(other) ? [namesIn(other)] : []));
  model.checks = all.flatMap((other) => (other.kind === 'check' ? other.expression : []));
  model.constraints = all;
}
