import { count, error, show, type Span } from '../../syntax/problem';
import { isList } from '../inspect';
import type { Field, Value } from '../model';
import type { FieldSymbol, Scope } from '../symbols';
import { characterCount } from '../text';
import { shapeOf } from '../types/traits';
import { compareValues } from './compare';
import { ownValueOf } from './native';

/** Checks a value against its field's lengths, bounds and pattern. */
export function meetsConstraints(scope: Scope, field: FieldSymbol, given: Value, span: Span): boolean {
  const { model } = field;
  if (!model) return false;
  const own = ownValueOf(given, model);
  const value = own ?? given;
  const violation =
    own === undefined && !isList(given)
      ? infinityViolation(model, String(given))
      : (lengthViolation(model, value) ?? (typeof value === 'string' ? boundViolation(model, value) : undefined));
  if (violation)
    scope.problems.push(
      error('constraint', span, `Field ${show(model.name)}: ${violation}.`, {
        hint: 'Change the value, or loosen the constraint.',
      }),
    );
  return !violation && (typeof value !== 'string' || matchesPattern(scope, field, value, span));
}

function lengthViolation(field: Field, value: Value): string | undefined {
  const { minLength, maxLength } = field;
  const { type } = shapeOf(field);
  const longest = type.kind === 'text' ? type.length : undefined;
  if (longest !== undefined) {
    const tooLong = (isList(value) ? value : [value])
      .map(String)
      .find((text) => text.length > longest && characterCount(text) > longest);
    if (tooLong !== undefined)
      return `${show(tooLong)} has ${count(characterCount(tooLong), 'character')}, and the most allowed is ${longest}`;
  }
  if (minLength === undefined && maxLength === undefined) return undefined;
  const [length, unit] = isList(value)
    ? [value.length, 'item']
    : type.kind === 'binary'
      ? [String(value).length / 2, 'byte']
      : [characterCount(String(value)), 'character'];
  if (length < (minLength ?? 0)) return `the value has ${count(length, unit)}, and the fewest allowed is ${minLength}`;
  return length > (maxLength ?? length)
    ? `the value has ${count(length, unit)}, and the most allowed is ${maxLength}`
    : undefined;
}

function boundViolation({ type, min, max }: Field, value: string): string | undefined {
  if (min !== undefined && compareValues(value, min, type) < 0) return `${value} is below the minimum, ${min}`;
  return max !== undefined && compareValues(value, max, type) > 0 ? `${value} is above the maximum, ${max}` : undefined;
}

/** Infinity and NaN, which only Postgres reads in this type, are outside any bound. */
function infinityViolation({ min, max }: Field, text: string): string | undefined {
  if (min !== undefined && /^\s*-inf/i.test(text)) return `${text} is below the minimum, ${min}`;
  return max !== undefined && /^\s*(\+?inf|nan)/i.test(text) ? `${text} is above the maximum, ${max}` : undefined;
}

function matchesPattern(scope: Scope, { matcher, model }: FieldSymbol, text: string, span: Span): boolean {
  if (!matcher) return true;
  if (scope.patternBudget < 0) return false;
  const { matches, steps } = matcher.search(text, scope.patternBudget);
  scope.patternBudget -= steps;
  if (scope.patternBudget < 0) {
    scope.problems.push(
      error('limit', span, 'Matching the values of this file against their patterns takes too long.', {
        hint: 'Use simpler patterns, or check@ for this one.',
      }),
    );
  } else if (!matches) {
    scope.problems.push(
      error(
        'constraint',
        span,
        `Field ${show(model?.name ?? '')}: ${show(text)} does not match the pattern ${show(model?.pattern ?? '')}.`,
        {
          hint: 'Change the value, or loosen the constraint.',
        },
      ),
    );
  }
  return matches;
}
