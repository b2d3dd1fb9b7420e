import { TEXT } from '../../schema/fields/written-type';
import { DATABASE_DEFAULT } from '../../schema/inspect';
import type { Cell, Field } from '../../schema/model';
import { show } from '../../syntax/problem';
import { baseOf, type Column } from '../database';
import { changed } from '../notes';
import { pathTo, type FieldDraft, type SourcedRow, type Translation } from './draft';
import { applyOwnType, nativeType } from './types';
import { lacksZone, valueOf } from './values';

export function renamedValuesOf({ type }: Column): ReadonlyMap<string, string> | undefined {
  const { declared } = baseOf(type);
  return declared?.kind === 'enum' ? declared.renamed : undefined;
}

/** A column's values in a type, or the first row whose value the type lacks. */
export function cellsAs({ column, table }: FieldDraft, type: Pick<Field, 'type' | 'array'>): Cell[] | SourcedRow {
  const renamed = renamedValuesOf(column);
  const cells: Cell[] = [];
  for (const row of table.rows) {
    const raw = row.cells[column.slot] ?? null;
    const cell = typeof raw === 'string' ? valueOf(raw, type, renamed) : raw && DATABASE_DEFAULT;
    if (cell === undefined) return row;
    cells.push(cell);
  }
  return cells;
}

/** Types a field and fills its cells. With a value that CTS cannot write, the type is native, and Postgres reads the text. */
export function fillWithOwnType(translation: Translation, field: FieldDraft): void {
  const { column, model, table } = field;
  applyOwnType(translation, field);
  // So far, only a key that was added is generated.
  if (model.generated) return void (field.cells = table.rows.map((_, index) => String(index + 1)));
  let cells = cellsAs(field, model);
  if (!Array.isArray(cells)) {
    const native = field.isRetyped ? undefined : nativeType(translation, baseOf(column.type));
    model.type = native ?? TEXT;
    model.array = false;
    if (!native) field.isRetyped = true;
    const value = cells.cells[column.slot];
    const outcome = native?.kind === 'native' ? `gets the native type ${show(native.name)}` : 'becomes text';
    const message = `${pathTo(field)} ${outcome}, which keeps ${show(typeof value === 'string' ? value : '')} as it is.`;
    translation.notes.add(changed(cells.span, message), table.source);
    cells = cellsAs(field, model);
  }
  if (Array.isArray(cells)) field.cells = cells;
  if (model.type.kind !== 'timestamptz') return;
  for (const { cells: raw, span } of table.rows) {
    const text = raw[column.slot];
    if (typeof text === 'string' && lacksZone(text))
      translation.notes.addOnce(changed(span, 'A timestamptz without a zone is taken to be in UTC.'));
  }
}
