import type { TypeNode } from '../../syntax/declarations';
import { error, show } from '../../syntax/problem';
import type { FieldType } from '../model';
import type { Scope } from '../symbols';
import { LONGEST_TEXT, MOST_DIGITS, TEXT } from '../types/table';

export { LONGEST_TEXT, MOST_DIGITS, TEXT };

const TIMESTAMP: FieldType = { kind: 'timestamp' };

export const SUFFIX_TYPES: ReadonlyMap<string, FieldType> = new Map<string, FieldType>([
  ['%', { kind: 'integer', bits: 64 }],
  ['$', { kind: 'decimal', precision: 19, scale: 4 }],
  ['#', TIMESTAMP],
  ['#@', TIMESTAMP],
  ['@#', TIMESTAMP],
  ['@', { kind: 'time' }],
  ['?', { kind: 'boolean' }],
  ['*', { kind: 'binary' }],
]);

const VERSION_1_3_SUFFIXES: ReadonlyMap<string, FieldType> = new Map<string, FieldType>([
  ['$', { kind: 'float' }],
  ['#', { kind: 'date' }],
]);

/** The named types that take no arguments. `decimal(p,s)` and `text(n)` do. */
export const NAMED_TYPES: ReadonlyMap<string, FieldType> = new Map<string, FieldType>([
  ['date', { kind: 'date' }],
  ['timestamptz', { kind: 'timestamptz' }],
  ['uuid', { kind: 'uuid' }],
  ['json', { kind: 'json' }],
  ['float', { kind: 'float' }],
  ['int16', { kind: 'integer', bits: 16 }],
  ['int32', { kind: 'integer', bits: 32 }],
  ['text', TEXT],
]);

const SUFFIX_FOR_NAME: ReadonlyMap<string, string> = new Map([
  ['int', '%'],
  ['integer', '%'],
  ['int64', '%'],
  ['bigint', '%'],
  ['money', '$'],
  ['currency', '$'],
  ['timestamp', '#'],
  ['datetime', '#'],
  ['time', '@'],
  ['bool', '?'],
  ['boolean', '?'],
  ['binary', '*'],
  ['bytea', '*'],
  ['blob', '*'],
]);

// Only the words that SQL's own type names go on with, so that no constraint or statement can ride along.
const FURTHER_WORDS =
  '( +(precision|varying|character|char|with|without|time|zone|year|month|day|hour|minute|second|to|unsigned|zerofill))*';
const NATIVE_TYPE = new RegExp(
  String.raw`^[a-z_]\w*(\.[a-z_]\w*)?${FURTHER_WORDS}( ?\( *-?\w+( *, *-?\w+)* *\))?${FURTHER_WORDS}(\[\])*$`,
  'i',
);

export function looksLikeTypeName(text: string): boolean {
  return text.length <= 200 && NATIVE_TYPE.test(text);
}

export function suffixType(version: Scope['schema']['version'], suffix: string): FieldType | undefined {
  return (version === '1.3' ? VERSION_1_3_SUFFIXES.get(suffix) : undefined) ?? SUFFIX_TYPES.get(suffix);
}

/** The type that a suffix or a `:type` stands for. */
export function writtenType(scope: Scope, node: TypeNode): FieldType | undefined {
  if (node.kind === 'suffix') return suffixType(scope.schema.version, node.text);
  const refuse = (message: string, hint: string): undefined =>
    void scope.problems.push(error('invalid-type', node, message, { hint }));
  if (node.kind === 'native') {
    return looksLikeTypeName(node.text)
      ? { kind: 'native', name: node.text }
      : refuse(
          `${show(node.text)} does not look like the name of a type.`,
          'For example: :"inet", :"char(3)", :"bit varying(8)"',
        );
  }
  const name = node.text.toLowerCase();
  const numbers = node.arguments?.split(',').map((part) => (/^\s*\d+\s*$/.test(part) ? Number(part) : NaN)) ?? [];
  const [first = NaN, second = 0] = numbers;
  if (name === 'decimal') {
    const fits = numbers.length <= 2 && first >= 1 && first <= MOST_DIGITS && second <= first;
    return fits
      ? { kind: 'decimal', precision: first, scale: second }
      : refuse(
          `A decimal needs its digits in all (1 to ${MOST_DIGITS}), and how many of them follow the point.`,
          'For example: :decimal(8,2)',
        );
  }
  if (name === 'text' && numbers.length > 0) {
    return numbers.length === 1 && first >= 1 && first <= LONGEST_TEXT
      ? { kind: 'text', length: first }
      : refuse(`A text's length is one number from 1 to ${LONGEST_TEXT}.`, 'For example: :text(80)');
  }
  const type = NAMED_TYPES.get(name);
  if (!type) return reportUnknown(scope, node);
  return numbers.length === 0 ? type : refuse(`The type ${name} takes no arguments.`, 'Remove the parentheses.');
}

function reportUnknown(scope: Scope, node: TypeNode): undefined {
  const suffix = SUFFIX_FOR_NAME.get(node.text.toLowerCase());
  const names = [...NAMED_TYPES.keys(), 'decimal'];
  const typeArguments = node.arguments === undefined ? '' : `(${node.arguments})`;
  const details = suffix
    ? {
        hint: `Use the suffix ${suffix} instead.`,
        fix: { title: `Use the suffix ${suffix}`, span: node, text: suffix },
      }
    : scope.types.has(node.text)
      ? { hint: 'Refer to a table or an enum with ~ instead of a colon.' }
      : {
          hint: `The types are ${names.join(', ')}. Quote a type of the database: :"inet"`,
          misspelt: { word: node.text, candidates: () => names, spell: (name: string) => `:${name}${typeArguments}` },
        };
  return void scope.problems.push(error('invalid-type', node, `There is no type named ${show(node.text)}.`, details));
}
