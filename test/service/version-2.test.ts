import { describe, expect, test } from 'vitest';
import type { MarkupContent, TextEdit } from 'vscode-languageserver';
import * as service from '../../src/service';
import { lines } from '../support/compile';
import { edited, open, openAt, textIn, wholeOf } from '../support/editor';

const HEAD = lines(
  'ctsVersion@ 2',
  'naming@ snake_case',
  'extension@ citext',
  'State? open, done',
  'Stamps= At:timestamptz',
  'Org> Id%, Slug',
  'Task> Id%, {Org, ~State, "Unit Price"$',
  '| CREATE DOMAIN email AS text;',
  '',
);
const FIELDS = ['Id', 'OrgId', 'State', '"Unit Price"'];
const VALUES = ["'open'", "'done'"];

const itemsAt = (line, trigger?: string) =>
  service.completion(...openAt(HEAD + line), { snippets: false, trigger }).items;
const labelsAt = (line, trigger?: string) => itemsAt(line, trigger).map(({ label }) => label);

describe('completion', () => {
  test.each([
    ['Task.check@ ‸', FIELDS],
    ['Task.check@ positive: Id > 0 and Un‸', FIELDS],
    ['Task.check@ not ‸', FIELDS],
    ['Task.check@ State = ‸', [...VALUES, ...FIELDS]],
    ["Task.check@ state not in ('open', '‸", VALUES],
    ["Org.check@ Slug = '‸", []],
    ['Task.check@ Id is ‸', ['null', 'not null']],
    ['Task.check@ Id > 1‸', []],
    ['Task.check@ Id > 0 -- ‸', []],
    ["Task.check@ 'open'::‸", ['State']],
    ['Task.Id.computed@ 2 * ‸', FIELDS],
    ['Stamps.At.computed@ ‸', ['At']],
    ['Task.index@ by_org: OrgId, ‸', ['Id', 'State', '"Unit Price"']],
    ['Task.index@ lower(‸', FIELDS],
    ['Task.index@ Id nulls ‸', ['first', 'last']],
    ['Task.index@ Id using ‸', ['btree', 'hash', 'gist', 'spgist', 'gin', 'brin']],
    ['Task.index@ Id using hash with (‸', ['fillfactor']],
    ['Task.index@ Id using hash ‸', ['include', 'with', 'where']],
    ['Task.index@ Id include (OrgId, ‸)', ['State', '"Unit Price"']],
    ["Task.unique@ Id where State <> '‸'", VALUES],
    ['Task.primaryKey@ Id ‸', ['include', 'deferrable', 'deferrable initially deferred']],
    ['Task.exclude@ Id with ‸', ['=', '&&', '<>']],
    ['Task.partitionBy@ ‸', ['range', 'list', 'hash']],
    ['Task.partitionBy@ range (‸', FIELDS],
    ['Task.foreignKey@ OrgId ‸', ['references']],
    ['Task.foreignKey@ OrgId references ‸', ['Org', 'Task']],
    ['Task.foreignKey@ OrgId references Org(Id, ‸', ['Slug']],
    ['Task.foreignKey@ OrgId references Org(Id) on delete set ‸', ['null', 'default']],
    ['Task.Id.identity@ ‸', ['always', 'by default', 'false']],
    ['Task.Id.identity@ always (start with 5 increment by 2 minvalue 1 ‸', ['maxvalue', 'cache', 'cycle']],
    ['Task.OrgId.deferrable@ ‸', ['deferred', 'immediate', 'false']],
    ['Stamps.At.onUpdate@ ‸', ['now']],
    ['Task.external@ ‸', ['true', 'false']],
    ['Org.schema@ auth\nTask.schema@ ‸', ['auth']],
    ['Stamps.‸', ['At']],
    ['State.‸', ['description', 'was', 'schema', 'sqlName']],
    ['Log> ‸', ['{', '~', '...', '-']],
    ['Org+ a|acme\nLog> -, N%\nLog.foreignKey@ N references Org\nLog+ ‸', ['[acme]']],
    ['|‸', []],
    ['| SELECT task.‸', []],
    ['| SELECT x::‸', []],
    ['| SELECT {‸', []],
  ])('at %j', (line, labels) => {
    expect(labelsAt(line)).toEqual(labels);
  });

  test('annotations suit their subject and the version', () => {
    expect(labelsAt('‸')).toEqual(expect.arrayContaining(['include', 'extension', 'Stamps']));
    expect(labelsAt('Task.‸')).toEqual(expect.arrayContaining(['foreignKey', 'external']));
    expect(labelsAt('Task.OrgId.‸')).toContain('foreignKeyName');
    expect(labelsAt('Org.Slug.‸')).toContain('collate');
    expect(labelsAt('Org.Slug.‸')).not.toContain('foreignKeyName');
    expect(labelsAt('Stamps.At.‸')).toContain('onUpdate');
    expect(service.completion(...openAt('A> Id%\nA.external@ ‸'), { snippets: false }).items).toEqual([]);
  });

  test('provided types come first, and an extension is not offered twice', () => {
    expect(labelsAt('A> Id%, Mail:‸').slice(0, 2)).toEqual(['citext', 'email']);
    expect(labelsAt('extension@ hstore, ‸')).toContain('pg_trgm');
    expect(labelsAt('extension@ hstore, ‸')).not.toContain('hstore');
  });

  test.each([
    ["Task.check@ State = 'o‸' or true", "'open'", "Task.check@ State = 'open' or true"],
    ["Task.check@ State = '‸", "'done'", "Task.check@ State = 'done'"],
    ['Task.check@ abs(Or‸g) > 0', 'OrgId', 'Task.check@ abs(OrgId) > 0'],
    ['Task.check@ 0 < "Un‸', '"Unit Price"', 'Task.check@ 0 < "Unit Price"'],
  ])('accepting at %j', (line, label, result) => {
    const { textEdit } = itemsAt(line).find((item) => item.label === label)!;
    expect(edited(HEAD + line.replace('‸', ''), [textEdit as TextEdit])).toBe(HEAD + result);
  });

  test('a parenthesis or a quote opens the list only in an annotation', () => {
    expect(labelsAt('Task.check@ (‸', '(')).toEqual(FIELDS);
    expect(labelsAt("Task+ , '‸", "'")).toEqual([]);
  });
});

describe('hover', () => {
  const hoverAt = (marked) => (service.hover(...openAt(marked), 'plaintext')?.contents as MarkupContent)?.value;

  test.each([
    ['Org.uni‸que@ Slug where Id > 0', 'CREATE UNIQUE INDEX "org_slug_'],
    ['Org.check@ sane: Id ‸> 0', 'CONSTRAINT "sane" CHECK ("id" > 0)'],
    ['Log> -, N%\nLog.prim‸aryKey@ N', '"n" BIGINT PRIMARY KEY'],
    ['Log> -, ‸N%\nLog.primaryKey@ N', 'the primary key'],
    ['Org.check@ length(Sl‸ug) > 0', '"slug" TEXT NULL'],
    ['| CREATE VIEW v AS SELECT sl‸ug FROM org;', 'field Org.Slug'],
    ['A> Id%, ...Stamps\nStamps.A‸t.onUpdate@ now', 'CREATE TRIGGER'],
    ['A> Id%, T‸wice%\nA.Twice.computed@ Id * 2', 'GENERATED ALWAYS AS ("id" * 2) STORED'],
    ['Org.sql‸Name@ orgs', 'whatever naming@ says'],
    ['Org.Ind‸ex@ mine', 'no effect of its own'],
  ])('at %j', (line, text) => {
    expect(hoverAt(HEAD + line)).toContain(text);
  });

  test('an external table has no SQL, and version 1 names the line that it lacks', () => {
    expect(hoverAt(`${HEAD}O‸rg.external@ true`)).toMatch(/^external table Org(?![^]*Postgres)/);
    expect(hoverAt('A> Id%\nA.ext‸ernal@ true')).toContain('ctsVersion@ 2');
  });
});

test.each([
  ['Task.check@ org‸_id > 0', '{Org'],
  ["Task.check@ State = 'do‸ne'", 'done'],
  ['Task.foreignKey@ OrgId references Org(I‸d)', 'Id'],
  ['Stam‸ps.At.required@ true', 'Stamps'],
  ['A> Id%, Mail:em‸ail', 'CREATE DOMAIN email AS text'],
  ['| CREATE VIEW v AS SELECT 1 FROM public.ta‸sk;', 'Task'],
])('the definition at %j', (line, text) => {
  const [document, position] = openAt(HEAD + line);
  expect(textIn(document, service.definition(document, position)!.range)).toBe(text);
});

test('the outline and the folds have constraints and SQL statements', () => {
  const document = open(
    lines(
      'ctsVersion@ 2',
      'Log> -, N%',
      'Log.primaryKey@ N',
      'Log.description@ x',
      '| CREATE VIEW v AS',
      '|   SELECT 1;',
      "| COMMENT ON VIEW v IS 'x';",
      '',
      '| CREATE SEQUENCE a;',
      '| CREATE SEQUENCE b;',
    ),
  );
  const symbols = service.outline(document);
  expect(symbols.map(({ name, detail }) => [name, detail].join(' ').trim())).toEqual([
    'Log table',
    'Log.primaryKey@ N',
    'v view',
    "COMMENT ON VIEW v IS 'x' SQL",
    'a sequence',
    'b sequence',
  ]);
  expect(service.foldingRanges(document).map(({ startLine, endLine }) => `${startLine}-${endLine}`)).toEqual([
    '2-3',
    '4-5',
    '8-9',
  ]);
});

test("a name in the expression of a group's field is one token, however many tables use it", () => {
  const document = open(lines('ctsVersion@ 2', 'G= A%, B%', 'T> Id%, ...G', 'U> Id%, ...G', 'G.B.computed@ A + 1'));
  const line = { start: { line: 4, character: 0 }, end: { line: 4, character: 1 } };
  expect(service.semanticTokens(document, line).data).toEqual([4, 0, 1, 2, 0, 0, 2, 1, 3, 0, 0, 12, 1, 3, 0]);
});

test('records of a keyless table start at its first field, skip computed ones, and have no surplus', () => {
  const source = lines('ctsVersion@ 2', 'Log> -, N%, Twice%, Line', 'Log.Twice.computed@ N * 2');
  const [document, position] = openAt(`${source}Log+ 1, ‸a, b`);
  expect(service.inlayHints(document, wholeOf(document)).map(({ label }) => label)).toEqual(['N:', 'Line:']);
  expect(service.signatureHelp(document, position)).toMatchObject({
    signatures: [{ label: 'Log+ N, Line' }],
    activeParameter: 1,
  });
  expect(service.signatureHelp(...openAt(`${source}Log+ 1, a, ‸b`))).not.toHaveProperty('activeParameter');
});

test('formatting leaves expressions and SQL as they are', () => {
  const source = lines('ctsVersion@ 2', 'Log>-,N%', 'Log.check@   N  in (1,2)', '|   CREATE  VIEW v AS SELECT 1,2;');
  expect(edited(source, service.formatting(open(source)))).toBe(
    lines('ctsVersion@ 2', 'Log> -, N%', 'Log.check@ N  in (1,2)', '|   CREATE  VIEW v AS SELECT 1,2;'),
  );
});
