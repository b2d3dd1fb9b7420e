import type { ColumnRef, Node } from 'libpg-query';
import type { Definition } from '../sql/definitions';
import type {
  AnnotationDeclaration,
  DisplayDeclaration,
  EnumDeclaration,
  FieldNode,
  GroupUse,
  MembersDeclaration,
  Name,
  RecordDeclaration,
  SqlDeclaration,
} from '../syntax/declarations';
import type { Problem, Span } from '../syntax/problem';
import type { Word } from './clauses/cursor';
import type { FileSet } from './files/set';
import type { Action, Annotation, Cell, Constraint, Deferral, Enum, Field, Identity, Table } from './model';
import type { Matcher } from './pattern/matcher';
import type { TargetName } from './target-names';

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
  /** How many of the first fields are the primary key; none in a group, or in a table that starts with `-`. */
  keyLength: number;
  /** The names that `primaryKey@` lists, in a table that starts with `-`. */
  statedKey: readonly Word[] | undefined;
  /** The primary key's fields, however they are given. */
  key: readonly FieldSymbol[];
  /** The fields that a record's values fill: those of `columns@`, or all but a generated key and the computed ones. */
  recordFields: readonly FieldSymbol[];
  /** Whether a mistake in `columns@` hides which fields those are. */
  lostColumns?: boolean;
  /** In version 2, one for each of the model's `constraints`. */
  constraints: ConstraintSymbol[];
  /** Whether those depend on nothing outside the table, so that they are kept with it. */
  isSelfContained?: boolean;
  /** Whether a mistake hides a key or an index. */
  lostConstraint?: boolean;
  /** Whether it is partitioned, and no SQL line gives it a partition. */
  lacksPartitions?: boolean;
  /** From this index on, an error makes the number and order of the fields unknown. */
  firstBrokenField: number | undefined;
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
  /** Whether `^` or its own `unique@` makes it unique. */
  isMarkedUnique?: boolean;
  /** What it refers to as a part of each `foreignKey@`. */
  foreignParts?: FieldSymbol[] | undefined;
  /** What its type's domain says of a missing value. */
  domain?: { readonly notNull: boolean; readonly hasDefault: boolean } | undefined;
}

export interface ConstraintSymbol {
  readonly model: Constraint;
  /** Its annotation, or the field that implies it. */
  readonly span: Span;
  readonly nameSpan?: Span | undefined;
  /** One for each item, undefined for an expression. Of a check, those that it names. */
  readonly fields: readonly (FieldSymbol | undefined)[];
  /** What a foreign key's fields refer to. */
  readonly targets?: readonly FieldSymbol[];
  /** A check's expression, or an index's `where`. */
  readonly condition?: ExpressionTree | undefined;
  /** One for each item, undefined for a field. */
  readonly expressions?: readonly (ExpressionTree | undefined)[];
}

/** An expression as Postgres's parser gives it, with what its parts stand for. */
export interface ExpressionTree {
  readonly root: Node;
  readonly columns: ReadonlyMap<ColumnRef, FieldSymbol>;
  /** Of the parts whose type is known, as `types/built-ins.ts` names it. */
  readonly types: ReadonlyMap<Node | undefined, string | undefined>;
}

/** A statement in the SQL lines. */
export interface StatementSymbol extends Definition {
  readonly sql: string;
  readonly node: Node;
  /** Its first line. */
  readonly span: Span;
  /** The token at one of the parser's locations. */
  readonly spanAt: (location: number | undefined) => Span;
  /** The place of a stretch of `sql`. */
  readonly spanOf: (stretch: Span) => Span;
}

/** A name inside an annotation's value: in an expression, an item or a tail. */
export interface Mention {
  /** With its quotes. If the whole value is in quotes, a new name needs that value's escapes too. */
  readonly span: Span;
  readonly symbol: FieldSymbol | TypeSymbol;
  /** Set if it is spelled as in SQL, and that differs from its name in CTS. */
  readonly isSqlName?: true;
  /** Set for an SQL string that is meant as this value of the enum, which may lack it. */
  readonly value?: string;
}

/** What the schema's own annotations decide. */
export interface Settings extends Annotated {
  version: '1.2' | '1.3' | '2';
  naming: 'snake_case' | undefined;
  /** With the place of each. */
  readonly extensions: Map<string, Span>;
  readonly ignored: Set<string>;
  outputs: readonly Output[];
  indexesReferences: boolean;
  /** Defaults for the fields that could have them. */
  onDelete?: Action | undefined;
  onUpdate?: Action | undefined;
  deferrable?: Deferral | false | undefined;
  identity?: Identity | false | undefined;
}

/** A file that `cts generate` writes. */
export interface Output {
  readonly target: TargetName;
  /** From the folder of the file that has the annotation. */
  readonly path: string;
  readonly span: Span;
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
  /** The field that each of its values fills. */
  readonly fields: readonly (FieldSymbol | undefined)[];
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

export interface Scope extends Pick<FileSet, 'text' | 'files' | 'declarations' | 'pieces' | 'csvFiles'> {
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
  readonly sqlLines: SqlDeclaration[];
  /** One for each of the schema's `statements`. */
  readonly statements: StatementSymbol[];
  /** The bare names of what they create, by kind. */
  readonly created: Map<string, Set<string>>;
  /** Whether a mistake hides a statement. */
  lostStatement: boolean;
  /** In no order. An annotation of a group's field has its mentions once for each table that uses the group. */
  readonly mentions: Mention[];
  /** Names that a broken line may have meant to declare. Their uses get no errors of their own. */
  readonly brokenNames: Set<string>;
  readonly schema: Settings;
  /** The records that each name captures, from top to bottom. */
  readonly captures: Map<string, RecordSymbol[]>;
  readonly links: Link[];
  readonly displaySteps: DisplayStep[];
  /** The quoted types that are taken for another database's. */
  foreignTypes?: ReadonlySet<string> | undefined;
  /** Steps left for matching patterns. */
  patternBudget: number;
}

/** Where a field is declared in its table. */
export function placeOf(field: FieldSymbol): Span {
  return field.use ?? field.node.name ?? field.node;
}

export function knownAnnotation(subject: Annotated, known: string): AnnotationSymbol | undefined {
  // A callback would cost an allocation at every call, and this is the resolver's most frequent one.
  if (subject.annotations)
    for (const annotation of subject.annotations) if (annotation.known === known) return annotation;
  return undefined;
}

export function tableNamed(scope: Scope, name: Pick<Name, 'text'> | undefined): TableSymbol | undefined {
  const symbol = name && scope.types.get(name.text);
  return symbol?.kind === 'table' ? symbol : undefined;
}

/** The tables that may have annotations, on themselves or on their fields. It does not visit the fields, for speed. */
export function annotatedTables({ tables, groups, annotationLines }: Scope): readonly TableSymbol[] {
  const targets = new Set(annotationLines.map(({ target }) => target?.text));
  if ([...groups.keys()].some((name) => targets.has(name))) return tables;
  return tables.filter(({ model }) => targets.has(model.name));
}

export function hasGeneratedKey(table: TableSymbol): boolean {
  return table.fields[0]?.model?.generated ?? false;
}

export function isComputed(field: FieldSymbol): boolean {
  return knownAnnotation(field, 'computed') !== undefined;
}

/** The position of the field's value in a record; -1 if records do not fill it. */
export function positionOf(field: FieldSymbol): number {
  return field.owner.recordFields.indexOf(field);
}

/** The field that a record's value fills, by the value's position. */
export function fieldAt(table: TableSymbol, position: number): FieldSymbol | undefined {
  return table.recordFields[position];
}
