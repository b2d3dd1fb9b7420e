import { annotatedGroup } from '../schema/annotations/attach';
import { GroupAnnotations } from '../schema/annotations/groups';
import { knownAnnotationNamed } from '../schema/annotations/known';
import { readingPosition } from '../schema/files/set';
import {
  tableNamed,
  type EnumSymbol,
  type FieldSymbol,
  type Scope,
  type TableSymbol,
  type TypeSymbol,
} from '../schema/symbols';
import { isVersion2 } from '../schema/version';
import type {
  AnnotationDeclaration,
  EnumDeclaration,
  FieldNode,
  MembersDeclaration,
  Name,
  RecordDeclaration,
  Scalar,
} from '../syntax/declarations';
import { firstIndex } from '../syntax/lines';
import type { Span } from '../syntax/problem';

export interface EnumValue {
  readonly kind: 'value';
  readonly owner: EnumSymbol;
  readonly node: Scalar;
}

export interface Capture {
  readonly kind: 'capture';
  readonly record: RecordDeclaration;
  readonly name: Name;
}

/** Whatever has a name. */
export type Entity = TypeSymbol | FieldSymbol | EnumValue | Capture;

/** Where an entity is declared. This is its identity too: a group's field is one entity in all tables that use it. */
export function declaringSpan(entity: Entity): Span {
  switch (entity.kind) {
    case 'table':
    case 'enum':
      return entity.declaration.name;
    case 'field':
      return entity.node.name ?? entity.node;
    case 'value':
      return entity.node;
    case 'capture':
      return entity.name;
  }
}

export function nameOf(entity: Entity): string {
  switch (entity.kind) {
    case 'table':
    case 'enum':
      return entity.model.name;
    case 'field':
      return entity.name ?? '';
    case 'value':
      return entity.node.text;
    case 'capture':
      return entity.name.text;
  }
}

export function ownerOf(scope: Scope, declaration: MembersDeclaration): TableSymbol | undefined {
  return declaredBy(scope, declaration.kind === 'table' ? scope.tables : scope.allGroups, declaration);
}

export function enumOf(scope: Scope, declaration: EnumDeclaration): EnumSymbol | undefined {
  return declaredBy(scope, scope.enums, declaration);
}

function declaredBy<Symbol extends TypeSymbol>(
  scope: Scope,
  symbols: readonly Symbol[],
  { start }: Span,
): Symbol | undefined {
  const position = readingPosition(scope, start);
  return symbols[firstIndex(symbols, ({ declaration }) => readingPosition(scope, declaration.start) >= position)];
}

/** The fields that are written in the declaration itself, by their nodes. */
export function ownFields({ fields }: TableSymbol): Map<FieldNode, FieldSymbol> {
  return new Map(fields.filter(({ use }) => !use).map((field) => [field.node, field]));
}

/** A step of a display path names a field, or the table that a field refers to. */
export function fieldForStep(table: TableSymbol, step: string): FieldSymbol | undefined {
  return table.fieldsByName.get(step) ?? table.fields.find(({ node }) => node.reference?.target?.text === step);
}

/** What `Type` or `Type.Field` names at the start of an annotation. With a field, the type may be a group. */
export function subjectOf(
  scope: Scope,
  path: Pick<AnnotationDeclaration, 'target' | 'field'>,
): { type: TypeSymbol | undefined; field: FieldSymbol | undefined } {
  const { target, field } = path;
  const group = field && annotatedGroup(scope, path);
  if (group) return { type: group, field: new GroupAnnotations(scope).fieldOf(group, field.text) };
  return {
    type: target && scope.types.get(target.text),
    field: field && tableNamed(scope, target)?.fieldsByName.get(field.text),
  };
}

const CONSTRAINTS = /^(index|uniqueIndex|unique|check|exclude|foreignKey|primaryKey)$/;

/** Whether this is one of version 2's keys, constraints and indexes. */
export function statesConstraint(scope: Scope, { target, field, name }: AnnotationDeclaration): boolean {
  return isVersion2(scope) && target !== undefined && !field && CONSTRAINTS.test(name.text);
}

/** Whether its value has version 2's items or expressions. */
export function holdsClause(scope: Scope, declaration: AnnotationDeclaration): boolean {
  const other = declaration.field ? 'computed' : 'partitionBy';
  return statesConstraint(scope, declaration) || (isVersion2(scope) && declaration.name.text === other);
}

/** Whether this is a table's `index@`, `unique@`, `columns@` or `sync@`. */
export function listsFields({ target, field, name }: AnnotationDeclaration): boolean {
  const known = knownAnnotationNamed(name.text)?.name;
  return (
    target !== undefined &&
    !field &&
    (known === 'index' || known === 'unique' || known === 'columns' || known === 'sync')
  );
}

/** In version 1, where only `index@` and `unique@` have an effect. */
export function listedFields(declaration: AnnotationDeclaration): readonly Name[] {
  return (
    (listsFields(declaration) && /^(index|unique)$/i.test(declaration.name.text)
      ? declaration.value?.names
      : undefined) ?? []
  );
}
