import type {
  AnnotationDeclaration,
  DisplayDeclaration,
  EnumDeclaration,
  FieldNode,
  GroupUse,
  MembersDeclaration,
  Name,
  RecordDeclaration,
} from '../syntax/declarations';
import type { Problem, Span } from '../syntax/problem';
import type { FileSet } from './files/set';
import type { Annotation, Cell, Enum, Field, Table } from './model';
import type { Matcher } from './pattern/matcher';

/** A part of the model while it is being built. */
export type Draft<Model> = { -readonly [Key in keyof Model]: Model[Key] };

/** One empty list for the many parts that have nothing to list. */
export const NONE: readonly never[] = Object.freeze([]);

/** What the resolver knows of a declaration. Unlike the model, symbols exist for a file with errors too. */
export type TypeSymbol = TableSymbol | EnumSymbol;

export interface Annotated {
  annotations: AnnotationSymbol[] | undefined;
}

export interface EnumSymbol extends Annotated {
  readonly kind: 'enum';
  readonly declaration: EnumDeclaration;
  readonly model: Draft<Enum>;
  /** Each value by its NFC form. */
  readonly values: Map<string, string>;
  /** Each value by its lower-case form; null where several share one. */
  readonly valuesInAnyCase: Map<string, string | null>;
}

/** A table, or a field group with just its own fields, so that an unused one is checked too. */
export interface TableSymbol extends Annotated {
  readonly kind: 'table';
  readonly declaration: MembersDeclaration;
  readonly model: Draft<Table>;
  /** With groups expanded. */
  readonly fields: FieldSymbol[];
  readonly fieldsByName: Map<string, FieldSymbol>;
  /** Those of its fields that refer to a table or an enum. */
  readonly references: FieldSymbol[];
  /** How many fields the primary key has; none in a group. */
  keyLength: number;
  /** The place from which a mistake leaves the fields' number and order in doubt. */
  doubtFrom: number | undefined;
  readonly records: RecordSymbol[];
  /** Whether the next analysis may take this symbol over, if no edit has touched it. */
  isReusable: boolean;
  /** Whether the latest analysis took it over. */
  isKept: boolean;
}

export interface FieldSymbol extends Annotated {
  readonly kind: 'field';
  readonly owner: TableSymbol;
  readonly index: number;
  /** Shared by every table that uses the field's group. */
  readonly node: FieldNode;
  /** The `...Group` in the owner that brought the field in. */
  readonly use: GroupUse | undefined;
  /** Given or derived. Missing if a mistake hides it. */
  name: string | undefined;
  /** Missing if a mistake hides the name or the type. */
  model: Draft<Field> | undefined;
  /** The field that it refers to. */
  target: FieldSymbol | undefined;
  /** The enum that its values come from, also through a reference. */
  enum: EnumSymbol | undefined;
  /** Whether its type, or its target's, is written in quotes. Postgres then reads its values. */
  hasQuotedType?: boolean | undefined;
  matcher: Matcher | undefined;
  /** Whether a mistake hides its default. */
  lostDefault: boolean;
}

export interface AnnotationSymbol {
  readonly declaration: AnnotationDeclaration;
  /** Missing for the schema's own annotations. */
  readonly subject: TypeSymbol | FieldSymbol | undefined;
  readonly model: Annotation;
  /** The value's place. */
  readonly span: Span;
  /** The standard spelling, if the annotation has an effect on its subject. */
  readonly known: string | undefined;
}

export interface RecordSymbol {
  readonly declaration: RecordDeclaration;
  /** Missing if there is no such table. */
  readonly table: TableSymbol | undefined;
  /** One a field; undefined where a mistake hides the value. */
  readonly cells: (Cell | undefined)[];
}

/** A `[name]` in a record, and the record that it stands for. */
export interface Link {
  readonly name: Name;
  readonly record: RecordSymbol;
  readonly field: FieldSymbol;
  captured: RecordSymbol | undefined;
}

/** A step of a display format's path. It may spell the field's name, or that of the table which the field refers to. */
export interface DisplayStep {
  readonly name: Name;
  readonly field: FieldSymbol;
}

export interface Scope extends Pick<FileSet, 'text' | 'files' | 'declarations' | 'pieces'> {
  readonly problems: Problem[];
  /** Tables and enums by name; of duplicates, the first. */
  readonly types: Map<string, TypeSymbol>;
  readonly groups: Map<string, TableSymbol>;
  /** Duplicates included. */
  readonly tables: TableSymbol[];
  readonly allGroups: TableSymbol[];
  readonly enums: EnumSymbol[];
  readonly annotationLines: AnnotationDeclaration[];
  readonly displayLines: DisplayDeclaration[];
  readonly recordLines: RecordDeclaration[];
  /** Names that a broken line may have meant to declare. Their uses get no errors of their own. */
  readonly spoiledNames: Set<string>;
  readonly schema: Annotated & { version: '1.2' | '1.3'; naming: 'snake_case' | undefined };
  /** The records that each name captures, from top to bottom. */
  readonly captures: Map<string, RecordSymbol[]>;
  readonly links: Link[];
  readonly displaySteps: DisplayStep[];
  /** Steps left for matching patterns. */
  patternBudget: number;
}

/** Where a field is declared in its table. */
export function placeOf(field: FieldSymbol): Span {
  return field.use ?? field.node.name ?? field.node;
}

export function knownAnnotation(subject: Annotated, known: string): AnnotationSymbol | undefined {
  return subject.annotations?.find((annotation) => annotation.known === known);
}

export function tableNamed(scope: Scope, name: Pick<Name, 'text'> | undefined): TableSymbol | undefined {
  const symbol = name && scope.types.get(name.text);
  return symbol?.kind === 'table' ? symbol : undefined;
}

export function hasGeneratedKey(table: TableSymbol): boolean {
  return table.fields[0]?.model?.generated ?? false;
}

/** The position of the field's value in a record; -1 for a generated key. */
export function positionOf({ owner, index }: FieldSymbol): number {
  return index - (hasGeneratedKey(owner) ? 1 : 0);
}

/** The field that a record's value fills, by the value's position. */
export function fieldAt(table: TableSymbol, position: number): FieldSymbol | undefined {
  return table.fields[position + (hasGeneratedKey(table) ? 1 : 0)];
}
