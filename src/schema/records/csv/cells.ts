import type { Scalar, ValueNode } from '../../../syntax/declarations';
import { error, show, warning } from '../../../syntax/problem';
import { normalize } from '../../../syntax/quoting';
import { isNumeric } from '../../inspect';
import type { FieldSymbol, Scope } from '../../symbols';
import { behaviourOf } from '../../types/sql-type';
import { readArrayLiteral } from '../../values/array-literal';
import { isJson } from '../../values/json';
import { InvalidValue } from '../../values/invalid-value';
import { takesLinks } from '../links';
import { plainDigits, withDecimalPoint, type NumberStyle } from './numbers';

const FORMULA_ERROR = /^#(N\/A|REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|ERROR!)$/;
const SHORTENED_NUMBER = /^\d[.,]\d+E\+\d\d$/;
const NULL_WORD = /^(NULL|\\N)$/;
/** It means the same in every file, and needs no rewriting. */
const PLAIN_NUMBER = /^-?\d+(\.(\d?[1-9]|[1-9]0))?$/;
const MIDNIGHT = /[ T](0?0:00(:00(\.0+)?)?|12:00(:00)? AM)$/i;

/** A cell as it is written. Only quotes keep the spaces around it. */
export function toScalar(cell: string, start: number, end: number, isQuoted: boolean): Scalar {
  const text = isQuoted ? cell : cell.trim();
  if (text === '') return { kind: 'empty', start, end: start, text };
  if (isQuoted) return { kind: 'quoted', start, end, text: text.includes('\r') ? text.replaceAll('\r\n', '\n') : text };
  const from = text.length === cell.length ? start : start + cell.indexOf(text);
  return { kind: 'bare', start: from, end: from + text.length, text };
}

export function holdsNumbers({ model }: FieldSymbol): boolean {
  return model !== undefined && !model.array && isNumeric(behaviourOf(model.type));
}

/** Gives a function that turns a column's cells into the values that a record would have. */
export function cellReader(scope: Scope, field: FieldSymbol, style: NumberStyle): (cell: Scalar) => ValueNode {
  const kind = field.model && behaviourOf(field.model.type).kind;
  const [isNumber, mayLink] = [holdsNumbers(field), takesLinks(field)];
  const about = `Field ${show(field.name ?? '')}`;
  let hasWarned = false;
  const refuse = (cell: Scalar, { code, message, hint }: InvalidValue): Scalar => {
    scope.problems.push(error(code, cell, `${about}: ${message}`, { hint }));
    return { ...cell, kind: 'broken' };
  };
  return (cell) => {
    if (cell.kind === 'empty' || (isNumber && PLAIN_NUMBER.test(cell.text))) return cell;
    // Exports write ="007" to keep a spreadsheet from making it a number.
    const text = cell.text.startsWith('="') ? cell.text.replace(/^="([^"]*)"$/, '$1') : cell.text;
    const mistake = mistakeIn(cell);
    if (mistake) return refuse(cell, mistake);
    if (field.model?.array) {
      const list = toList(cell);
      return list instanceof InvalidValue ? refuse(cell, list) : list;
    }
    if (mayLink && cell.kind === 'bare' && /^\[[^\]]+\]$/.test(text)) {
      const link = { start: cell.start + 1, end: cell.end - 1, text: normalize(text.slice(1, -1).trim()) };
      return { ...cell, kind: 'bracketed', items: [], hasTail: false, link };
    }
    if (kind === 'text' && !hasWarned && (SHORTENED_NUMBER.test(text) || NULL_WORD.test(text))) {
      hasWarned = true;
      const hint = NULL_WORD.test(text)
        ? 'For NULL, leave the cell empty.'
        : 'A spreadsheet may have shortened a long number. Format the column as text, and enter it again.';
      scope.problems.push(warning('suspicious-cell', cell, `${about}: ${show(text)} is stored as text.`, { hint }));
    }
    const value = isNumber ? withDecimalPoint(text, style) : kind === 'date' ? text.replace(MIDNIGHT, '') : text;
    if (value instanceof InvalidValue) return refuse(cell, value);
    const plain = isNumber && kind !== 'float' ? plainDigits(value) : value;
    return plain === cell.text ? cell : { ...cell, text: plain };
  };
}

function mistakeIn({ kind, text }: Scalar): InvalidValue | undefined {
  if (kind === 'bare' && text.startsWith('"'))
    return new InvalidValue(
      'There is a space before this quote.',
      'Remove it, so that the quote starts the cell.',
      'invalid-csv',
    );
  return text.startsWith('#') && FORMULA_ERROR.test(text)
    ? new InvalidValue(`${show(text)} is the error of a formula.`, 'Fix the formula, or leave the cell empty.')
    : undefined;
}

/** As CTS, JSON or Postgres writes a list. */
function toList(cell: Scalar): ValueNode | InvalidValue {
  const text = cell.text.trim();
  const json: unknown = isJson(text) ? JSON.parse(text) : undefined;
  const items =
    Array.isArray(json) && json.every((item) => typeof item === 'string')
      ? json
      : readArrayLiteral(text.replace(/^\[([^\\]*)\]$/, '{$1}'));
  if (!items) return new InvalidValue(`${show(text)} is not a list.`, 'Write it like [a, "b, c"], [a] or [].');
  const scalars = items.map((item): Scalar => ({ ...cell, kind: 'quoted', text: item }));
  return { ...cell, kind: 'bracketed', items: scalars, hasTail: false, link: undefined };
}
