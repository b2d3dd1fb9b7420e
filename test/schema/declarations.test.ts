import { describe, expect, test } from 'vitest';
import { analyze } from '../../src';
import { findingsOf, schemaOf } from '../support/compile';

const source = (text: string) => text.replaceAll(' ; ', '\n');
const fieldsOf = async (text: string) => (await schemaOf(source(text))).tables.at(-1)!.fields;

describe('the model', () => {
  test('references get their names, types and actions', async () => {
    const fields = await fieldsOf('K? a ; A> Id:int32, Code:text(3) ; P> {A ; T> Id%, {A, ~P, By%~A.Id!, ~A.Code, ~K');
    expect(
      fields.slice(1).map(({ name, type, reference }) => [name, type, reference?.onUpdate, reference?.onDelete]),
    ).toEqual([
      ['AId', { kind: 'integer', bits: 32 }, 'cascade', 'cascade'],
      ['PAId', { kind: 'integer', bits: 32 }, 'restrict', 'set null'],
      ['By', { kind: 'integer', bits: 32 }, 'restrict', 'restrict'],
      ['ACode', { kind: 'text', length: 3 }, 'restrict', 'set null'],
      ['K', { kind: 'enum', name: 'K', sqlName: 'K' }, undefined, undefined],
    ]);
  });

  test.each([
    ['Id%', true],
    ['Id:uuid', true],
    ['Id:int16', true],
    ['Code', false],
    ['A% + B%', false],
    ['Ids%[]', false],
    ['{U', false],
  ])('the key %s is generated: %s', async (key, generated) =>
    expect((await fieldsOf(`U> Id% ; T> ${key}`))[0]).toMatchObject({ generated, required: true }),
  );

  test('groups nest, and may hold the key', async () => {
    const fields = await fieldsOf('T> ...Base, C ; Base= Id%, ...More ; More= A, B');
    expect(fields.map(({ name, generated }) => name + (generated ? '%' : ''))).toEqual(['Id%', 'A', 'B', 'C']);
  });

  test('snake_case', async () => {
    const fields = await fieldsOf(
      'naming@ snake_case ; T> ID%, CreatedAt, HTMLBody, "Unit Price", URLs, Line2Text, first_name, ÉtéÀ',
    );
    expect(fields.map(({ sqlName }) => sqlName)).toEqual([
      'id',
      'created_at',
      'html_body',
      'unit_price',
      'urls',
      'line2_text',
      'first_name',
      'été_à',
    ]);
  });

  test('a reference shares a length given by maxLength@', async () => {
    expect((await fieldsOf('A> Code ; A.Code.MAXLENGTH@ 5 ; B> {A'))[0].type).toEqual({ kind: 'text', length: 5 });
  });

  test.each<[typed: string, value: unknown]>([
    ['1.0.0', '1.0.0'],
    ['1.50', 1.5],
    ['9007199254740993', '9007199254740993'],
    ['{"a": [1e400, "b // c"]} // d', { a: ['1e400', 'b // c'] }],
    ['"a ""b"""', 'a "b"'],
    ['It\'s 5" long, or so // c', 'It\'s 5" long, or so'],
    ['"A" < "B"', '"A" < "B"'],
    ['{not json', '{not json'],
    ['^\\d+$', '^\\d+$'],
    ['null', null],
  ])('the annotation value %j', async (typed, value) => {
    expect((await schemaOf(`note@ ${typed}`)).annotations).toEqual([
      { name: 'note', value, text: typed.replace(/ \/\/ .$/, '') },
    ]);
  });

  test('lists of fields, each once', async () => {
    const [table] = (
      await schemaOf(
        source(
          'T> A + B, "C d" ; T.index@ "C d", A ; T.index@ ["C d", "A"] ; T.B.index@ true ; T.unique@ A, B ; T.unique@ "C d"',
        ),
      )
    ).tables;
    expect(table).toMatchObject({
      key: ['A', 'B'],
      indexes: [['B'], ['C d', 'A']],
      uniques: [],
      fields: [{}, {}, { unique: true }],
    });
  });

  test('display formats', async () => {
    const { tables } = await schemaOf(source('A> Id%, "Full Name" ; B> Id%, By{A ; B& "{By.Full Name}, {A.Id}"'));
    expect(tables[1].display).toEqual({
      text: '{By.Full Name}, {A.Id}',
      paths: [
        { placeholder: '{By.Full Name}', fields: ['By', 'Full Name'] },
        { placeholder: '{A.Id}', fields: ['By', 'Id'] },
      ],
    });
  });
});

describe('mistakes', () => {
  test.each<[text: string, ...findings: string[]]>([
    ['T> Id% ; T? a', '2 duplicate-name'],
    ['é> Id% ; e\u0301> Id%', '2 duplicate-name'],
    ['A> Id% ; T> Id%, AId, {A', '2 duplicate-name'],
    ['G= A ; T> A, ...G', '2 duplicate-name'],
    ['naming@ snake_case ; AB> Id% ; Ab> Id%, XY, Xy', '3 duplicate-name', '3 duplicate-name'],
    ['naming@ snake_case ; T> Id%, Xmin', '2 reserved-name'],
    [`E? ${'é'.repeat(32)}`, '1 name-too-long'],
    [`${'A'.repeat(62)}> Id% ; B> {${'A'.repeat(62)}`, '2 name-too-long'],
    ['""> Id%', '1 invalid-name'],
    ['E? a ; T> Id%, {E, ~E.Id', '2 not-a-table', '2 not-a-table'],
    ['A> {B ; B> {A', '1 reference-loop'],
    ['A> Id{A.Id', '1 reference-loop'],
    ['A> Id%, L[] ; B> Id%, ~A.L', '2 array-of-references'],
    ['A> X + Y ; B> Id%, {A ; C> Id%, {A.X', '2 compound-key-reference', '3 compound-key-reference'],
    ['A> X^ + Y, Z ; B> Id%, {A.X, ~A.Z'],
    ['T> Id%, A:int64, B:text(0), C:decimal(0), D:date(1), E:decimal(2,3)', ...Array(5).fill('1 invalid-type')],
    [
      'T> Id%, A:"int); DROP TABLE x; --", B:"int not null", C:"timestamp(3) with time zone"',
      '1 invalid-type',
      '1 invalid-type',
    ],
    ['T> Id%=1', '1 invalid-default'],
    ['T> Id%, A%=x', '1 invalid-value'],
    ['T> Id%, A$=12,50', '1 split-number'],
    ['T> A=x + B', '1 invalid-default'],
    ['T> Id%, A=x ; T.A.defaultSql@ 1', '2 invalid-default'],
    ['T> Id%, ; B> Id%'],
    ['T> Id% ;   On?=true, X', '2 missing-comma'],
    ['T> Id% ;   At@, X', '2 missing-comma'],
    ['E? a|b', '1 syntax'],
    ['E? [a, b]', '1 unclosed-bracket'],
    ['ctsVersion@ 3', '1 invalid-annotation'],
    [
      'T> Id%, A ; T.A.min@ 1 ; T.A.required@ maybe ; T.A.maxLength@ -1 ; T.A.onDelete@ cascade',
      ...[2, 3, 4, 5].map((line) => `${line} invalid-annotation`),
    ],
    ['T> Id%, A% ; T.A.min@ 2 ; T.A.max@ 1', '2 invalid-annotation'],
    ['T> Id%, ~T! ; T.TId.onDelete@ set null', '2 invalid-annotation'],
    ['T> Id%, A ; T.index@ A, A ; T.unique@ true', '2 invalid-annotation', '3 invalid-annotation'],
    ['E? a ; E.was@ {"b": "c"}', '2 invalid-annotation'],
    ['T> Id%, A ; T.A.tax@ 1 ; T.A.label@ x ; Version@ 1'],
    ['A> Id%, N ; A& "{N.X} {} {N"', ...Array(3).fill('2 display-path (warning)')],
    ['// Licence ; /** Doc ;  * more */ ; const a = 1; ; export = a;', '4 typescript-file'],
    ['export = 42;', '1 typescript-file'],
    ['import data from the shop ; T> Id%', '1 syntax'],
  ])('%j', async (text, ...findings) => expect(await findingsOf(source(text))).toEqual(findings));

  test.each<[text: string, ...findings: string[]]>([
    [
      'Customer Id%, Name ; Order> Id%, {Customer ; Customer+ Ann|a ; Order+ [a] ; Customer.Name.required@ true',
      '1 syntax',
    ],
    ['A> Id%, First Name, Age% ; A+ Ann, Lee, 3 ; A.Name.required@ true ; B> Id%, ~A.Age', '1 syntax'],
    ['A> Id%, N%, X%% ; A+ x, y', '1 syntax', '2 invalid-value'],
    ['A> Id%, {Nope, N% ; A+ [x], y ; A& "{Nope.Name}"', '1 unknown-table', '2 invalid-value'],
    ['A> Id%, N ; B> Id%, {A ; A+ "open|a ; B+ [a]', '3 unclosed-quote'],
    ['A> Day:date ; B> Id%, {A ; A+ soon|a ; B+ [a] ; B+ 2024-01-01', '3 invalid-value'],
    ['E? a, "b ; T> Id%, ~E ; T+ b', '1 unclosed-quote'],
    ['E? a, ;   T> Id% ; U> Id%, {T', '2 misplaced-declaration'],
    ['G= A, A, {Nope ; T> Id%, ...G ; U> Id%, ...G', '1 duplicate-name', '1 unknown-table'],
    ['T> Id%, ...Nope, A% ; T+ x, y, z', '1 unknown-group'],
    ['T> Id%, A%!=x ; T+', '1 invalid-value'],
  ])('no noise follows %j', async (text, ...findings) => expect(await findingsOf(source(text))).toEqual(findings));

  test.each([
    ['Customer> Id% ; T> Id%, {Custmer', 'Customer'],
    ['Items> Id% ; ITEM> Id% ; item+', 'ITEM'],
    ['T> Id%, Title ; T.index@ Titel', 'Title'],
    ['Audit= A ; T> Id%, ...audit', 'Audit'],
    ['E? draft, final ; T> Id%, ~E ; T+ drfat', 'draft'],
    ['T> Id%, ~T ; T+ [frist]|first', 'first'],
    ['T> Id:uiud', 'uuid'],
    ['T> Id%, A ; T.A.requierd@ true', 'required'],
  ])('%j suggests %s', async (text, meant) =>
    expect((await analyze(source(text))).diagnostics[0].hint).toContain(`Did you mean "${meant}"?`),
  );

  test.each([
    ['T> Id%, ;   Status? a, b', 'remove that comma'],
    ['T> Id%, ;   U> Id%', 'remove that comma'],
    ['T> Id%, Name # a note', 'starts with //'],
    ['T> Id%; Name', 'with commas'],
    ['T> Id%, Unit Price', 'needs quotes'],
    ['T> Id%, ~T ; T+ first|first', 'in brackets'],
    ['T> Id%, N% ; T+ NULL', 'Leave the value out'],
    ['// A title\u2028T> Id%', 'end a line'],
  ])('the hint for %j names the cause', async (text, cause) => {
    expect((await analyze(source(text))).diagnostics.map(({ hint }) => hint)).toEqual([expect.stringContaining(cause)]);
  });

  test('a duplicate points at both places', async () => {
    expect((await analyze('T> Id%, "🙂", "🙂"')).diagnostics).toMatchObject([
      { line: 1, column: 15, endColumn: 19, related: { line: 1, column: 9 } },
    ]);
  });
});
