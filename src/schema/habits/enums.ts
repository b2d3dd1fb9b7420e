import { isBroken } from '../../syntax/declarations';
import { clipped, show } from '../../syntax/problem';
import { spellName, spellValue } from '../../syntax/quoting';
import type { EnumSymbol, FieldSymbol, Scope } from '../symbols';
import { isQuoted, quoting, withoutOtherQuotes, type Habit } from './habit';

/** A field with no type and an enum's name, which is text all the same. `enums` has the names by their lower case. */
export function findEnumFieldHabit(
  { text }: Scope,
  { node, model }: FieldSymbol,
  enums: ReadonlyMap<string, string>,
): Habit | undefined {
  const { name } = node;
  if (!name || !model || node.type || node.reference) return undefined;
  const meant = enums.get(name.text.toLowerCase());
  if (meant === undefined || isQuoted(text, name)) return undefined;
  const spelled = `${meant === name.text ? '' : name.text}~${spellName(meant)}`;
  return {
    span: name,
    hint: `For a value of the enum, write ${spelled}.`,
    fix: { title: `Change to ${spelled}`, span: name, text: spelled },
    warning: {
      code: 'text-not-enum',
      message: `${show(name.text)} takes any text, though an enum has its name.`,
      silence: quoting(name),
    },
  };
}

/** Values written as in SQL, Prisma or TypeScript: in brackets, each with a number, or each in other quotes. */
export function findEnumValuesHabit({ text }: Scope, { declaration }: EnumSymbol): Habit | undefined {
  const { values } = declaration;
  const [first, last] = [values[0], values.at(-1)];
  if (!first || !last || isBroken(declaration) || values.some(({ kind }) => kind !== 'bare')) return undefined;
  const typed = values.map((value) => value.text);
  const meant = forAll(forAll(withoutBrackets(typed), withoutNumber), withoutOtherQuotes);
  if (meant === typed) return undefined;
  const spelled = meant.map(spellValue);
  const rewritten = values.map(({ end }, index) => spelled[index] + text.slice(end, values[index + 1]?.start ?? end));
  return {
    span: first,
    hint: `List just the values: ${clipped(spelled.join(', '))}`,
    fix: { title: 'Keep just the values', span: { start: first.start, end: last.end }, text: rewritten.join('') },
    warning: {
      code: 'taken-literally',
      message: `The enum's first value is ${show(first.text)}, exactly as typed.`,
      silence: quoting(first),
    },
  };
}

function withoutBrackets(values: readonly string[]): readonly string[] {
  if (values.length < 2 || !/^[({]/.test(values[0] ?? '')) return values;
  const inner = /^[({]([^(){}]*)[)}];?$/.exec(values.join('\n'))?.[1];
  return inner?.split('\n').map((value) => value.trim()) ?? values;
}

function withoutNumber(value: string): string | undefined {
  return /^([a-z_]\w*) ?= ?(\d+|'\w*'|"\w*")$/i.exec(value)?.[1];
}

/** Changes the values only if the change fits them all. */
function forAll(values: readonly string[], change: (value: string) => string | undefined): readonly string[] {
  return values.every((value) => change(value) !== undefined) ? values.map((value) => change(value) ?? value) : values;
}
