import { knownAnnotationNamed } from '../schema/annotations/known';
import type { EnumSymbol, FieldSymbol, Scope, TableSymbol, TypeSymbol } from '../schema/symbols';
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
  return declaredBy(declaration.kind === 'table' ? scope.tables : scope.allGroups, declaration);
}

export function enumOf(scope: Scope, declaration: EnumDeclaration): EnumSymbol | undefined {
  return declaredBy(scope.enums, declaration);
}

function declaredBy<Symbol extends TypeSymbol>(symbols: readonly Symbol[], { start }: Span): Symbol | undefined {
  return symbols[firstIndex(symbols, ({ declaration }) => declaration.start >= start)];
}

/** The fields that are written in the declaration itself, by their nodes. */
export function ownFields({ fields }: TableSymbol): Map<FieldNode, FieldSymbol> {
  return new Map(fields.filter(({ use }) => !use).map((field) => [field.node, field]));
}

/** A step of a display path names a field, or the table that a field refers to. */
export function fieldForStep(table: TableSymbol, step: string): FieldSymbol | undefined {
  return table.fieldsByName.get(step) ?? table.fields.find(({ node }) => node.reference?.target?.text === step);
}

/** Whether this is a table's `index@` or `unique@`. */
export function listsFields({ target, field, name }: AnnotationDeclaration): boolean {
  const known = knownAnnotationNamed(name.text)?.name;
  return target !== undefined && !field && (known === 'index' || known === 'unique');
}

export function listedFields(declaration: AnnotationDeclaration): readonly Name[] {
  return (listsFields(declaration) ? declaration.value?.names : undefined) ?? [];
}
