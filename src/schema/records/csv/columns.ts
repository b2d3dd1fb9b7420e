import type { Scalar } from '../../../syntax/declarations';
import { error, firstOne, show, type ProblemDetails, type Span } from '../../../syntax/problem';
import { listed } from '../../lookup';
import { isComputed, type FieldSymbol, type Scope, type TableSymbol } from '../../symbols';
import { isSerial } from '../../types/traits';
import { isUniqueTogether } from '../integrity';
import { columnsNamed, type CsvColumn } from './header';

/** What each cell of the header names; nothing for an empty one. Undefined after a mistake. */
export function readHeader(
  scope: Scope,
  table: TableSymbol,
  cells: readonly Scalar[],
  header: Span,
): (CsvColumn | undefined)[] | undefined {
  const known = scope.problems.length;
  const places = new Map<FieldSymbol, Span>();
  const columns = cells.map((cell) => {
    const refuse = (message: string, details: ProblemDetails): undefined =>
      void scope.problems.push(error('invalid-csv', cell, `The column ${show(cell.text)} ${message}.`, details));
    if (cell.text.trim() === '') return undefined;
    const found = columnsNamed(table, cell.text);
    const [column] = found;
    if (!column) return reportUnknown(scope, table, cell);
    const { field, by } = column;
    const first = places.get(field);
    places.set(field, cell);
    if (found.length > 1)
      return refuse(`can mean ${listed(found.map((each) => each.field.name ?? ''))}`, {
        hint: 'Write the name exactly.',
      });
    if (first)
      return refuse('fills the same field as another column', {
        hint: 'Remove one of them.',
        related: firstOne(first),
      });
    if (isComputed(field)) return refuse('is computed, so a record cannot set it', { hint: 'Remove it.' });
    if (by && !isUniqueTogether(by.owner, [by]))
      return refuse('names a field that is not unique', { hint: 'Mark that field with ^, or name another.' });
    if (!cell.text.includes('.')) scope.mentions.push({ span: cell, symbol: field });
    else if (by && cell.kind === 'bare')
      scope.mentions.push({ span: { start: cell.start + cell.text.lastIndexOf('.') + 1, end: cell.end }, symbol: by });
    return column;
  });
  if (scope.problems.length > known) return undefined;
  const missing = table.fields.filter((field) => !places.has(field) && needsValue(field));
  if (missing.length === 0) return columns;
  const message = `There is no column for ${listed(missing.map(({ name }) => name ?? ''))}, which each record must give.`;
  return void scope.problems.push(
    error('missing-value', header, message, { hint: 'Add it, or give the field a default.' }),
  );
}

function reportUnknown(scope: Scope, table: TableSymbol, cell: Scalar): undefined {
  const names = [...table.fieldsByName.keys()];
  return void scope.problems.push(
    error('unknown-field', cell, `The column ${show(cell.text)} names no field of ${show(table.model.name)}.`, {
      hint: `Its fields are ${listed(names)}.`,
      misspelt: { word: cell.text, candidates: () => names, spell: (name) => name },
    }),
  );
}

function needsValue(field: FieldSymbol): boolean {
  const { model, domain, lostDefault } = field;
  if (!model?.required || model.generated || isSerial(model.type) || isComputed(field) || lostDefault) return false;
  return !model.default && !model.identity && !domain?.hasDefault;
}
