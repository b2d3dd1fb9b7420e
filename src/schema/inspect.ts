import type { Cell, Field, FieldType, Table, Value } from './model';

export const DATABASE_DEFAULT: Cell = { default: true };

export function isList(cell: Cell): cell is Extract<Value, readonly unknown[]> {
  return Array.isArray(cell);
}

/** Whether the cell holds a value: it is neither NULL nor left to the database. */
export function isValue(cell: Cell): cell is Value {
  return typeof cell !== 'object' || isList(cell);
}

export function isNumeric({ kind }: FieldType): boolean {
  return kind === 'integer' || kind === 'decimal' || kind === 'float';
}

export function isTemporal({ kind }: FieldType): boolean {
  return kind === 'date' || kind === 'time' || kind === 'timestamp' || kind === 'timestamptz';
}

/** The fields of a key, an index or a unique constraint, in its order. */
export function fieldsNamed(table: Table, names: readonly string[]): Field[] {
  return names.flatMap((name) => table.fields.find((field) => field.name === name) ?? []);
}

export function isWholeKey({ name }: Field, { key }: Table): boolean {
  return key.length === 1 && key[0] === name;
}

/** A type as the language reference calls it. */
export function describeType(type: FieldType): string {
  switch (type.kind) {
    case 'text':
      return type.length === undefined ? 'text' : `text(${type.length})`;
    case 'integer':
      return type.bits === 64 ? 'integer' : `int${type.bits}`;
    case 'decimal':
      return type.precision === 19 && type.scale === 4 ? 'currency' : `decimal(${type.precision},${type.scale})`;
    case 'enum':
    case 'native':
      return type.name;
    default:
      return type.kind;
  }
}

export function describeFieldType({ type, array }: Field): string {
  return describeType(type) + (array ? '[]' : '');
}
