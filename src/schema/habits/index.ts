import { clipped, warning, type Problem } from '../../syntax/problem';
import type { Scope } from '../symbols';
import { findAnnotationHabit } from './annotations';
import { findDefaultHabit } from './defaults';
import { findEnumFieldHabit, findEnumValuesHabit } from './enums';
import type { Habit } from './habit';
import { findKeyHabit } from './keys';
import { findOptionalHabits } from './optional';
import { findTypeHabit } from './types';

/**
 * Warns of habits from other languages that compile, and gives a better hint to the errors that such habits cause.
 * It reads every table, kept ones too, and changes no symbol, so its warnings need not keep a table from being reused.
 */
export function reportHabits(scope: Scope): void {
  const habits = findHabits(scope);
  if (habits.length === 0) return;
  const { problems } = scope;
  const causes = new Map(habits.filter(({ explains }) => explains).map((habit) => [habit.span.start, habit]));
  const explained = new Set<Habit>();
  problems.forEach((problem, index) => {
    const cause = causes.get(problem.span.start);
    if (!cause?.explains?.includes(problem.code)) return;
    const { severity, code, span, message } = problem;
    problems[index] = { severity, code, span, message, hint: cause.hint, ...(cause.fix && { fix: cause.fix }) };
    explained.add(cause);
  });
  for (const habit of habits)
    if (habit.warning && !explained.has(habit)) problems.push(warningOf(habit, habit.warning));
}

function findHabits(scope: Scope): Habit[] {
  const habits: Habit[] = [];
  const add = (habit: Habit | undefined): unknown => habit && habits.push(habit);
  const enums = new Map(scope.enums.map(({ model: { name } }) => [name.toLowerCase(), name]));
  for (const symbol of scope.enums) add(findEnumValuesHabit(scope, symbol));
  for (const owner of scope.allGroups.concat(scope.tables)) {
    add(findKeyHabit(scope, owner));
    for (const field of owner.fields) {
      if (field.node.broken) continue;
      findOptionalHabits(scope, field, habits);
      // A group's field is looked at in its group.
      if (field.use) continue;
      add(findTypeHabit(field));
      add(findDefaultHabit(scope, field));
      if (enums.size > 0) add(findEnumFieldHabit(scope, field, enums));
    }
  }
  for (const declaration of scope.annotationLines) add(findAnnotationHabit(scope, declaration));
  return habits;
}

function warningOf({ span, hint, fix }: Habit, { code, message, silence }: NonNullable<Habit['warning']>): Problem {
  const fullHint = `${hint}${/[.?]$/.test(hint) ? '' : '.'} Or ${silence.title.toLowerCase()}: ${clipped(silence.text)}`;
  return warning(code, span, message, { hint: fullHint, silence, ...(fix && { fix }) });
}
