import { beforeAll, expect, test } from 'vitest';
import { lower } from '../../src/catalog/lower';
import type { Catalog } from '../../src/catalog/model';
import { POSTGRES } from '../../src/catalog/postgres/dialect';
import { foldSqlLines } from '../../src/import/replay/fold';
import { replayScript } from '../../src/import/replay/script';
import { loadSqlParser } from '../../src/sql/parser';
import { schemaOf } from '../support/compile';

beforeAll(loadSqlParser);

async function folded(source: string, statements: string[]) {
  return foldSqlLines(lower({ ...(await schemaOf(source)), version: 2, statements }, POSTGRES));
}

/** Without what says where a part comes from, and with objects and tables in a fixed order. */
function plain(catalog: Catalog) {
  const objects = catalog.objects.toSorted((a, b) => a.sql.localeCompare(b.sql));
  const tables = catalog.tables.toSorted((a, b) => a.name.localeCompare(b.name));
  const without = (key: string, value: unknown) => (key === 'origin' || key === 'isNameDerived' ? undefined : value);
  return JSON.parse(JSON.stringify({ ...catalog, objects, tables }, without));
}

test('SQL lines give the same catalog in any order, and the same as a script does', async () => {
  const statements = [
    'CREATE SCHEMA farm',
    'CREATE DOMAIN farm.kilos AS numeric(6,1) CHECK (VALUE > 0)',
    'CREATE TABLE farm.crop (id int PRIMARY KEY, weight farm.kilos) PARTITION BY RANGE (id)',
    'CREATE TABLE farm.crop_1 PARTITION OF farm.crop FOR VALUES FROM (1) TO (9)',
    'CREATE SEQUENCE farm.crop_id_seq AS integer START 5 OWNED BY farm.crop.id',
    "ALTER TABLE farm.crop ALTER id SET DEFAULT nextval('farm.crop_id_seq')",
    'CREATE INDEX ON farm.crop (weight DESC)',
    "COMMENT ON INDEX farm.crop_weight_idx IS 'Heavy first'",
    'CREATE OR REPLACE VIEW heavy AS SELECT id FROM farm.crop',
    "COMMENT ON COLUMN heavy.id IS 'The crop'",
    'ALTER VIEW heavy SET (security_barrier)',
  ];
  const expected = plain(replayScript(statements.join(';\n'), false).catalog);
  const reversed = plain(await folded('', statements.toReversed()));
  expect(plain(await folded('', statements))).toMatchObject({ ...expected, objects: [{ followUps: { length: 2 } }] });
  expect(reversed.tables).toEqual(expected.tables);
  expect(expected).toMatchObject({
    sequences: [],
    domains: [{ name: 'kilos', type: 'numeric(6,1)', checks: [{ name: 'kilos_check', expression: 'VALUE > 0' }] }],
    tables: [
      { columns: [{ sequence: { start: '5' } }, { type: 'farm.kilos' }], indexes: [{ comment: 'Heavy first' }] },
      { columns: [], constraints: [], indexes: [], partitionOf: { bound: 'FOR VALUES FROM (1) TO (9)' } },
    ],
    objects: [
      {
        sql: 'CREATE VIEW heavy AS SELECT id FROM farm.crop',
        followUps: [
          { reset: 'COMMENT ON COLUMN "heavy"."id" IS NULL' },
          { set: 'ALTER VIEW "heavy" SET (security_barrier = true)' },
        ],
      },
    ],
  });
});

test('SQL lines add to the tables of a schema, which keep their origins and derived names', async () => {
  const { tables, objects } = await folded('Barn> Id%, Name^', [
    'ALTER TABLE "Barn" ENABLE ROW LEVEL SECURITY, ADD CHECK ("Name" <> \'\')',
    'ALTER SEQUENCE "Barn_Id_seq" CACHE 10',
    'GRANT SELECT ON "Barn" TO PUBLIC',
    'ALTER TABLE elsewhere ENABLE ROW LEVEL SECURITY',
  ]);
  expect(tables).toMatchObject([
    {
      origin: { name: 'Barn' },
      settings: [{ key: 'row security', reset: 'DISABLE ROW LEVEL SECURITY' }],
      columns: [{ default: undefined, sequence: { name: 'Barn_Id_seq', isNameDerived: true, cache: '10' } }, {}],
      constraints: [
        { name: 'Barn_pkey', isNameDerived: true },
        { name: 'Barn_Name_key', isNameDerived: true },
        { name: 'Barn_Name_check', isNameDerived: true, origin: { statement: 0 } },
      ],
    },
  ]);
  expect(objects.map(({ origin }) => origin)).toEqual([{ statement: 2 }, { statement: 3 }]);
});
