import { describe, expect, test } from 'vitest';
import type {
  AnnotationDeclaration,
  FieldNode,
  MembersDeclaration,
  SqlDeclaration,
} from '../../src/syntax/declarations';
import { SyntaxDocument } from '../../src/syntax/document';
import { loadParser } from '../../src/syntax/parser';
import { shiftDeclaration } from '../../src/syntax/shift';
import { sqlOfLines, sqlOfValue } from '../../src/syntax/sql-text';

const parser = await loadParser();
const read = (text: string) => new SyntaxDocument(parser, text).declarations;
const table = (text: string) => read(text)[0] as MembersDeclaration;
const valueOf = (text: string) => (read(text)[0] as AnnotationDeclaration).value!;
const blocksOf = (text: string) =>
  read(text).map((declaration) => (declaration.kind === 'sql' ? sqlOfLines(text, declaration).text : declaration.kind));

test('a shift reaches spans of any kind, and a shared one once', () => {
  const shared = { start: 2, end: 3 };
  const declaration = {
    kind: 'invalid' as const,
    start: 1,
    end: 9,
    path: [],
    problems: [],
    a: [{ b: shared }],
    shared,
  };
  shiftDeclaration(declaration, 10);
  shiftDeclaration(declaration, 100);
  expect(declaration).toMatchObject({ start: 111, end: 119, shared: { start: 112, end: 113 } });
});

describe('a bare type', () => {
  test.each([
    ['double   precision', 'double precision', undefined],
    ['character varying(80)', 'character varying', '80'],
    ['timestamp(3) with time zone', 'timestamp with time zone', '3'],
    ['interval day to second(3)', 'interval day to second', '3'],
    ['auth.email', 'auth.email', undefined],
    ['gis.geometry(Point, 4326)', 'gis.geometry', 'Point, 4326'],
  ])('may be %s', (typed, text, typeArguments) => {
    const { members, problems } = table(`T> A:${typed}[]! // note`);
    expect(problems).toEqual([]);
    expect((members[0] as FieldNode).type).toMatchObject({ text, arguments: typeArguments, end: 5 + typed.length });
    expect(members[0]).toMatchObject({ array: true, required: true });
  });

  test.each(['auth.', 'auth.(3)', 'a.b.c', 'a(1) b(2)', 'date B:date'])('may not be %s', (typed) => {
    expect(table(`T> A:${typed}, C`).members).toMatchObject([{ broken: true }, { broken: false }]);
  });
});

describe('a dash', () => {
  test('first in a table says that it has no key', () => {
    expect(table('Log> - ,\n  At#, Line')).toMatchObject({
      noKey: { start: 5, end: 6 },
      members: [{}, {}],
      problems: [],
    });
    expect(table('Log> At#').noKey).toBeUndefined();
  });

  test.each([
    ['T> -Id, A', '"-Id" does not belong here.'],
    ['T> A, -', '"-" does not belong here.'],
    ['G= -, A', '"-" does not belong here.'],
    ['T> -,, A', '", A" does not belong here.'],
    ['T> -', 'This table has no fields.'],
  ])('is a mistake in %s', (text, message) => {
    expect(table(text).problems).toMatchObject([{ message }]);
  });
});

describe('SQL lines', () => {
  test('lose the bar and one space, and join while they are adjacent', () => {
    const text = '| a // b\r\n|   "c \r|\n  |d\n\n| e\n// note\n| f\nT> Id\n|';
    expect(blocksOf(text)).toEqual(['a // b\n  "c \n\nd', 'e', 'f', 'table', '']);
  });

  test('lead back to the source', () => {
    const text = 'T> Id\r\n| one\r\n  |  two';
    const sql = sqlOfLines(text, read(text)[1] as SqlDeclaration);
    expect([...sql.text].map((_, offset) => text[sql.sourceOffset(offset)]).join('')).toBe('one\r two');
    expect(sql.sourceSpan({ start: 5, end: 99 })).toEqual({ start: text.indexOf('two'), end: text.length });
  });

  test('are one block, however long', () => {
    const line = 'x'.repeat(999);
    expect(blocksOf(`A> Id\n${`| ${line}\n`.repeat(2500)}B> Id`)).toEqual([
      'table',
      new Array(2500).fill(line).join('\n'),
      'table',
    ]);
  });

  test.each([
    ['| a\n\n| c', 4, 4, '| b', ['a\nb\nc']],
    ['| a\n| b\n| c', 4, 7, '', ['a', 'c']],
    ['// a\n| b', 0, 2, '|', ['a\nb']],
    ['  A> Id\n| b', 1, 1, '|', ['A> Id\nb']],
    ['A> Id,\n  | a\n| b', 5, 6, '', ['table', 'a\nb']],
  ])('join and part as %j is edited', (text, start, end, replacement, expected) => {
    const document = new SyntaxDocument(parser, text);
    document.edit({ start, end }, replacement);
    expect(blocksOf(document.text)).toEqual(expected);
    expect(document.declarations).toEqual(read(document.text));
  });
});

describe('SQL in an annotation', () => {
  test.each([
    `by_age: lower(Email),CreatedAt  desc where "Unit Price" > 0`,
    `Size in ('5"', 'a, "b"') or A || B ~ '^https://x\\.y/'`,
    `"Starts" <= "Ends"`,
    `Data @> '{"a": [1, "b"]}' and A / B > -1.50`,
  ])('is exactly %s', (sql) => {
    const source = `T.check@  ${sql}  // why`;
    const { text, start, end } = valueOf(source);
    expect([text, source.slice(start, end), sqlOfValue(valueOf(source)).text]).toEqual([sql, sql, sql]);
  });

  test('leads back through the escapes of a quoted value', () => {
    const source = String.raw`T.check@ """A"" <> '\u00e9 // \n' or Z"`;
    const sql = sqlOfValue(valueOf(source));
    expect(sql.text).toBe(`"A" <> 'é // \n' or Z`);
    expect(['A', '<', 'Z'].map((part) => source[sql.sourceOffset(sql.text.indexOf(part))])).toEqual(['A', '<', 'Z']);
  });
});
