import { isPlainText } from '../schema/records/mistyping';
import { fieldAt, type FieldSymbol, type Scope, type TableSymbol } from '../schema/symbols';
import { isVersion2 } from '../schema/version';
import type { RecordDeclaration } from '../syntax/declarations';
import { firstIndex } from '../syntax/lines';

/** The position of the value that a cursor is in, or undefined before the `+` and in the capture. */
export function slotAt(text: string, { name, values, capture }: RecordDeclaration, offset: number): number | undefined {
  if (offset <= text.indexOf('+', name.end) || offset > (capture?.start ?? Infinity)) return undefined;
  const last = Math.max(0, firstIndex(values, ({ start }) => start > offset) - 1);
  return text.slice(values[last]?.end, offset).includes(',') && last + 1 < values.length ? last + 1 : last;
}

/** The field that a value fills, unless a mistake in the table makes that uncertain. */
export function fieldOfSlot(table: TableSymbol, position: number): FieldSymbol | undefined {
  const field = table.fields[0]?.model && fieldAt(table, position);
  return field && field.index < (table.firstBrokenField ?? Infinity) ? field : undefined;
}

/** The same, but in version 1 extra values belong to the last field, if that is plain text. */
export function receiverOfSlot(scope: Scope, table: TableSymbol, position: number): FieldSymbol | undefined {
  const last = isVersion2(scope) ? undefined : table.fields.at(-1);
  return fieldOfSlot(table, position) ?? (table.firstBrokenField === undefined && isPlainText(last) ? last : undefined);
}

/** The fields that a record's values fill, in order. */
export function fillableFields(table: TableSymbol): readonly FieldSymbol[] {
  return table.recordFields.filter(({ index }) => index < (table.firstBrokenField ?? Infinity));
}
