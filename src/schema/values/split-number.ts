import type { ValueNode } from '../../syntax/declarations';
import { error, show, type Problem } from '../../syntax/problem';

/** Whether a comma with a digit on each side ends the value, as in 1,200.50 and 12,50. */
export function splitsNumber(text: string, value: ValueNode): boolean {
  return value.kind === 'bare' && text[value.end] === ',' && /^\d,\d$/.test(text.slice(value.end - 1, value.end + 2));
}

/** Whether a space follows the comma before any of the values. If none does, the writer never puts a space there. */
export function spacesCommas(text: string, values: readonly ValueNode[]): boolean {
  return values.some(
    (value, index) => index > 0 && (value.kind === 'empty' ? value.end > value.start : text[value.start - 1] !== ','),
  );
}

export function splitNumberError(text: string, value: ValueNode): Problem {
  const rest = /^(,\d+)+(\.\d+)?/.exec(text.slice(value.end, value.end + 100))?.[0] ?? '';
  return error(
    'split-number',
    { start: value.start, end: value.end + rest.length },
    `The comma in ${show(value.text + rest)} splits it into two values.`,
    {
      hint: 'Write one number like 1200.50, with no thousands separator and a point before the decimals. For two values, put a space after the comma.',
    },
  );
}
