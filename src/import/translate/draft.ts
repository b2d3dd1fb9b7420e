import type { Cell, Enum, Field, Table } from '../../schema/model';
import type { Draft } from '../../schema/symbols';
import type { Column, Constraint, DumpEnum, DumpTable, Row } from '../database';
import type { Notes } from '../notes';
import type { TypeReader } from '../sql/constants';

export interface TableDraft {
  readonly source: DumpTable;
  readonly model: Draft<Table>;
  /** The key's fields come first. */
  readonly fields: Map<Column, FieldDraft>;
  /** The constraint that became the key. */
  readonly key: Constraint | undefined;
  readonly rows: readonly SourcedRow[];
}

/** A row, with its cells in the slots of the table that it ends up in. */
export interface SourcedRow extends Row {
  readonly original: Row;
}

export interface FieldDraft {
  readonly column: Column;
  readonly table: TableDraft;
  readonly model: Draft<Field>;
  /** One for each of the table's rows. */
  cells: Cell[];
  /** Whether its type has nothing in common with the column's, so that SQL about the column would not run. */
  isRetyped?: boolean;
  /** Whether some rows lose a value that only running the script would give. */
  losesValues?: boolean;
}

/** What the compiler refused in an earlier attempt, and why. */
export interface Refusals {
  /** Their defaults and checks stay raw SQL. */
  readonly literalTables: Set<DumpTable>;
  readonly parts: Map<DumpTable | DumpEnum | Row, string>;
}

export interface Translation {
  readonly notes: Notes;
  readonly refusals: Refusals;
  readonly typeOf: TypeReader;
  readonly enums: ReadonlyMap<DumpEnum, Enum>;
  readonly tables: Map<DumpTable, TableDraft>;
  /** Whether `text` is the dump's usual type for text, and so becomes CTS's. */
  readonly prefersText: boolean;
  /** Those that the result has. */
  readonly keptConstraints: Constraint[];
}

/** `"table.column"`, for messages. The result's name for the table tells those of two schemas apart. */
export function pathTo({ table, column }: FieldDraft): string {
  return JSON.stringify(`${table.model.sqlName}.${column.name}`);
}
