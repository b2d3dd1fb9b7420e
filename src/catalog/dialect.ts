import type { Field, Schema, Table as CtsTable, Value } from '../schema/model';
import type { QualifiedName } from '../sql/names';
import type { Column, EnumType, SqlObject, Table } from './model';
import type { DerivedNames } from './names';

/** All that differs between the databases. */
export interface Dialect extends Lowering, Syntax {}

/** How a schema's fields become a database's columns. */
export interface Lowering {
  /** Whether keys and sequences have names of their own, which other names must keep clear of. */
  readonly supportsNamedKeys: boolean;
  readonly supportsDefaultInValues: boolean;
  /** Whether a field without bounds may still need a CHECK, to stand in for a type. */
  readonly checksTypes: boolean;

  readonly quoteName: (name: string) => string;
  readonly literal: (value: Value, field: Field) => string;
  readonly fieldType: (field: Field, schema: Schema) => string;
  readonly now: (field: Field) => string;
  readonly newUuid: string;
  /** A literal as it must be written after DEFAULT. */
  readonly literalDefault?: (literal: string, field: Field) => string;
  /** The conditions of a field's CHECK. `column` is its quoted name. */
  readonly conditions: (field: Field, column: string) => string[];
  /** Whether the database takes this raw SQL as a CHECK of the table. The target warns of those that it does not. */
  readonly canCheck?: (sql: string, table: CtsTable) => boolean;
  /** What sets these fields to the present time at each update of their table. */
  readonly setOnUpdate?: (table: Table, fields: readonly Field[], names: DerivedNames) => SqlObject[];
}

/** How a database's DDL is written. */
export interface Syntax {
  /** Whether CREATE TABLE merges a key into an earlier one of the same columns, whatever their names. */
  readonly mergesTwinKeys?: boolean;
  /** Which foreign keys can stand inside CREATE TABLE while the rows load. The others are added after the rows. */
  readonly inlineReferences: 'all' | 'earlier and own' | 'earlier';
  /** Whether a key needs NOT NULL said. */
  readonly needsNotNullOnKeys?: boolean;

  readonly quoteName: (name: string) => string;
  /** A table's name where a statement looks it up. */
  readonly quoteTable: (table: QualifiedName) => string;
  /** The column's type, with what makes the database fill it. */
  readonly columnType?: (column: Column, table: QualifiedName) => string;
  /** What follows PRIMARY KEY on a key of one column. */
  readonly afterPrimaryKey?: (column: Column) => string;

  readonly opening?: string;
  readonly createEnum: (type: EnumType) => string;
  /** Adds comments and options to a column's definition, and to a table's statement. */
  readonly finishColumn?: (definition: string, column: Column) => string;
  readonly finishTable: (statement: string, table: Table) => string;
  readonly beforeRows?: string;
  /** Makes a column's next generated value follow this one. */
  readonly advanceSequence?: (table: Table, column: Column, last: string) => string;
  readonly afterRows?: string;
  readonly closing?: string;
}
