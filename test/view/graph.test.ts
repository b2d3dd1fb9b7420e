import { expect, test } from 'vitest';
import { analyzeSource } from '../../src/schema/source';
import { find } from '../../src/view/find';
import { around, graphOf, type End } from '../../src/view/graph';
import { placeOfSpot, sourceMapOf, spotAt } from '../../src/view/source-map';
import { lines, schemaOf } from '../support/compile';
import { TENANTS } from '../support/tenants';

const graph = graphOf(await schemaOf(TENANTS));
const cardNamed = (wanted: string) => graph.cards.find(({ name }) => name === wanted)!;

test('a link joins all the rows that take part in it', () => {
  const describe = ({ card, rows }: End) => [card, ...rows.map((row) => cardNamed(card).rows[row].name)].join(' ');
  const links = graph.links.filter(({ from }) => from.card === 'Task');
  expect(links.map(({ kind, from, to }) => `${kind}: ${describe(from)} > ${describe(to)}`)).toEqual([
    'parent: Task OrgId > Org Id',
    'lookup: Task Assignee > User Id',
    'lookup: Task Parent > Task Id',
    'parent: Task OrgId ProjectId (OrgId, ProjectId) > Project OrgId Id',
    'enum: Task Priority > Priority',
  ]);
});

test('a focus has the links of its table alone', () => {
  const { cards, links } = around(graph, 'Project');
  expect(cards.map(({ name }) => name)).toEqual(['Org', 'Project', 'Task']);
  expect(links).toHaveLength(2);
});

test('a long enum counts the values that it leaves out', async () => {
  const { cards } = graphOf(await schemaOf(`E? ${Array.from({ length: 30 }, (_, index) => `v${index}`)}`));
  expect(cards[0].rows.map(({ name }) => name).slice(-2)).toEqual(['v10', 'and 19 more']);
});

test.each([
  ['project', ['Project', 'Task.ProjectId']],
  ['ARCHIVED_at', ['Project.ArchivedAt']],
  ['task.org', ['Task.OrgId']],
  ['auth.', ['User']],
  ['hígh', ['Priority.high']],
  ['.*', []],
  [' ', []],
])('a search for "%s"', (query, found) => {
  expect(find(graph.cards, query).map((spot) => Object.values(spot).join('.'))).toEqual(found);
});

test('the source map leads both ways, across files and through an error', async () => {
  const main = lines(
    'ctsVersion@ 2',
    'Stamps= At#, By',
    'A> Id%,',
    '  Name, ...Stamps',
    'include@ b.cts',
    'A+ x, 2024-01-01, y',
  );
  const loader = () => lines('B> Id%, {A, {Nobody', 'E? one, two', 'A.description@ far away');
  const map = sourceMapOf((await analyzeSource(main, undefined, { path: 'a.cts', loader })).scope);
  expect(placeOfSpot(map, { name: 'B', member: 'AId' })).toMatchObject({ file: 'b.cts', line: 1, column: 9 });
  expect(placeOfSpot(map, { name: 'E', member: 'two' })).toMatchObject({ file: 'b.cts', line: 2, column: 9 });
  expect(placeOfSpot(map, { name: 'A', member: 'By' })).toMatchObject({ file: 'a.cts', line: 4, column: 9 });
  expect(placeOfSpot(map, { name: 'A', member: 'Gone' })).toMatchObject({ file: 'a.cts', line: 3, column: 1 });
  const at = (file: string, line: number, column = 1) => spotAt(map, { file, line, column });
  expect([1, 2, 3, 4, 5, 6].map((line) => at('a.cts', line)?.name)).toEqual([
    undefined,
    undefined,
    'A',
    'A',
    undefined,
    'A',
  ]);
  expect([1, 2, 3].map((line) => at('b.cts', line)?.name)).toEqual(['B', 'E', 'A']);
  expect([4, 12].map((column) => at('a.cts', 4, column)?.member)).toEqual(['Name', undefined]);
});
