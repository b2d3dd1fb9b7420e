import { show } from '../../syntax/problem';
import { OPTIONAL_HINT } from '../../syntax/read/habit-hints';
import { positionOf, type FieldSymbol, type Scope } from '../symbols';
import { cannotBeFlag } from './field-names';
import { isQuoted, quoting, type Habit } from './habit';

/** A `?` that may be meant as "optional", as in Prisma and TypeScript. */
export function findOptionalHabits({ text }: Scope, field: FieldSymbol, habits: Habit[]): void {
  const { name, type, reference, default: given } = field.node;
  if (type?.kind !== 'suffix' || type.text !== '?') return;
  const fix = { title: 'Remove the ?', span: type, text: '' };
  if (reference) return void habits.push({ span: type, hint: OPTIONAL_HINT, fix, explains: ['type-mismatch'] });

  const position = positionOf(field);
  const refused = field.owner.records.flatMap(({ declaration, cells }) =>
    cells[field.index] === undefined ? (declaration.values[position] ?? []) : [],
  );
  const hint = `A boolean is true, false, yes, no, 1 or 0. ${OPTIONAL_HINT}`;
  for (const span of given && field.lostDefault ? [given, ...refused] : refused)
    habits.push({ span, hint, explains: ['invalid-value'] });

  if (!name || given || field.use || isQuoted(text, name) || !cannotBeFlag(name.text)) return;
  const message = `${show(name.text)} is a boolean, since it ends in ?.`;
  const warning = { code: 'boolean-field' as const, message, silence: quoting(name) };
  habits.push({ span: { start: name.start, end: type.end }, hint: OPTIONAL_HINT, fix, warning });
}
