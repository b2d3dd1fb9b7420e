import { isBroken, type Bracketed, type ValueNode } from '../../syntax/declarations';
import { error, show, warning, type ProblemDetails } from '../../syntax/problem';
import { quote, spellValue } from '../../syntax/quoting';
import { isNumeric } from '../inspect';
import type { Field, Scalar, Value } from '../model';
import type { FieldSymbol, Scope } from '../symbols';
import { behaviourOf } from '../types/sql-type';
import { meetsConstraints } from './constraints';
import { InvalidValue } from './invalid-value';
import { parseForQuotedType } from './native';
import { parseScalar } from './scalar';
import { spacesCommas, splitNumberError, splitsNumber } from './split-number';

export const LINK_HINT = 'To link to the captured record, put its name in brackets.';

/** Reads a record's value or a default that is neither empty nor a link. Gives undefined after a mistake. */
export function checkValue(scope: Scope, field: FieldSymbol, node: ValueNode): Value | undefined {
  const { model } = field;
  if (!model || node.kind === 'broken') return undefined;
  const value = model.array ? checkList(scope, field, model, node) : checkScalar(scope, field, model, node);
  return value !== undefined && meetsConstraints(scope, field, value, node) ? value : undefined;
}

export function quotingFix(node: ValueNode): ProblemDetails {
  return { hint: 'Put the value in quotes.', fix: { title: 'Quote the value', span: node, text: quote(node.text) } };
}

function checkScalar(scope: Scope, field: FieldSymbol, model: Field, node: ValueNode): Scalar | undefined {
  if (node.kind === 'bracketed' && !isText(scope, model, node)) return undefined;
  const value = field.hasQuotedType ? passOn(scope, model, node) : parseScalar(node.text, model.type, field.enum);
  if (!(value instanceof InvalidValue)) return value;
  const values = field.enum;
  // A broken enum may have meant to list this value.
  if (values && isBroken(values.declaration)) return undefined;
  scope.problems.push(
    error(value.code, node, `Field ${show(model.name)}: ${value.message}`, {
      hint: likelyIntent(scope, field, node) ?? value.hint,
      ...(values && {
        misspelt: { word: node.text, candidates: () => values.model.values, spell: spellValue, keepsHint: true },
      }),
    }),
  );
  return undefined;
}

function passOn(scope: Scope, model: Field, node: ValueNode): string | InvalidValue {
  const passed = parseForQuotedType(node.text, model.type);
  if (passed instanceof InvalidValue) return passed;
  const { text, caveat } = passed;
  if (caveat)
    scope.problems.push(
      warning(caveat.code, node, `Field ${show(model.name)}: ${caveat.message}`, { hint: caveat.hint }),
    );
  return text;
}

/** Whether a comma between digits is a mistake in this field's values. After one of a quoted type, it always starts the next value. */
export function takesNumbers({ model, hasQuotedType }: FieldSymbol): boolean {
  return model !== undefined && !hasQuotedType && isNumeric(behaviourOf(model.type));
}

function likelyIntent(scope: Scope, { model, target }: FieldSymbol, { kind, text }: ValueNode): string | undefined {
  if (kind !== 'bare' || model?.array) return undefined;
  if (text.toLowerCase() === 'null') return 'Leave the value out for NULL.';
  return target && scope.captures.has(text) ? LINK_HINT : undefined;
}

function takesAnyText({ type }: Field): boolean {
  const { kind } = behaviourOf(type);
  return kind === 'text' || kind === 'binary' || kind === 'native';
}

function isText(scope: Scope, model: Field, node: Bracketed): boolean {
  if (node.items.length > 1) {
    scope.problems.push(
      error(
        'unexpected-list',
        node,
        `${show(model.name)} is not an array, so its brackets cannot hold commas.`,
        quotingFix(node),
      ),
    );
  } else if (node.link && takesAnyText(model)) {
    scope.problems.push(
      error(
        'unexpected-link',
        node,
        `${show(node.text)} looks like a link to a record, but ${show(model.name)} is not a reference.`,
        {
          ...quotingFix(node),
          hint: `If it is text, quote it: ${show(node.text)}`,
        },
      ),
    );
  } else {
    return true;
  }
  return false;
}

function checkList(scope: Scope, field: FieldSymbol, model: Field, node: ValueNode): Scalar[] | undefined {
  if (node.kind !== 'bracketed' || node.hasTail) {
    return void scope.problems.push(
      error('invalid-value', node, `${show(model.name)} is an array, and ${show(node.text)} is not a list.`, {
        hint: 'Write it like [a, "b, c"], [a] or [].',
      }),
    );
  }
  const items = node.items.at(-1)?.kind === 'empty' ? node.items.slice(0, -1) : node.items;
  const split =
    takesNumbers(field) && spacesCommas(scope.text, items) && items.find((item) => splitsNumber(scope.text, item));
  if (split) return void scope.problems.push(splitNumberError(scope.text, split));
  const values: Scalar[] = [];
  for (const item of items) {
    if (item.kind === 'empty')
      return void scope.problems.push(
        error('invalid-value', node, 'This list has an empty item.', {
          hint: 'Remove the extra comma, or write "" for the empty string.',
        }),
      );
    const value = checkScalar(scope, field, model, item);
    if (value === undefined) return undefined;
    values.push(value);
  }
  return values;
}
