import { fieldsNamed } from '../../schema/inspect';
import type { Field, Reference, Schema, Table } from '../../schema/model';
import { stableHash } from '../../schema/text';
import { enclose } from '../../sql/quote';
import { hasBounds } from '../../catalog/lower/bounds';
import { DerivedNames as Names, postgresChoice } from '../../catalog/names';
import type { Dialect } from './dialect';

export interface KeyName {
  readonly name: string;
  readonly explicit: boolean;
}

class DerivedNames {
  private readonly names = new Names();

  constructor(private readonly schema: Schema) {
    for (const { sqlName } of [...schema.enums, ...schema.tables])
      this.names.claim({ schema: 'public', name: sqlName });
  }

  derive([name = '', ...columns]: readonly string[], suffix: string): string {
    return this.names.hashed({ schema: 'public', name }, columns, this.schema.naming ? suffix.toLowerCase() : suffix);
  }

  implicit(table: string, column: string | undefined, suffix: 'pkey' | 'seq'): KeyName {
    const name = postgresChoice(table, column, suffix);
    return this.names.claim({ schema: 'public', name })
      ? { name, explicit: false }
      : { name: this.derive(column === undefined ? [table] : [table, column], suffix), explicit: true };
  }
}

export interface Index {
  readonly name: string;
  readonly fields: readonly Field[];
}

export interface Constraint {
  readonly kind: 'unique' | 'check' | 'foreign key';
  readonly name: string;
  /** None for a check in raw SQL. */
  readonly fields: readonly Field[];
  /** What follows `CONSTRAINT name`. */
  readonly definition: string;
}

/** A table with the names and definitions of all that belongs to it in the database. */
export interface TablePlan {
  readonly table: Table;
  /** These two are set only where the dialect names keys itself. */
  readonly primaryKey: KeyName | undefined;
  readonly sequence: KeyName | undefined;
  readonly constraints: readonly Constraint[];
  readonly indexes: readonly Index[];
}

/** One at a time, so that a script need not hold them all. */
export function* planTables(schema: Schema, dialect: Dialect): Generator<TablePlan> {
  const names = new DerivedNames(schema);
  for (const table of schema.tables) {
    const [key] = table.fields;
    const hasSequence = dialect.namesKeysItself && key?.generated && key.type.kind === 'integer';
    yield {
      table,
      sequence: hasSequence ? names.implicit(table.sqlName, key.sqlName, 'seq') : undefined,
      primaryKey: dialect.namesKeysItself ? names.implicit(table.sqlName, undefined, 'pkey') : undefined,
      constraints: constraintsOf(table, dialect, names),
      indexes: table.indexes
        .map((list) => fieldsNamed(table, list))
        .map((fields) => ({ name: nameFor(names, table, fields, 'Idx'), fields })),
    };
  }
}

export function columnList(fields: readonly Field[], dialect: Dialect): string {
  return `(${fields.map((field) => dialect.quoteName(field.sqlName)).join(', ')})`;
}

function nameFor(names: DerivedNames, table: Table, fields: readonly Field[], suffix: string): string {
  return names.derive([table.sqlName, ...fields.map((field) => field.sqlName)], suffix);
}

function constraintsOf(table: Table, dialect: Dialect, names: DerivedNames): Constraint[] {
  const constraints: Constraint[] = [];
  const add = (kind: Constraint['kind'], fields: readonly Field[], suffix: string, definition: string): void => {
    constraints.push({ kind, name: nameFor(names, table, fields, suffix), fields, definition });
  };
  const addUnique = (fields: readonly Field[]): void =>
    add('unique', fields, 'Key', `UNIQUE ${columnList(fields, dialect)}`);
  for (const field of table.fields) if (field.unique) addUnique([field]);
  for (const list of table.uniques) addUnique(fieldsNamed(table, list));
  for (const field of table.fields) {
    if (!dialect.checksTypes && !hasBounds(field)) continue;
    const conditions = dialect.conditions(field, dialect.quoteName(field.sqlName));
    if (conditions.length > 0) add('check', [field], 'Check', `CHECK (${conditions.join(' AND ')})`);
  }
  // Named by their text, so that adding one renames no other.
  for (const sql of table.checks) add('check', [], `${stableHash(sql)}_Check`, `CHECK ${enclose(sql)}`);
  for (const field of table.fields)
    if (field.reference) add('foreign key', [field], 'FKey', foreignKey(field, field.reference, dialect));
  return constraints;
}

const ACTIONS = { cascade: 'CASCADE', restrict: 'RESTRICT', 'set null': 'SET NULL', 'no action': 'NO ACTION' } as const;

function foreignKey(
  field: Field,
  { sqlTable, sqlField, onUpdate, onDelete }: Reference,
  { quoteName, quoteTable }: Dialect,
): string {
  return `FOREIGN KEY (${quoteName(field.sqlName)}) REFERENCES ${quoteTable(sqlTable)} (${quoteName(sqlField)}) ON UPDATE ${ACTIONS[onUpdate]} ON DELETE ${ACTIONS[onDelete]}`;
}
