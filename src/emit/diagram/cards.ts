import { describeFieldType } from '../../schema/inspect';
import type { Field, Table } from '../../schema/model';
import { displayWidth } from '../../schema/text';
import { keyLabels } from './labels';

// No font can be measured here, so text is fixed-width, and a little room is spared.
const CELL = 7.4;
export const PADDING = 10;
export const HEADER_HEIGHT = 28;
const ROW_HEIGHT = 20;

export interface Row {
  readonly field: Field;
  readonly keys: string;
  readonly type: string;
  /** Its middle, from the card's top. */
  readonly y: number;
}

/** A table as it is drawn. */
export interface Card {
  readonly table: Table;
  readonly rows: readonly Row[];
  /** Where the fields' names start. */
  readonly nameX: number;
  readonly width: number;
  readonly height: number;
}

export function cardOf(table: Table): Card {
  const rows = table.fields.map((field, index) => ({
    field,
    keys: keyLabels(table, field).join(' '),
    type: describeFieldType(field) + (field.required ? '!' : ''),
    y: HEADER_HEIGHT + 2 + (index + 0.5) * ROW_HEIGHT,
  }));
  const nameX = PADDING + CELL * Math.max(...rows.map(({ keys }) => keys.length));
  const widestRow = Math.max(...rows.map(({ field, type }) => displayWidth(field.name) + 2 + displayWidth(type)));
  const width = Math.max(nameX + CELL * widestRow, PADDING + 1.1 * CELL * displayWidth(table.name)) + PADDING;
  return { table, rows, nameX, width: Math.ceil(width), height: HEADER_HEIGHT + rows.length * ROW_HEIGHT + 6 };
}
