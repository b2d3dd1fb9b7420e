import { error, show, type Span } from '../syntax/problem';
import { nameIn } from './annotations/arguments';
import { reportDuplicate } from './lookup';
import type { Named } from './model';
import { knownAnnotation, placeOf, type Annotated, type Draft, type Scope, type TableSymbol } from './symbols';
import { snakeCase, unstorable } from './text';
import { byteLength, isPlainAscii } from '../syntax/bytes';
import { isVersion2 } from './version';

export const LONGEST_NAME = 63;

const SYSTEM_COLUMNS: ReadonlySet<string> = new Set(['tableoid', 'xmin', 'cmin', 'xmax', 'cmax', 'ctid']);

export function isTooLong(name: string): boolean {
  return name.length * 3 > LONGEST_NAME && byteLength(name) > LONGEST_NAME;
}

export function sqlNameOf(scope: Scope, name: string): string {
  return scope.schema.naming ? snakeCase(name) : name;
}

/** Refuses a name or an enum value that Postgres cannot hold. */
export function checkLabel(scope: Scope, label: string, span: Span, noun: 'name' | 'value'): void {
  if (label !== '' && label.length <= LONGEST_NAME && isPlainAscii(label)) return;
  const obstacle = unstorable(label);
  if (obstacle) {
    scope.problems.push(
      error('invalid-name', span, `This ${noun} holds ${obstacle}, which Postgres cannot store.`, {
        hint: 'Remove it.',
      }),
    );
  } else if (isTooLong(label)) {
    scope.problems.push(
      error(
        'name-too-long',
        span,
        `The ${noun} ${show(label)} takes ${byteLength(label)} bytes, and Postgres keeps only ${LONGEST_NAME}.`,
        { hint: `Give it a shorter ${noun}.` },
      ),
    );
  } else if (label === '' && noun === 'name') {
    scope.problems.push(
      error('invalid-name', span, 'A name cannot be empty.', { hint: 'Put the name between the quotes.' }),
    );
  }
}

/** Gives tables and enums their SQL names. */
export function nameTypes(scope: Scope): void {
  // Version 2 has namespaces and further objects, so `checkObjectNames` compares them.
  const taken = scope.schema.naming && !isVersion2(scope) ? new Map<string, Span>() : undefined;
  for (const symbol of scope.types.values()) claim(scope, taken, symbol, symbol.model, symbol.declaration.name);
}

export function nameColumns(scope: Scope, table: TableSymbol): void {
  const taken = scope.schema.naming || isVersion2(scope) ? new Map<string, Span>() : undefined;
  for (const field of table.fieldsByName.values()) {
    if (!field.model) continue;
    claim(scope, taken, field, field.model, placeOf(field));
    if (!SYSTEM_COLUMNS.has(field.model.sqlName)) continue;
    const message = `Postgres keeps the column name ${show(field.model.sqlName)} for itself.`;
    scope.problems.push(
      error('reserved-name', knownAnnotation(field, 'sqlName')?.span ?? placeOf(field), message, {
        hint: 'Choose another name.',
      }),
    );
  }
}

/** Only snake_case and `sqlName@` can make two names one, so without them there is no `taken`. */
function claim(
  scope: Scope,
  taken: Map<string, Span> | undefined,
  symbol: Annotated,
  model: Draft<Named>,
  place: Span,
): void {
  const stated = knownAnnotation(symbol, 'sqlName');
  const span = stated?.span ?? place;
  model.sqlName = (stated && nameIn(scope, stated)) ?? sqlNameOf(scope, model.name);
  checkLabel(scope, model.sqlName, span, 'name');
  if (!taken) return;
  const first = taken.get(model.sqlName);
  const where = scope.schema.naming && !stated ? 'snake_case' : 'SQL';
  if (first)
    reportDuplicate(
      scope,
      span,
      first,
      `In ${where}, ${show(model.name)} becomes ${show(model.sqlName)}, which is taken.`,
    );
  else taken.set(model.sqlName, span);
}
