import type { Enum, Field, Schema, Table } from '../../schema/model';
import { byName, indexBy } from '../pairs';

export interface Column {
  readonly table: Table;
  readonly field: Field;
}

/** Follows the names that a schema's fields hold. */
export class Lookup {
  private readonly enums: ReadonlyMap<string, Enum>;
  private readonly tables: ReadonlyMap<string, Table>;
  private readonly fields = new Map<Table, ReadonlyMap<string, Field>>();

  constructor({ enums, tables }: Schema) {
    this.enums = indexBy(enums, byName);
    this.tables = indexBy(tables, byName);
  }

  enumOf({ type }: Field): Enum | undefined {
    return type.kind === 'enum' ? this.enums.get(type.name) : undefined;
  }

  targetOf({ reference }: Field): Column | undefined {
    const table = reference && this.tables.get(reference.table);
    const field = table && this.fieldOf(table, reference.field);
    return field && { table, field };
  }

  fieldOf(table: Table, name: string): Field | undefined {
    if (!this.fields.has(table)) this.fields.set(table, indexBy(table.fields, byName));
    return this.fields.get(table)?.get(name);
  }
}
