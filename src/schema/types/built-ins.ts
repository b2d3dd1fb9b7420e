import { CASTS, OPERATOR_CLASSES, SIGNATURES, TYPES } from './built-ins.generated';

// What Postgres and its common extensions have built in. A type is named as in `pg_type`, so an array of text is
// `_text`. Every enum is `enum`, and a constant in quotes or NULL is `unknown` until its place gives it a type.

export const ENUM = 'enum';
export const UNTYPED = 'unknown';

/** One form of a function or an operator. */
export interface Signature {
  readonly parameters: readonly string[];
  /** Whether the last parameter may repeat. */
  readonly isVariadic: boolean;
  readonly result: string;
  readonly kind: 'immutable' | 'changing' | 'aggregate' | 'set';
  readonly extension: string | undefined;
}

export interface Cast {
  readonly context: 'implicit' | 'assignment' | 'explicit';
  /** Whether both types store their values alike. */
  readonly isBinary: boolean;
  readonly isImmutable: boolean;
}

export interface OperatorClass {
  readonly method: string;
  readonly type: string;
  readonly isDefault: boolean;
  readonly extension: string | undefined;
}

/** A table's entries by their first words. It is read when it is first needed, and so is each entry. */
class Entries<Entry> {
  private lines: Map<string, string> | undefined;
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly text: string,
    private readonly read: (words: string[]) => Entry,
  ) {}

  private get all(): Map<string, string> {
    return (this.lines ??= new Map(this.text.split('\n').map((line) => [line.split(' ', 1)[0] ?? '', line])));
  }

  get names(): Iterable<string> {
    return this.all.keys();
  }

  get(name: string): Entry | undefined {
    const line = this.all.get(name);
    if (line !== undefined && !this.entries.has(name)) this.entries.set(name, this.read(line.split(' ').slice(1)));
    return this.entries.get(name);
  }
}

const FORM = /^(.*)>(\w+)([~#*!]?)(?:@(.+))?$/;

/** The list is empty for a function that exists, but whose forms are not kept. */
export const signatures = new Entries(SIGNATURES, (forms) =>
  forms.map((form): Signature => {
    const [, parameters = '', result = '', mark, extension] = FORM.exec(form) ?? [];
    const kind = mark === '~' ? 'changing' : mark === '#' ? 'aggregate' : mark === '*' ? 'set' : 'immutable';
    return { parameters: parameters.match(/\w+/g) ?? [], isVariadic: form.includes('...'), result, kind, extension };
  }),
);

export const operatorClasses = new Entries(OPERATOR_CLASSES, (forms) =>
  forms.map((form): OperatorClass => {
    const [, method = '', type = '', mark, extension] = FORM.exec(form) ?? [];
    return { method, type, isDefault: mark === '!', extension };
  }),
);

const casts = new Entries(CASTS, ([marks = '']): Cast => {
  const context = marks.startsWith('i') ? 'implicit' : marks.startsWith('a') ? 'assignment' : 'explicit';
  return { context, isBinary: marks.includes('='), isImmutable: !marks.includes('~') };
});

const types = new Entries(TYPES, ([marks = '']) => marks);

export const isArrayType = (type: string): boolean => type.startsWith('_');

function marksOf(type: string): string {
  return type === ENUM ? 'E<>' : isArrayType(type) ? 'A<>' : (types.get(type) ?? '');
}

export const isKnownType = (type: string): boolean => marksOf(type.replace(/^_/, '')) !== '';

/** Postgres's letter for a group of types, such as `N` for the numbers and `S` for the texts. */
export const categoryOf = (type: string): string => marksOf(type).charAt(0);

export const isPreferred = (type: string): boolean => marksOf(type).includes('!');

/** How Postgres turns one type into another; undefined if it cannot. */
export function castOf(from: string, to: string): Cast | undefined {
  if (from === to || from === UNTYPED) return { context: 'implicit', isBinary: true, isImmutable: true };
  const listed = casts.get(`${from}>${to}`);
  if (listed) return listed;
  if (isArrayType(from) && isArrayType(to)) return castOf(from.slice(1), to.slice(1));
  // Any other goes through the value's text.
  const context = categoryOf(to) === 'S' ? 'assignment' : categoryOf(from) === 'S' ? 'explicit' : undefined;
  const isImmutable = !marksOf(from).includes('>') && !marksOf(to).includes('<');
  return context && { context, isBinary: false, isImmutable };
}

export const isPolymorphic = (parameter: string): boolean => parameter.startsWith('any');

/** Whether a parameter takes a value of this type without a written cast. */
export function accepts(parameter: string, type: string): boolean {
  if (type === UNTYPED || !isPolymorphic(parameter)) return castOf(type, parameter)?.context === 'implicit';
  if (parameter.endsWith('nonarray')) return !isArrayType(type);
  if (parameter.endsWith('array')) return categoryOf(type) === 'A';
  if (parameter.endsWith('range'))
    return categoryOf(type) === 'R' && type.includes('multi') === parameter.includes('multi');
  return parameter !== 'anyenum' || type === ENUM;
}
