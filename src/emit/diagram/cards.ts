import { describeFieldType } from '../../schema/inspect';
import type { Table } from '../../schema/model';
import { describeFields, keyLabels, relationsOf, type Relation } from '../../schema/relations';
import { displayWidth } from '../../schema/text';
import { titleOf } from './title';

// No font can be measured here, so text is fixed-width, and a little room is spared.
const CELL = 7.4;
export const PADDING = 10;
export const HEADER_HEIGHT = 28;
const ROW_HEIGHT = 20;

/** A field, or a compound foreign key. */
export interface Row {
  readonly name: string;
  readonly description?: string | undefined;
  readonly keys: string;
  readonly type: string;
  /** Its middle, from the card's top. */
  readonly y: number;
}

/** A table as it is drawn. */
export interface Card {
  readonly table: Table;
  readonly rows: readonly Row[];
  readonly relations: readonly Relation[];
  /** Where the fields' names start. */
  readonly nameX: number;
  readonly width: number;
  readonly height: number;
}

export function cardOf(table: Table): Card {
  const relations = relationsOf(table);
  const fields = table.fields.map((field) => ({
    name: field.name,
    description: field.description,
    keys: keyLabels(table, field).join(' '),
    type: describeFieldType(field) + (field.required ? '!' : ''),
  }));
  const compoundKeys = relations
    .filter(({ fields }) => fields.length > 1)
    .map(({ fields, target }) => ({ name: describeFields(fields), keys: 'FK', type: `→ ${target}` }));
  const rows = [...fields, ...compoundKeys].map((row, index) => ({
    ...row,
    y: HEADER_HEIGHT + 2 + (index + 0.5) * ROW_HEIGHT,
  }));
  const nameX = PADDING + CELL * Math.max(0, ...rows.map(({ keys }) => keys.length));
  const widestRow = Math.max(0, ...rows.map(({ name, type }) => displayWidth(name) + 2 + displayWidth(type)));
  const width = Math.max(nameX + CELL * widestRow, PADDING + 1.1 * CELL * displayWidth(titleOf(table))) + PADDING;
  const height = HEADER_HEIGHT + rows.length * ROW_HEIGHT + 6;
  return { table, rows, relations, nameX, width: Math.ceil(width), height };
}

/** The row at which a relation's line leaves its table. */
export function rowOf({ rows, relations, table }: Card, relation: Relation): Row | undefined {
  if (relation.fields.length === 1) return rows.find(({ name }) => name === relation.fields[0]);
  return rows[table.fields.length + relations.filter(({ fields }) => fields.length > 1).indexOf(relation)];
}
