import { expect } from 'vitest';
import type { Field, Table, TargetName } from '../../src';
import { outputOf, schemaOf } from './compile';
import { printSchema, storedValue } from './print-schema';
import { randomSchema, type TableSpec } from './random-schema';

export interface Database {
  target: TargetName;
  /** Runs a script on an empty database. */
  load(script: string): unknown;
  /** Each value as text, or a list of such, in whatever spelling the database has. */
  read(table: Table): Promise<unknown[][]> | unknown[][];
}

/** Brings a database's spelling of a value to that of the model. */
function normalized(value: unknown, field: Field): unknown {
  if (value === null) return null;
  if (Array.isArray(value)) return value.map((item) => normalized(item, field));
  const text = String(value);
  const trimmed = (number: string) => number.replace(/(\.\d*?)0*$/, '$1').replace(/\.$/, '');
  switch (field.type.kind) {
    case 'boolean':
      return ['true', 't', '1'].includes(text);
    case 'binary':
      return text.replace('\\x', '').toLowerCase();
    case 'float':
      return String(Number(text));
    case 'json':
      return JSON.stringify(JSON.parse(text));
    case 'decimal':
    case 'time':
      return trimmed(text);
    case 'timestamp':
      return trimmed(text.replace(' ', 'T'));
    case 'timestamptz':
      return `${trimmed(text.replace(' ', 'T').replace(/\+00$/, ''))}Z`;
    default:
      return text;
  }
}

const sorted = (rows: unknown[][]) => rows.map((row) => JSON.stringify(row)).sort();

/** Compiles a random schema, runs its script, and expects every value back as the generator made it. */
export async function expectRoundTrip(seed: number, database: Database) {
  const spec = randomSchema(seed, database.target !== 'postgres');
  const source = printSchema(spec);
  try {
    const { tables } = await schemaOf(source);
    await database.load(await outputOf(source, { to: database.target }));
    const generatedUuid = (table: TableSpec, row: number) =>
      tables[spec.tables.indexOf(table)].records[row][0] as string;
    for (const [index, table] of spec.tables.entries()) {
      const { fields } = tables[index];
      const rows = (await database.read(tables[index])).map((row) =>
        row.map((value, column) => normalized(value, fields[column])),
      );
      const expected = table.rows.map((_, row) =>
        table.fields.map((field) => storedValue(table, row, field, generatedUuid)),
      );
      expect(sorted(rows)).toEqual(sorted(expected));
    }
  } catch (failure) {
    console.error(`Seed ${seed}:\n${source}`);
    throw failure;
  }
}

export const doubleQuoted = (name: string) => `"${name.replaceAll('"', '""')}"`;

/** A Postgres query for a table's rows, each as a JSON array of text. */
export const postgresRowsQuery = ({ sqlName, fields }: Table) =>
  `SELECT json_build_array(${fields.map((field) => `${doubleQuoted(field.sqlName)}::text${field.array ? '[]' : ''}`).join(', ')})::text FROM public.${doubleQuoted(sqlName)}`;
