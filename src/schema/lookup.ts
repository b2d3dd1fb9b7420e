import type { DiagnosticCode } from '../syntax/codes';
import type { Name } from '../syntax/declarations';
import { error, firstOne, show, type ProblemDetails, type Span } from '../syntax/problem';
import { spellName } from '../syntax/quoting';
import type { FieldSymbol, Scope, TableSymbol, TypeSymbol } from './symbols';

export function misspeltName(name: Name, candidates: () => Iterable<string>): NonNullable<ProblemDetails['misspelt']> {
  return { word: name.text, candidates, spell: spellName };
}

export function reportDuplicate(scope: Scope, later: Span, first: Span, message: string): void {
  scope.problems.push(
    error('duplicate-name', later, message, {
      hint: 'Rename or remove one of them.',
      related: firstOne(first),
    }),
  );
}

/** Finds a table, or says why there is none. */
export function findTable(scope: Scope, name: Name): TableSymbol | undefined {
  const symbol = scope.types.get(name.text);
  if (symbol?.kind === 'table') return symbol;
  if (symbol) {
    scope.problems.push(
      error('not-a-table', name, `${show(name.text)} is an enum, not a table.`, {
        hint: `A field takes one of its values with ~${spellName(name.text)}`,
      }),
    );
  } else {
    reportUnknown(scope, name, 'unknown-table', 'table', () => scope.tables.map(({ model }) => model.name));
  }
  return undefined;
}

/** Finds a table or an enum, or says that there is none. */
export function findType(scope: Scope, name: Name): TypeSymbol | undefined {
  const symbol = scope.types.get(name.text);
  if (!symbol) reportUnknown(scope, name, 'unknown-type', 'table or enum', () => scope.types.keys());
  return symbol;
}

function reportUnknown(
  scope: Scope,
  name: Name,
  code: DiagnosticCode,
  noun: string,
  candidates: () => Iterable<string>,
): void {
  if (scope.brokenNames.has(name.text)) return;
  const hint = scope.groups.has(name.text)
    ? `${show(name.text)} is a field group. Name a table that uses it.`
    : `Declare it on a line of its own: ${spellName(name.text)}> Id%, Name`;
  scope.problems.push(
    error(code, name, `There is no ${noun} named ${show(name.text)}.`, {
      hint,
      misspelt: misspeltName(name, candidates),
    }),
  );
}

/** Whether a mistake may hide a field of the table. */
export function mayHideFields(table: TableSymbol): boolean {
  return table.firstBrokenField !== undefined || table.fieldsByName.size < table.fields.length;
}

/** Finds a field, or says that there is none. */
export function findField(scope: Scope, table: TableSymbol, name: Name): FieldSymbol | undefined {
  const field = table.fieldsByName.get(name.text);
  if (field || mayHideFields(table)) return field;
  scope.problems.push(
    error('unknown-field', name, `${show(table.model.name)} has no field named ${show(name.text)}.`, {
      hint: `Its fields are ${listed(table.fieldsByName.keys())}.`,
      misspelt: misspeltName(name, () => table.fieldsByName.keys()),
    }),
  );
  return undefined;
}

const MOST_LISTED = 20;

export function listed(items: Iterable<string>): string {
  const shown: string[] = [];
  for (const item of items) {
    if (shown.length === MOST_LISTED) return `${shown.join(', ')} and more`;
    shown.push(show(item));
  }
  return shown.join(', ');
}
