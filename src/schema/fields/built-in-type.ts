import type { TypeNode } from '../../syntax/declarations';
import type { FieldType } from '../model';
import { ctsTypeOf, isBuiltIn, isSerialName, readSqlType, type SqlType } from '../types/sql-type';
import { BUILT_IN_TYPES, LONGEST_TEXT, MOST_DIGITS, MOST_SECOND_DECIMALS, type BuiltInType } from '../types/table';
import { InvalidValue } from '../values/invalid-value';

const DOUBLE_BITS = 53;

/** The type of a bare name that is one of Postgres's; undefined if it is not. */
export function builtInType(node: TypeNode, version: string): FieldType | InvalidValue | undefined {
  const name = node.text.toLowerCase();
  const plain = readSqlType(name);
  const builtIn = isBuiltIn(plain) && !plain.array ? BUILT_IN_TYPES.get(plain.name) : undefined;
  if (!builtIn || builtIn.isInternal) return undefined;
  // Only in the names of times do the parentheses stand before the last word.
  const text =
    node.arguments === undefined ? name : name.replace(/(?= with)|$/, `(${node.arguments.replace(/\s/g, '')})`);
  const numbers = node.arguments?.split(',').map((part) => (/^\s*-?\d+\s*$/.test(part) ? Number(part) : NaN));
  const invalid = numbers && checkModifiers(name, builtIn, numbers);
  if (invalid) return invalid;
  const type = readSqlType(text);
  const own = isOwnType(type, version) && !isSerialName(text) ? ctsTypeOf(type) : undefined;
  return own ?? { kind: 'native', name: text };
}

function checkModifiers(name: string, { takes }: BuiltInType, numbers: readonly number[]): InvalidValue | undefined {
  const [first = NaN, second = 0] = numbers;
  const isOneOf = (least: number, most: number): boolean => numbers.length === 1 && first >= least && first <= most;
  const unless = (fits: boolean, message: string, example: string): InvalidValue | undefined =>
    fits ? undefined : new InvalidValue(message, `For example: :${example}`);
  if (name === 'float')
    return unless(isOneOf(1, DOUBLE_BITS), `A float's bits are one number from 1 to ${DOUBLE_BITS}.`, 'float(24)');
  if (takes === 'length')
    return unless(isOneOf(1, LONGEST_TEXT), `A length is one number from 1 to ${LONGEST_TEXT}.`, `${name}(8)`);
  if (takes === 'digits') {
    // A scale past the precision is usually a mistake, so only Postgres's own name takes one.
    const [least, most] = name === 'numeric' ? [-MOST_DIGITS, MOST_DIGITS] : [0, first];
    return unless(
      numbers.length <= 2 && first >= 1 && first <= MOST_DIGITS && second >= least && second <= most,
      `A decimal needs its digits in all (1 to ${MOST_DIGITS}), and how many of them follow the point.`,
      `${name}(8,2)`,
    );
  }
  if (takes === 'seconds' && !/^interval .*(?<!second)$/.test(name)) {
    const message = `The decimals of a second are one number from 0 to ${MOST_SECOND_DECIMALS}.`;
    return unless(isOneOf(0, MOST_SECOND_DECIMALS), message, 'timestamp(3)');
  }
  return new InvalidValue(`The type ${name} takes no arguments.`, 'Remove the parentheses.');
}

/** Whether the script has this very type for the CTS type that it behaves as. */
function isOwnType({ name, modifiers }: SqlType, version: string): boolean {
  const [precision = NaN, scale = NaN] = modifiers.map(Number);
  if (name === 'numeric') return scale >= 0 && scale <= precision;
  if (name === 'varchar') return modifiers.length > 0 || version.startsWith('1');
  return modifiers.length === 0 && name !== 'float4' && name !== 'bpchar';
}
