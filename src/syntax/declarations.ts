import type { Problem, Span } from './problem';

/** A name without its quotes, in NFC. Its span includes the quotes. */
export interface Name extends Span {
  readonly text: string;
}

/** `text` is trimmed if bare and decoded if quoted. An empty value spans the room between its commas. */
export interface Scalar extends Span {
  readonly kind: 'bare' | 'quoted' | 'empty' | 'broken';
  readonly text: string;
}

/** `[…]`: a link, a list or text, which only its field can tell. `text` is as typed, with its tail. */
export interface Bracketed extends Span {
  readonly kind: 'bracketed';
  readonly text: string;
  readonly items: readonly Scalar[];
  readonly hasTail: boolean;
  /** Set if the brackets hold just a name. */
  readonly link: Name | undefined;
}

export type ValueNode = Scalar | Bracketed;

export interface TypeNode extends Span {
  readonly kind: 'suffix' | 'named' | 'native';
  /** The suffix, the native type without its quotes, or the name: `auth.email`, or words joined by single spaces. */
  readonly text: string;
  /** What stands between the parentheses, which may come before the name's last words. */
  readonly arguments: string | undefined;
}

export interface ReferenceNode extends Span {
  readonly kind: 'parent' | 'lookup';
  readonly target: Name | undefined;
  readonly field: Name | undefined;
}

export interface FieldNode extends Span {
  readonly kind: 'field';
  name: Name | undefined;
  type: TypeNode | undefined;
  reference: ReferenceNode | undefined;
  array: boolean;
  required: boolean;
  unique: boolean;
  default: ValueNode | undefined;
  /** Whether it follows a `+`, as a further part of a compound key. */
  readonly joined: boolean;
  /** Whether it has a syntax error. */
  broken: boolean;
}

export interface GroupUse extends Span {
  readonly kind: 'use';
  /** Missing after a syntax error. */
  readonly name: Name | undefined;
}

export type Member = FieldNode | GroupUse;

interface DeclarationBase extends Span {
  /** Its syntax errors, one a line at most, and its warnings. */
  readonly problems: readonly Problem[];
}

export interface MembersDeclaration extends DeclarationBase {
  readonly kind: 'table' | 'group';
  readonly name: Name;
  /** The `-` that stands in place of a table's key. It is not among the members. */
  readonly noKey: Span | undefined;
  readonly members: readonly Member[];
}

export interface EnumDeclaration extends DeclarationBase {
  readonly kind: 'enum';
  readonly name: Name;
  readonly values: readonly Scalar[];
  /** The names that start lines which were taken for values, after a stray comma. */
  readonly swallowed: readonly string[];
}

export interface CaptureNode extends Span {
  readonly name: Name | undefined;
  readonly key: Scalar | undefined;
}

export interface RecordDeclaration extends DeclarationBase {
  readonly kind: 'record';
  /** The table's name. */
  readonly name: Name;
  /** One more than there are commas. */
  readonly values: readonly ValueNode[];
  readonly capture: CaptureNode | undefined;
}

export interface AnnotationValue extends Span {
  /** As typed. */
  readonly text: string;
  /** The decoded text, if the value is wholly quoted. */
  readonly quoted: string | undefined;
  /** The value read as names between commas, if it can be. */
  readonly names: readonly Name[] | undefined;
}

export interface AnnotationDeclaration extends DeclarationBase {
  readonly kind: 'annotation';
  readonly target: Name | undefined;
  readonly field: Name | undefined;
  readonly name: Name;
  /** Missing after a syntax error. */
  readonly value: AnnotationValue | undefined;
}

export interface Placeholder extends Span {
  readonly steps: readonly Name[];
  /** False if a brace or a step is missing. */
  readonly whole: boolean;
}

export interface FormatNode extends Span {
  readonly text: string;
  readonly placeholders: readonly Placeholder[];
}

export interface DisplayDeclaration extends DeclarationBase {
  readonly kind: 'display';
  /** The table's name. */
  readonly name: Name;
  readonly format: FormatNode | undefined;
}

/** Adjacent SQL lines, or a whole included SQL file. `sqlOfLines` gives its text. */
export interface SqlDeclaration extends DeclarationBase {
  readonly kind: 'sql';
  /** Each line's text after the bar and one space, without its line end. */
  readonly lines: readonly Span[];
}

export interface InvalidLine extends DeclarationBase {
  readonly kind: 'invalid';
  /** The names, between dots, that the line starts with. */
  readonly path: readonly Name[];
}

export type Declaration =
  | MembersDeclaration
  | EnumDeclaration
  | RecordDeclaration
  | AnnotationDeclaration
  | DisplayDeclaration
  | SqlDeclaration
  | InvalidLine;

export function isBroken(declaration: Declaration): boolean {
  return declaration.problems.some((problem) => problem.severity === 'error');
}
