import { clipped, warning, type Problem } from '../../syntax/problem';
import type { Scope, TableSymbol } from '../symbols';
import { findAnnotationHabit } from './annotations';
import { findDefaultHabit } from './defaults';
import { findEnumFieldHabit, findEnumValuesHabit } from './enums';
import type { Habit } from './habit';
import { findKeyHabit } from './keys';
import { findOptionalHabit, findOptionalInRecords } from './optional';
import { findTypeHabit } from './types';

/**
 * Warns of habits from other languages that compile, and gives a better hint to the errors that such habits cause.
 * It looks at kept tables too, so its warnings need not keep a table from being reused.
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

/** The tables that had no habit, each with the enums' names at the time. An edit elsewhere need not look at them again. */
const cleanTables = new WeakMap<TableSymbol, string>();

function findHabits(scope: Scope): Habit[] {
  const habits: (Habit | undefined)[] = scope.enums.map((symbol) => findEnumValuesHabit(scope, symbol));
  const enums = new Map(scope.enums.map(({ model: { name } }) => [name.toLowerCase(), name]));
  const enumNames = [...enums.keys()].join('\0');
  for (const owner of scope.allGroups.concat(scope.tables)) {
    const mayHaveWrongRecords = scope.problems.length > 0 && owner.records.length > 0;
    if (mayHaveWrongRecords) for (const habit of findOptionalInRecords(owner)) habits.push(habit);
    if (owner.isKept && cleanTables.get(owner) === enumNames) continue;
    const found = habitsIn(scope, owner, enums);
    if (found.length === 0) cleanTables.set(owner, enumNames);
    else habits.push(...found);
  }
  for (const declaration of scope.annotationLines) habits.push(findAnnotationHabit(scope, declaration));
  return habits.filter((habit) => habit !== undefined);
}

function habitsIn(scope: Scope, owner: TableSymbol, enums: ReadonlyMap<string, string>): Habit[] {
  const habits: Habit[] = [];
  const add = (habit: Habit | undefined): unknown => habit && habits.push(habit);
  add(findKeyHabit(scope, owner));
  for (const field of owner.fields) {
    // A group's field is looked at in its group.
    if (field.use || field.node.broken) continue;
    if (field.node.type) add(findOptionalHabit(scope, field) ?? findTypeHabit(field));
    else if (enums.size > 0) add(findEnumFieldHabit(scope, field, enums));
    if (field.node.default) add(findDefaultHabit(scope, field));
  }
  return habits;
}

function warningOf({ span, hint, fix }: Habit, { code, message, silence }: NonNullable<Habit['warning']>): Problem {
  const fullHint = `${hint}${/[.?]$/.test(hint) ? '' : '.'} Or ${silence.title.toLowerCase()}: ${clipped(silence.text)}`;
  return warning(code, span, message, { hint: fullHint, silence, ...(fix && { fix }) });
}
