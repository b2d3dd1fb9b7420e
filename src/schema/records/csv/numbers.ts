import { show } from '../../../syntax/problem';
import { InvalidValue } from '../../values/invalid-value';

/** `both` means that the file's numbers contradict each other. */
export type DecimalMark = ',' | '.' | 'both' | undefined;

export interface NumberStyle {
  /** It looks at all numbers of the file, which most files never need. */
  readonly markOfFile: () => DecimalMark;
  readonly hasSemicolons: boolean;
}

/** One mark with three digits after it, which may be decimals or a group. */
const EITHER = /^[^\d.,]*[1-9]\d{0,2}([.,])\d{3}[^\d.,]*$/;
/** A mark that cannot be one between groups. */
const DECIMALS = /^[^\d.,]*(?:\d*([.,])\d+|[\d\s'’.]+(,)\d+|[\d\s'’,]+(\.)\d+)(?:e[-+]?\d+)?[^\d.,]*$/i;
const LONGEST_NUMBER = 100;

/** The decimal mark that a file's clear numbers have. */
export function decimalMarkOf(cells: Iterable<string>): DecimalMark {
  let found: DecimalMark;
  for (const cell of cells) {
    const match = cell.length > LONGEST_NUMBER || EITHER.test(cell) ? null : DECIMALS.exec(cell);
    const mark = (match?.[1] ?? match?.[2] ?? match?.[3]) as DecimalMark;
    if (mark && found && mark !== found) return 'both';
    found ??= mark;
  }
  return found;
}

/** Rewrites a number so that it means, as a value, what it means in its file. */
export function withDecimalPoint(text: string, { markOfFile, hasSemicolons }: NumberStyle): string | InvalidValue {
  const either = EITHER.exec(text)?.[1];
  if (!either)
    return /^[^.,]*,[^.,]*$/.test(text) && (hasSemicolons || markOfFile() === ',') ? text.replace(',', '.') : text;
  const mark = markOfFile();
  const usual = hasSemicolons ? ',' : '.';
  const isClear =
    mark === undefined ? either === usual : mark !== 'both' && !(hasSemicolons && mark === '.' && either === ',');
  const [whole, decimal] = [text.replace(either, ''), text.replace(either, '.')];
  if (isClear) return either === (mark ?? usual) ? decimal : whole;
  return new InvalidValue(
    `${show(text)} is ambiguous: its ${either === ',' ? 'comma' : 'point'} could group thousands or start the decimals.`,
    `Write ${whole} or ${decimal.replace(/\.(\d+)/, `${usual}$10`)}, whichever you mean.`,
    'ambiguous-value',
  );
}

/** `12.0` and `1.25E+02` as plain digits. A number whose last digits a spreadsheet has hidden stays as it is. */
export function plainDigits(text: string): string {
  const [, sign = '', first = '', rest = '', exponent] = /^(-?)(\d)(?:\.(\d+))?e([-+]?\d\d?)$/i.exec(text) ?? [];
  const shift = Number(exponent);
  if (shift < 0) return `${sign}0.${'0'.repeat(-shift - 1)}${first}${rest}`;
  const plain = shift <= rest.length ? `${sign}${first}${rest.slice(0, shift)}.${rest.slice(shift) || 0}` : text;
  return plain.replace(/(?<=\d)\.00?$/, '');
}
