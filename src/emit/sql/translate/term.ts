import type { Node } from 'libpg-query';
import { describeType, isNumeric } from '../../../schema/inspect';
import type { Field, FieldType, Table, Value } from '../../../schema/model';
import { ANY_DECIMAL, TEXT } from '../../../schema/types/table';
import type { Shape } from '../../../schema/types/traits';
import { readInPostgres } from '../../../schema/values/postgres-input';
import { show } from '../../../syntax/problem';

/** How a database says what an expression of Postgres's does. Operands come in parentheses where they need them. */
export interface Vocabulary {
  readonly hasExactDecimals: boolean;
  readonly changesOnlyAsciiCase: boolean;
  readonly literal: (value: Value, shape: Shape) => string;
  readonly newUuid: string;
  readonly functions: Readonly<Record<'length' | 'itemCount' | 'greatest' | 'least', string>>;
  readonly integerDivision: string;
  /** The operator that takes two nulls for equal. */
  readonly isSame: string;
  readonly concat: (parts: readonly string[]) => string;
  /** Text in which spaces at the end count when it is compared. */
  readonly exactText: (sql: string) => string;
  /** A number whose quotient keeps its decimals. */
  readonly dividend: (sql: string) => string;
  readonly toText: (sql: string) => string;
  readonly byteLength: (sql: string) => string;
  /** `pattern` is LIKE's, with backslashes that escape. */
  readonly like: (sql: string, pattern: string) => string;
  /** `pattern` is one that `pattern@` takes. */
  readonly matches?: (sql: string, pattern: string) => string;
}

/** A translated part of an expression. */
export interface Term {
  readonly sql: string;
  /** Absent for NULL and for a string, which take the type of what they meet. */
  readonly type?: FieldType;
  /** The value of a constant. */
  readonly constant?: string;
  /** Its outermost operator, if it has one. */
  readonly operator?: string;
  readonly array?: boolean;
  readonly ignoresCase?: boolean;
}

/** The state of one expression's translation. */
export interface Translator {
  readonly words: Vocabulary;
  readonly table: Table;
  /** Whether the records' values depend on it, or must pass it. */
  readonly judgesRecords: boolean;
  readonly fields: Set<Field>;
  /** Where the database differs for some values. Each goes on from the database's name. */
  readonly caveats: Set<string>;
  readonly term: (node: Node | undefined) => Term;
}

/** Its message names what the database has no equal of. */
export class Untranslatable extends Error {}

export const BOOLEAN: FieldType = { kind: 'boolean' };
export const INTEGER: FieldType = { kind: 'integer', bits: 64 };
const FLOAT: FieldType = { kind: 'float' };

export function operand({ sql, operator }: Term): string {
  return operator === undefined ? sql : `(${sql})`;
}

export function call(name: string, terms: readonly Term[], type: FieldType): Term {
  return { sql: `${name}(${terms.map(({ sql }) => sql).join(', ')})`, type };
}

export function condition(sql: string): Term {
  return { sql, type: BOOLEAN, operator: 'condition' };
}

/** A decimal of which only the number of digits after the point is known. */
export function decimalOf(scale: number): FieldType {
  return scale < ANY_DECIMAL.scale ? { ...ANY_DECIMAL, scale } : ANY_DECIMAL;
}

export function scaleOf({ type }: Term): number {
  return type?.kind === 'decimal' ? Math.max(type.scale, 0) : 0;
}

export function describe({ type = TEXT, array }: Term): string {
  return array ? 'an array' : type.kind === 'enum' ? 'an enum' : describeType(type);
}

export function numberTerm(text: string): Term {
  const isInteger = /^-?\d{1,18}$/.test(text);
  const digits = isInteger ? text : readInPostgres(text, ANY_DECIMAL)?.value;
  if (typeof digits !== 'string' || digits.length > 60) throw new Untranslatable(`the number ${show(text)}`);
  const type = isInteger ? INTEGER : decimalOf(digits.split('.')[1]?.length ?? 0);
  return { sql: digits, type, constant: digits, ...(digits.startsWith('-') && { operator: 'sign' }) };
}

/** Gives NULL or a string a type, as Postgres would. Other terms stay as they are. */
export function typed(words: Vocabulary, term: Term, type: FieldType): Term {
  const { constant } = term;
  if (term.type) return term;
  if (constant === undefined || type.kind === 'text' || type.kind === 'enum') return { ...term, type };
  const { value, caveat } = (type.kind === 'native' ? undefined : readInPostgres(constant, type)) ?? {};
  if (value === undefined || caveat?.code === 'changed-value')
    throw new Untranslatable(`${show(constant)} as ${describeType(type)}`);
  if (isNumeric(type)) {
    const number = numberTerm(String(value));
    // Only an exponent makes a constant a float.
    return type.kind === 'float' ? { ...number, sql: `${number.sql}e0`, type } : number;
  }
  return { sql: words.literal(value, { type, array: false }), type };
}

/** Brings terms that are compared, or that stand for each other, to one type. */
export function unify(words: Vocabulary, given: readonly Term[]): { terms: Term[]; type: FieldType } {
  const first = given.find((term) => term.type) ?? { sql: '', type: TEXT };
  const { type = TEXT } = first;
  const terms = given.map((term) => typed(words, term, type.kind === 'decimal' ? ANY_DECIMAL : type));
  const kinds = new Set(terms.map((term) => term.type?.kind));
  const odd = terms.find(
    ({ type: own = type, array }) => array === true || (own.kind !== type.kind && !(isNumeric(own) && isNumeric(type))),
  );
  if (odd) throw new Untranslatable(odd.array ? 'this use of an array' : `${describe(first)} with ${describe(odd)}`);
  if (kinds.has('float')) return { terms, type: FLOAT };
  return { terms, type: kinds.has('decimal') ? decimalOf(Math.max(...terms.map(scaleOf))) : type };
}

export function text(words: Vocabulary, given: Term, use: string): Term {
  const term = typed(words, given, TEXT);
  if (term.type?.kind !== 'text' || term.array) throw new Untranslatable(`${use} on ${describe(term)}`);
  return term;
}

export function changeCase(translator: Translator, name: 'lower' | 'upper', term: Term): Term {
  const { words, table, fields, caveats } = translator;
  const change = (value: string): string => (name === 'lower' ? value.toLowerCase() : value.toUpperCase());
  const isMissed = (value: unknown): boolean => {
    const others = typeof value === 'string' ? value.replace(/[\0-\x7F]/g, '') : '';
    return change(others) !== others;
  };
  if (words.changesOnlyAsciiCase) {
    const columns = translator.judgesRecords ? [...fields].map((field) => table.fields.indexOf(field)) : [];
    if (isMissed(term.constant) || columns.some((column) => table.records.some((cells) => isMissed(cells[column]))))
      throw new Untranslatable(`${name}() on letters outside ASCII`);
    caveats.add('changes the case of ASCII letters only');
  }
  return call(name, [text(words, term, `${name}()`)], TEXT);
}
