import type { Name, Placeholder } from '../syntax/declarations';
import { error, firstOne, show, warning, type ProblemDetails, type Span } from '../syntax/problem';
import { quote, unescape, unicodeEscape } from '../syntax/quoting';
import { findTable, listed, mayHideFields } from './lookup';
import type { FieldSymbol, Scope, TableSymbol } from './symbols';

export function applyDisplayFormats(scope: Scope): void {
  const places = new Map<TableSymbol, Span>();
  for (const { name, format } of scope.displayLines) {
    const table = findTable(scope, name);
    if (!table || !format) continue;
    const first = places.get(table);
    if (first) {
      const related = firstOne(first);
      scope.problems.push(
        error('duplicate-display', name, `${show(name.text)} already has a display format.`, {
          hint: 'Remove one of them.',
          related,
        }),
      );
    }
    places.set(table, first ?? name);
    const paths = format.placeholders.flatMap((placeholder) => {
      const fields = follow(scope, table, placeholder);
      return fields ? { placeholder: unescape(scope.text.slice(placeholder.start, placeholder.end)), fields } : [];
    });
    table.model.display = { text: format.text, paths };
  }
}

function follow(scope: Scope, start: TableSymbol, placeholder: Placeholder): string[] | undefined {
  if (!placeholder.whole)
    return warn(scope, placeholder, 'This placeholder is not complete.', {
      hint: 'Write {Field} or {Reference.Field}.',
    });
  const fields: string[] = [];
  let previous: FieldSymbol | undefined;
  for (const name of placeholder.steps) {
    const table = previous ? previous.target?.owner : start;
    if (!table) {
      const message = `${show(previous?.name ?? '')} does not refer to a table, so it has no ${show(name.text)}.`;
      return previous?.model && warn(scope, name, message, { hint: 'End the path before the dot.' });
    }
    previous = step(scope, table, name);
    if (previous?.name === undefined) return undefined;
    scope.displaySteps.push({ name, field: previous });
    fields.push(previous.name);
  }
  return fields;
}

function step(scope: Scope, table: TableSymbol, name: Name): FieldSymbol | undefined {
  const named = table.fieldsByName.get(name.text);
  if (named) return named;
  const references = table.fields.filter(({ node }) => node.reference?.target?.text === name.text);
  if (references.length === 1 || mayHideFields(table)) return references[0];
  if (references.length > 1) {
    return warn(scope, name, `Several fields of ${show(table.model.name)} refer to ${show(name.text)}.`, {
      hint: `Name one: ${listed(references.map((field) => field.name ?? ''))}.`,
    });
  }
  return warn(scope, name, `${show(table.model.name)} has no field named ${show(name.text)}.`, {
    hint: `Its fields are ${listed(table.fieldsByName.keys())}.`,
    misspelt: { word: name.text, candidates: () => table.fieldsByName.keys(), spell: spellStep },
  });
}

/** A name as a step of a path, which stands inside a quoted format. */
export function spellStep(name: string): string {
  return quote(name)
    .slice(1, -1)
    .replace(/[{}.]|^\s|\s$/g, unicodeEscape);
}

function warn(scope: Scope, span: Span, message: string, details: ProblemDetails): undefined {
  return void scope.problems.push(warning('display-path', span, message, details));
}
