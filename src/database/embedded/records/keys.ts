import { postgresLiteral } from '../../../catalog/postgres/literal';
import { isValue } from '../../../schema/inspect';
import type { Cell, Field, Table } from '../../../schema/model';
import type { Analysis } from '../../../schema/resolve';
import { isSerial } from '../../../schema/types/traits';
import { quoteText } from '../../../sql/quote';
import type { Cells } from './ledger';

/** Whether the database makes this field's values. Those that the compiler gave the records may be taken by now. */
export function isGenerated(field: Field): boolean {
  return field.generated || field.identity !== undefined || isSerial(field.type);
}

/** Turns the generated values that the compiler gave the records, and links to them, into those of the database. */
export class Keys {
  private readonly targets = new Map<Field, Field>();
  private readonly owners = new Map<Field, Table>();
  private readonly real = new Map<Field, Map<string, string>>();

  constructor({ schema, scope }: Analysis) {
    const tables = new Map(schema.tables.map((table) => [table.name, table]));
    const fieldOf = (table?: string, name?: string): Field | undefined =>
      tables.get(table ?? '')?.fields.find((field) => field.name === name);
    const link = (from: Field | undefined, to: Field | undefined): void =>
      void (from && to && this.targets.set(from, to));
    // A link may also stand in a plain integer field.
    for (const { field, captured } of scope.links) link(field.model, captured?.table?.fields[0]?.model);
    for (const table of schema.tables) {
      for (const key of table.constraints ?? [])
        if (key.kind === 'foreign key')
          key.fields.forEach((name, at) => link(fieldOf(table.name, name), fieldOf(key.table, key.targetFields[at])));
      for (const field of table.fields) {
        this.owners.set(field, table);
        link(field, fieldOf(field.reference?.table, field.reference?.field));
      }
    }
  }

  /** The generated field whose values this one holds: itself, or the one at the end of its references. */
  sourceOf(field: Field): Field | undefined {
    const seen = new Set<Field>();
    let at: Field | undefined = field;
    for (; at && !isGenerated(at) && !seen.has(at); at = this.targets.get(at)) seen.add(at);
    return at && isGenerated(at) ? at : undefined;
  }

  /** The tables whose generated values a table holds. */
  parentsOf({ fields }: Table): Table[] {
    return fields.flatMap((field) => this.owners.get(this.sourceOf(field) ?? field) ?? []);
  }

  hasRecords(field: Field): boolean {
    return (this.owners.get(field)?.records.length ?? 0) > 0;
  }

  /** Both values are SQL. */
  set(field: Field, compiled: string, real: string): void {
    this.real.set(field, (this.real.get(field) ?? new Map<string, string>()).set(compiled, real));
  }

  /** A table's records, with the values that are known so far. */
  cellsOf({ fields, records }: Table): Cells[] {
    const spellers = fields.map((field) => this.spellerOf(field));
    return records.map((record) => spellers.map((spell, index) => spell(record[index] ?? null)));
  }

  /** What each field holds if a record leaves it out. */
  blanksOf({ fields }: Table): Cells {
    return fields.map((field) => {
      if (field.default?.kind === 'value') return this.spellerOf(field)(field.default.value);
      return (field.default ?? field.computed ?? isGenerated(field)) ? 'DEFAULT' : 'NULL';
    });
  }

  private spellerOf(field: Field): (cell: Cell) => string {
    const source = this.sourceOf(field);
    const real = source && this.real.get(source);
    return (cell) => {
      if (field.computed || (cell !== null && !isValue(cell))) return 'DEFAULT';
      if (cell === null) return 'NULL';
      if (!source || typeof cell !== 'string') return postgresLiteral(cell, field);
      return real?.get(quoteText(cell)) ?? quoteText(cell);
    };
  }
}
