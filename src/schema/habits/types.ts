import { trailerHint } from '../../syntax/read/habit-hints';
import type { FieldSymbol } from '../symbols';
import type { Habit } from './habit';

/** More words than any type has before SQL's constraints start. */
const MOST_WORDS = 8;

/** TypeScript's types, and SQL's constraints, which in `:text not null` read as more of the type's name. */
export function findTypeHabit({ node: { type }, model }: FieldSymbol): Habit | undefined {
  if (model || type?.kind !== 'named') return undefined;
  if (/^string$/i.test(type.text)) {
    const fix = { title: 'Remove the type', span: type, text: '' };
    return { span: type, hint: 'A field with no type is text.', fix, explains: ['invalid-type'] };
  }
  if (/^number$/i.test(type.text))
    return { span: type, hint: 'Write % for a whole number, $ for money, or :float.', explains: ['invalid-type'] };
  const words = type.text.split(' ', MOST_WORDS);
  const hint = words
    .slice(1)
    .map((_, index) => trailerHint(words.slice(index + 1).join(' ')))
    .find(Boolean);
  return hint === undefined ? undefined : { span: type, hint, explains: ['invalid-type'] };
}
