import type { TypeNode } from '../../syntax/declarations';
import { show, type Span } from '../../syntax/problem';
import { OPTIONAL_HINT } from '../../syntax/read/habit-hints';
import { writtenValue } from '../records/fit';
import type { FieldSymbol, Scope, TableSymbol } from '../symbols';
import { cannotBeFlag } from './field-names';
import { isQuoted, quoting, type Habit } from './habit';

const isQuestionMark = (type: TypeNode | undefined): type is TypeNode => type?.kind === 'suffix' && type.text === '?';

/** A `?` that may be meant as "optional", as in Prisma and TypeScript. */
export function findOptionalHabit({ text }: Scope, { node, lostDefault }: FieldSymbol): Habit | undefined {
  const { name, type, reference, default: given } = node;
  if (!isQuestionMark(type)) return undefined;
  if (given && !reference) return lostDefault ? notBoolean(given) : undefined;
  const fix = { title: 'Remove the ?', span: type, text: '' };
  if (reference) return { span: type, hint: OPTIONAL_HINT, fix, explains: ['type-mismatch'] };
  if (!name || isQuoted(text, name) || !cannotBeFlag(name.text)) return undefined;
  const message = `${show(name.text)} is a boolean, since it ends in ?.`;
  const warning = { code: 'boolean-field' as const, message, silence: quoting(name) };
  return { span: { start: name.start, end: type.end }, hint: OPTIONAL_HINT, fix, warning };
}

/** The values that a field with a `?` refused. */
export function findOptionalInRecords({ fields, records }: TableSymbol): Habit[] {
  return fields
    .filter(({ node }) => isQuestionMark(node.type))
    .flatMap((field) =>
      records
        .filter(({ cells }) => cells[field.index] === undefined)
        .flatMap((record) => writtenValue(record, field) ?? []),
    )
    .map(notBoolean);
}

function notBoolean(span: Span): Habit {
  return { span, hint: `A boolean is true, false, yes, no, 1 or 0. ${OPTIONAL_HINT}`, explains: ['invalid-value'] };
}
