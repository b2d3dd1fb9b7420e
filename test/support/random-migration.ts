import { expect } from 'vitest';
import { diff, type DiffDiagnostic, type Schema, type Table } from '../../src';
import { CATALOG_QUERY } from './catalog';
import { outputOf, schemaOf } from './compile';
import { catalogOf, type Postgres } from './migration';
import { printSchema } from './print-schema';
import { Random } from './random';
import { randomlyEdited, readyForEdits, type Edited } from './random-edits';
import {
  originOf,
  randomSchema,
  type EnumSpec,
  type FieldSpec,
  type SchemaSpec,
  type TableSpec,
} from './random-schema';
import { doubleQuoted } from './round-trip';

interface Version {
  spec: SchemaSpec;
  source: string;
  schema: Schema;
  catalog: string[];
}

type Stored = string | (string | null)[] | null;

/** A column that no schema knows of, by which a row is recognised whatever happens to its key. */
const MARK = '"row#"';
const nameOf = ({ sqlName }: Table) => `public.${doubleQuoted(sqlName)}`;

/**
 * Takes a random schema with records through two rounds of random edits. After each migration the catalog is that of a
 * fresh database, the values are still there, and each row has the parent that it had. Rows may stop a migration only if it came with a warning.
 */
export async function expectRandomMigrations(seed: number, postgres: Postgres) {
  const random = new Random(~seed);
  const first = await readyForEdits(randomSchema(seed), random);
  const versions: Version[] = [];
  let story = `Seed ${seed}:\n${printSchema(first)}`;
  let keptRows = 0;
  try {
    for (let round = 0; round < 3; round++) {
      const { spec, hints } = round ? await randomlyEdited(versions.at(-1)!.spec, random) : { spec: first, hints: '' };
      const source = printSchema(spec, { records: false }) + hints;
      versions.push({
        spec,
        source,
        schema: await schemaOf(source),
        catalog: round ? await catalogOf(postgres, source) : [],
      });
    }
    await postgres.load(await outputOf(printSchema(first)));
    for (const round of [1, 2]) {
      const [old, next] = [versions[round - 1], versions[round]];
      const oldSource = printSchema(old.spec, { records: false });
      const { output, diagnostics } = await diff(oldSource, next.source, { allowDataLoss: true });
      story += `\n${next.source}\n${output}\n${diagnostics.map(({ message }) => message).join('\n')}\n`;
      expect(output).toBeDefined();
      const guarded = await diff(oldSource, next.source);
      expect(guarded.output).toBe(has(diagnostics, 'data-loss') ? undefined : output);
      expect(await diff(next.source, next.source)).toMatchObject({ output: '' });
      keptRows += await expectStep(postgres, old, next, output!, diagnostics);
    }
  } catch (failure) {
    console.error(story);
    throw failure;
  }
  return keptRows;
}

const has = (diagnostics: DiffDiagnostic[], ...codes: string[]) => diagnostics.some(({ code }) => codes.includes(code));

/** Gives the number of rows that it saw survive. */
async function expectStep(postgres: Postgres, old: Version, next: Version, sql: string, diagnostics: DiffDiagnostic[]) {
  const mark = (table: Table) =>
    `ALTER TABLE ${nameOf(table)} ADD IF NOT EXISTS ${MARK} uuid DEFAULT gen_random_uuid();`;
  await postgres.run(old.schema.tables.map(mark).join('\n'));
  const before = await readRows(postgres, old.schema.tables);
  const oldParents = await readParents(postgres, old);
  let isStopped = false;
  try {
    await postgres.run(sql);
  } catch (failure) {
    if (!has(diagnostics, 'may-fail', 'data-loss')) throw failure;
    isStopped = true;
    expect(await readRows(postgres, old.schema.tables)).toEqual(before);
    await postgres.run(`TRUNCATE ${old.schema.tables.map(nameOf).join(', ')};`);
    await postgres.run(sql);
  }
  expect((await postgres.read(CATALOG_QUERY)).filter((fact) => !fact.includes(MARK))).toEqual(next.catalog);
  await expectFreeKeys(postgres, next.schema);
  // Where a drop and an add hide a rename, the two files alone cannot tell what happened, and the warning says so.
  if (isStopped || has(diagnostics, 'unused-rename')) return 0;

  await postgres.run(next.schema.tables.map(mark).join('\n'));
  const after = await readRows(postgres, next.schema.tables);
  const parents = await readParents(postgres, next);
  let rows = 0;
  next.spec.tables.forEach((table: Edited<TableSpec>, index) => {
    if (table.origin === undefined) return;
    const oldFields = old.spec.tables[table.origin].fields;
    expect(after[index].map(([id]) => id)).toEqual(before[table.origin].map(([id]) => id));
    before[table.origin].forEach(([, ...values], row) => {
      rows++;
      table.fields.forEach((field: Edited<FieldSpec>, column) => {
        if (field.origin === undefined) return;
        const [was, is] = [values[field.origin], after[index][row][column + 1]];
        const oldField = oldFields[field.origin];
        const parent = (field.reference?.table as Edited<TableSpec> | undefined)?.origin;
        if (oldField.reference && old.spec.tables[parent ?? -1] === oldField.reference.table) {
          const had = oldParents.get(oldField)![row];
          // A value that its enum loses is cleared in the parent too, with a warning.
          const isCleared = is === null && originOf(oldField).enum && has(diagnostics, 'data-loss');
          if (had !== null && !isCleared) expect(parents.get(field)![row]).toBe(had);
          return;
        }
        const expected = expectedValue(was, oldFields[field.origin], field, old.spec);
        if (was === null && next.schema.tables[index].fields[column].required) expect(is).not.toBeNull();
        else if (expected !== undefined) expect(is).toEqual(expected);
        else if (!has(diagnostics, 'data-loss')) expect(is).not.toBeNull();
      });
    });
  });
  return rows;
}

/** Undefined where the type changes, which has a test of its own, and where the value is removed. */
function expectedValue(value: Stored, oldField: FieldSpec, field: FieldSpec, old: SchemaSpec): Stored | undefined {
  const [from, to] = [originOf(oldField), originOf(field)];
  if (value === null) return null;
  if (from.type !== to.type || !from.array !== !to.array) return undefined;
  const enumeration: Edited<EnumSpec> | undefined = to.enum;
  if (!enumeration) return value;
  if (old.enums[enumeration.origin ?? -1] !== from.enum) return undefined;
  const renamed = [value].flat().map((item) => enumeration.values[enumeration.valueOrigins!.indexOf(item!)]);
  return renamed.includes(undefined!) ? undefined : Array.isArray(value) ? renamed : renamed[0];
}

/** For each table its rows, each with its mark first. */
async function readRows(postgres: Postgres, tables: readonly Table[]): Promise<Stored[][][]> {
  const queries = tables.map((table) => {
    const columns = table.fields.map(({ sqlName, array }) => `${doubleQuoted(sqlName)}::text${array ? '[]' : ''}`);
    return `(SELECT coalesce(jsonb_agg(jsonb_build_array(${MARK}, ${columns.join(', ')}) ORDER BY ${MARK}), '[]') FROM ${nameOf(table)})`;
  });
  return JSON.parse((await postgres.read(`SELECT jsonb_build_array(${queries.join(', ')})::text`))[0]);
}

/** For each reference, the mark of each row's parent. */
async function readParents(postgres: Postgres, { spec, schema }: Version) {
  const references = spec.tables.flatMap(({ fields }, table) =>
    fields.flatMap((field, index) => {
      const { reference, sqlName } = schema.tables[table].fields[index];
      if (!reference) return [];
      const parent = `SELECT p.${MARK} FROM public.${doubleQuoted(reference.sqlTable)} p WHERE p.${doubleQuoted(reference.sqlField)} = c.${doubleQuoted(sqlName)}`;
      return {
        field,
        query: `(SELECT jsonb_agg((${parent}) ORDER BY ${MARK}) FROM ${nameOf(schema.tables[table])} c)`,
      };
    }),
  );
  const [marks] = await postgres.read(
    `SELECT jsonb_build_array(${references.map(({ query }) => query).join(', ')})::text`,
  );
  return new Map<FieldSpec, (string | null)[]>(references.map(({ field }, index) => [field, JSON.parse(marks)[index]]));
}

async function expectFreeKeys(postgres: Postgres, { tables }: Schema) {
  const literal = (text: string) => `'${text.replaceAll("'", "''")}'`;
  const queries = tables.flatMap((table) => {
    const [{ generated, type, sqlName }] = table.fields;
    const last = `pg_sequence_last_value(pg_get_serial_sequence(${literal(nameOf(table))}, ${literal(sqlName)})::regclass)`;
    return generated && type.kind === 'integer'
      ? `SELECT ${doubleQuoted(sqlName)} FROM ${nameOf(table)} WHERE ${doubleQuoted(sqlName)} > coalesce(${last}, 0)`
      : [];
  });
  if (queries.length > 0) expect(await postgres.read(queries.join(' UNION ALL '))).toEqual([]);
}
