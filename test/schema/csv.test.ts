import { describe, expect, test } from 'vitest';
import { analyze, compile } from '../../src';
import { lines } from '../support/compile';
import { databaseWith, rowsOf } from '../support/pglite';

const PORT = 'Port> Id%, Name!, OpenedOn:date, Fee$, Free? ;; Port.records@ data/ports.csv';
const sourceOf = (schema: string) => lines('ctsVersion@ 2', ...schema.split(' ;; '));
const filesOf = (content: string | Uint8Array) => ({
  path: 'schema.cts',
  loader: (path: string) => (path === 'data/ports.csv' ? content : undefined),
});

async function read(content: string | Uint8Array, schema = PORT) {
  const result = await analyze(sourceOf(schema), filesOf(content));
  return {
    records: result.schema?.tables.at(-1)?.records,
    found: result.diagnostics.map(({ file, line, column, code }) => `${file?.slice(-3)} ${line}:${column} ${code}`),
  };
}

describe('columns@', () => {
  test('fills the listed fields in their order, a generated key among them', async () => {
    const schema = 'T> Id%, A, B=x, C ;; T.columns@ C, Id, A ;; T+ 12, 7, a ;; T+ c';
    expect(await read('', schema)).toEqual({
      records: [
        ['7', 'a', 'x', '12'],
        ['8', null, 'x', 'c'],
      ],
      found: [],
    });
  });

  test.each([
    ['T.columns@ A, Nope ;; T+ a, b, c', '3:15 unknown-field'],
    ['T.columns@ A, A', '3:15 invalid-annotation'],
    ['T.columns@ B ;; T.B.computed@ A', '3:12 invalid-annotation'],
    ['T.columns@ A ;; T+ 1, b', '4:7 too-many-values'],
    ['T.columns@ Id ;; T+ 1|=2', '4:7 duplicate-key'],
  ])('%s', async (rest, found) => expect((await read('', `T> Id%, A, B ;; ${rest}`)).found).toEqual([`cts ${found}`]));
});

describe('records@', () => {
  const CLEAN = 'Name,OpenedOn,Fee,Free\n"Sète, ""old""\nquay",1966-07-29,1200.50,no\nVigo,,,yes\n';
  const ROWS = [
    ['1', 'Sète, "old"\nquay', '1966-07-29', '1200.5', false],
    ['2', 'Vigo', null, null, true],
  ];

  test.each([
    ['clean', CLEAN],
    ['a BOM and CRLF', Buffer.from(`\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`)],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
    ['a title and empty rows', `Ports of 2031,,,\n\n${CLEAN.replace('Vigo', ',,,\n\nVigo')},,,`],
    ['semicolons', 'name;opened on;FEE;free\n"Sète, ""old""\nquay";29.07.1966;1.200,50 €;FALSE\nVigo;;;TRUE'],
    ['tabs', 'Free\tName\tFee\topened_on\n0\t"Sète, ""old""\nquay"\t1,200.50\t7/29/1966 0:00\n1\t Vigo \t""\t\n'],
    ['sep=', 'sep=:\nName:OpenedOn:Fee:Free:\n"Sète, ""old""\nquay":29 Jul 1966:1200.5:no:\nVigo:::yes:\n'],
  ])('reads %s', async (_, content) => expect(await read(content)).toEqual({ records: ROWS, found: [] }));

  test('says that it took a file for Windows-1252', async () => {
    expect(await read(Buffer.from(CLEAN, 'latin1'))).toEqual({ records: ROWS, found: ['csv 2:3 encoding'] });
  });

  test('refuses a file that is only partly UTF-8', async () => {
    expect((await read(Buffer.concat([Buffer.from('Name\nSète\n'), Buffer.from([0xe9])]))).found).toContain(
      'csv 2:2 encoding',
    );
  });

  test('reads whole numbers with a point or an exponent, unless digits are lost', async () => {
    const schema = 'T> Id%, N%, D$ ;; T.records@ data/ports.csv';
    expect((await read('N,D\n12.0,1.25E-02\n1.25E+02,-1.25e1', schema)).records).toEqual([
      ['1', '12', '0.0125'],
      ['2', '125', '-12.5'],
    ]);
    expect((await read('N\n1.25E+11\n1.000', schema)).found).toEqual([
      'csv 2:1 invalid-value',
      'csv 3:1 invalid-value',
    ]);
  });

  test.each([
    [';', ['1,234'], '1.234'],
    [';', ['1.234', '2,5'], '1234'],
    [';', ['1.234', '2.5'], '1.234'],
    [';', ['1.234'], undefined],
    [';', ['1,234', '2.5'], undefined],
    ['\t', ['1.234'], '1.234'],
    ['\t', ['1,234', '2.5'], '1234'],
    ['\t', ['1.234', '2,5'], '1234'],
    ['\t', ['1,234'], undefined],
  ])('between %j, the first of %j is %s', async (delimiter, fees, value) => {
    const { records, found } = await read(lines(`Name${delimiter}Fee`, ...fees.map((fee) => `a${delimiter}${fee}`)));
    if (value) expect(records?.[0]?.[3]).toBe(value);
    else expect(found).toEqual(['csv 2:3 ambiguous-value']);
  });

  test.each([
    ['Name,Fee\n"a\n""b""",many', '3:8 invalid-value'],
    ['Name,OpenedOn\na, 01/02/2031', '2:4 ambiguous-value'],
    ['Name,Fees\na,1', '1:6 unknown-field'],
    ['Name,name\na,b', '1:6 invalid-csv'],
    ['Fee\n1\n2', '1:1 missing-value'],
    ['Name,Fee\n,1', '2:1 missing-value'],
    ['a,1\nb,2', '1:1 invalid-csv'],
    ['', '1:1 invalid-csv'],
    ['a,1\nName,Fee\nb,2', '1:1 invalid-csv'],
    ['Name,Fee\na,12,50', '2:6 invalid-csv'],
    ['Name,Fee,Free\na,1,0,\nb,1,0', '2:1 invalid-csv'],
    ['Name,Fee\na,1\nPage 1 of 1', '3:1 invalid-csv'],
    ['Name,,Fee\na,b,1', '2:3 invalid-csv'],
    ['Name,Fee\na,1\nName,Fee', '3:1 invalid-csv'],
    ['Name,Fee\n"a,1\nb,2', '2:1 invalid-csv'],
    ['Name,Fee\n"a"b,1', '2:1 invalid-csv'],
    ['Fee,Name\n1, "a"', '2:4 invalid-csv'],
    ['Name\n#N/A', '2:1 invalid-value'],
    ['Name\n4.9E+11', '2:1 suspicious-cell'],
    ['Name,Fee\na,1\nTotal,1', '3:1 suspicious-cell'],
    ['Id,Name\n4,a\n4,b', '3:1 duplicate-key'],
  ])('%j gets %s', async (content, found) => expect((await read(content)).found).toEqual([`csv ${found}`]));

  test.each([
    ['T.records@ gone.csv', '3:12 cannot-include'],
    ['T.records@ book.xlsx', '3:12 invalid-annotation'],
    ['include@ data/ports.csv', '3:10 invalid-annotation'],
  ])('%s', async (line, found) => expect((await read('A', `T> A ;; ${line}`)).found).toEqual([`cts ${found}`]));

  test('fills references by a unique field or a link, and lists', async () => {
    const schema =
      'Sea> Id%, Code^ ;; Sea+ MED ;; Sea+ ATL|ocean ;; Port> Id%, Name^, ~Sea, Hub~Port, Tags[], Far~Sea ;; ' +
      'Port+ First ;; Port.records@ data/ports.csv, data/ports.csv ;; Port+ Last';
    const content = 'Name,sea.code,Hub.Name,Tags,Far\nVigo,ATL,Last,"[a, ""b, c""]",[ocean]\nSète,MED,,{x},1\n';
    const database = await databaseWith((await compile(sourceOf(schema), filesOf(content))).output!);
    const query = `SELECT concat_ws(' ', "Id", "Name", "SeaId", "Hub", "Tags", "Far") AS row FROM "Port" ORDER BY "Id"`;
    expect((await rowsOf(database, query)).flatMap(Object.values)).toEqual([
      '1 First',
      '2 Vigo 2 4 {a,"b, c"} 2',
      '3 Sète 1 {x} 1',
      '4 Last',
    ]);
    expect((await read('Name,Sea.Code\na,RED', schema)).found).toEqual(['csv 2:3 unknown-record']);
    expect((await read('Name,Hub.Tags\na,[]', schema)).found).toEqual(['csv 1:6 invalid-csv']);
  });
});

test.each([
  ['T> Id%, A ;; T.sync@ true ;; T+ a', '4:1 invalid-sync'],
  ['T> Id%, A ;; T.sync@ A', '3:9 invalid-annotation'],
  ['T> -, A ;; T.sync@ true', '3:9 invalid-annotation'],
  ['T> Id%, A^, B ;; T.sync@ A ;; T+ , b', '4:1 invalid-sync'],
  ['U> K ;; U+ k ;; T> A, ~U ;; T.sync@ true ;; T+ a, k', '6:7 invalid-sync'],
  ['U> Id%, K^ ;; U.sync@ K ;; U+ k ;; T> A, ~U=1', '5:10 invalid-sync'],
  ['U> Id%, K^ ;; U.sync@ K ;; U+ k|k ;; T> A, N% ;; T.sync@ true ;; T+ a, [k]', '7:8 invalid-sync'],
  ['T> Id%, Up~T^ ;; T.sync@ Up', '3:9 invalid-sync'],
])('sync@ refuses %s', async (schema, found) => expect((await read('', schema)).found).toEqual([`cts ${found}`]));

test('many warnings do not stop the reading of a file', async () => {
  const { records } = await read(
    `N\n${'1.25\n'.repeat(1500)}`,
    'T> Id%, N:"numeric(3,1)" ;; T.records@ data/ports.csv',
  );
  expect(records).toHaveLength(1500);
});
