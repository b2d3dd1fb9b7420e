import type { Enum, Field, Table, Value } from '../../schema/model';
import type { TablePlan } from './plan';

/** All that the one SQL emitter needs to know of a database. */
export interface Dialect {
  /** Whether Postgres's own names for keys and sequences must be kept clear of other names. */
  readonly namesKeysItself: boolean;
  /** Which foreign keys can stand inside CREATE TABLE while the records load. The others are added after the records. */
  readonly inlineReferences: 'all' | 'earlier and own' | 'earlier';
  readonly supportsDefaultInValues: boolean;
  /** Whether a field without bounds may still need a CHECK, to stand in for a type. */
  readonly checksTypes: boolean;

  readonly quoteName: (name: string) => string;
  /** A table's name where a statement looks it up. */
  readonly quoteTable: (name: string) => string;
  readonly literal: (value: Value, field: Field) => string;
  /** The type, and for a generated key what makes the database fill it. */
  readonly columnType: (field: Field, plan: TablePlan) => string;
  /** What follows PRIMARY KEY on a key of one field. */
  readonly afterPrimaryKey?: (field: Field) => string;
  /** Whether a key needs NOT NULL said. */
  readonly needsNotNullOnKeys?: boolean;
  readonly now: (field: Field) => string;
  readonly newUuid: string;
  /** A literal as it must be written after DEFAULT. */
  readonly literalDefault?: (literal: string, field: Field) => string;
  /** The conditions of a field's CHECK. `column` is its quoted name. */
  readonly conditions: (field: Field, column: string) => string[];

  readonly opening?: string;
  readonly createEnum: (enumeration: Enum) => string;
  /** Adds descriptions and options to a column's definition, and to a table's statement. */
  readonly finishColumn?: (definition: string, field: Field) => string;
  readonly finishTable: (statement: string, plan: TablePlan) => string;
  readonly beforeRecords?: string;
  /** Makes the next generated key a free one. */
  readonly afterInserts?: (table: Table) => string;
  readonly afterRecords?: string;
  readonly closing?: string;
}
