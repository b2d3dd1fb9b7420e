import type { RecordDeclaration, ValueNode } from '../../syntax/declarations';
import { show, warning } from '../../syntax/problem';
import { fieldAt, hasGeneratedKey, knownAnnotation, type FieldSymbol, type Scope, type TableSymbol } from '../symbols';
import { countMisseparated } from '../text';
import { quotingFix } from '../values/check';

const CLOSING_QUOTES: ReadonlyMap<string | undefined, RegExp> = new Map([
  ['“', /[”“]/],
  ['„', /[”“]/],
  ['‘', /’/],
  ["'", /'$/],
]);

export function isPlainText(field: FieldSymbol | undefined): boolean {
  return field?.model?.type.kind === 'text' && !field.model.array && !field.target;
}

export function keyHint(key: string): string {
  return `The key is generated, so the values start with the second field. To set the key, end the record with |=${key}`;
}

/** Warns of records that compile, but most likely do not say what their writer meant. */
export function warnOfMistyping(
  scope: Scope,
  table: TableSymbol,
  record: RecordDeclaration,
  given: number,
  room: number,
): void {
  const { values, capture } = record;
  const [first] = values;
  if (first?.kind === 'bare' && isPlainText(fieldAt(table, 0))) {
    const mayMeanKey = hasGeneratedKey(table) && !capture?.key && !knownAnnotation(table, 'columns');
    if (mayMeanKey && given <= room && /^(0|-?[1-9]\d*)$/.test(first.text)) {
      scope.problems.push(
        warning(
          'key-as-value',
          first,
          `${show(first.text)} goes into the text field ${show(fieldAt(table, 0)?.name ?? '')}, not into the key.`,
          {
            ...quotingFix(first),
            hint: `${keyHint(first.text)}. If it is text, quote it.`,
          },
        ),
      );
    } else if (given === 1 && room > 1 && countMisseparated(first.text) === room) {
      scope.problems.push(
        warning('wrong-separator', first, `${show(first.text)} is one value.`, {
          ...quotingFix(first),
          hint: 'Separate values with commas, or quote this one if it is meant so.',
        }),
      );
    }
  }
  const opening = values.find((value, position) => opensOtherQuote(value, values[position + 1]));
  if (opening) {
    scope.problems.push(
      warning(
        'wrong-quotes',
        opening,
        'Only straight double quotes keep a comma inside a value, so this is two values.',
        { hint: 'Write "a, b".' },
      ),
    );
  }
}

function opensOtherQuote(value: ValueNode, next: ValueNode | undefined): boolean {
  const closing = value.kind === 'bare' ? CLOSING_QUOTES.get(value.text[0]) : undefined;
  return (
    closing !== undefined &&
    next?.kind === 'bare' &&
    !closing.test(value.text.slice(1)) &&
    closing.test(next.text) &&
    !CLOSING_QUOTES.has(next.text[0])
  );
}
