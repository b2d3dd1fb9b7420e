import { JSDOM } from 'jsdom';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { EXAMPLES } from '../support/cli';
import { findingsOf, lines, outputOf } from '../support/compile';
import { HOSTILE_SCHEMAS } from '../support/hostile';

const { window } = new JSDOM();
const SHOP = lines(
  'Customer> Id%, Email^',
  'Order> Id%, {Customer!, Gift~Customer, Total:decimal(8,2), Tags[]',
  'Receipt> {Order',
);
const KEYS = lines(
  'ctsVersion@ 2',
  'User> Id%',
  'User.schema@ auth',
  'User.external@ true',
  'Project> Id%, OrgId%!, Owner~User',
  'Task> Id%, OrgId%!, ProjectId%!',
  'Task.foreignKey@ OrgId, ProjectId references Project(OrgId, Id) on delete cascade',
  'Budget> -, Note, OrgId%, ProjectId%',
  'Budget.primaryKey@ OrgId, ProjectId',
  'Budget.foreignKey@ OrgId, ProjectId references Project(OrgId, Id)',
  'Log> -, Line, TaskId%',
  'Log.foreignKey@ TaskId references Task(Id)',
);

test.each(['mermaid', 'svg', 'html'] as const)(
  '%s warns of tables and foreign keys that it cannot draw',
  async (to) => {
    const source = lines(
      'ctsVersion@ 2',
      'a> id%, other%',
      'seen> id%',
      'seen.external@ true',
      'log> -, day:date',
      'log.partitionBy@ range (day)',
      '| CREATE TABLE unseen (id int);',
      '| ALTER TABLE a ADD FOREIGN KEY (other) REFERENCES a;',
      '| CREATE TABLE public.seen (id int8 PRIMARY KEY);',
      '| CREATE TABLE rest PARTITION OF log DEFAULT;',
      '| CREATE VIEW one AS SELECT 1 AS id;',
    );
    expect(await findingsOf(source, { to })).toEqual(['7 unsupported (warning)', '8 unsupported (warning)']);
  },
);

describe('mermaid', () => {
  beforeAll(() => void vi.stubGlobal('window', window));
  afterAll(() => void vi.unstubAllGlobals());

  async function parsed(source: string) {
    const { default: mermaid } = await import('mermaid');
    const diagram = await outputOf(source, { to: 'mermaid' });
    await mermaid.parse(diagram);
    const { db } = await mermaid.mermaidAPI.getDiagramFromText(diagram);
    const model = db as {
      getEntities(): Map<string, { alias: string; attributes: Record<string, unknown>[] }>;
      getRelationships(): { roleA: string; relSpec: Record<string, string> }[];
    };
    return { entities: model.getEntities(), relationships: model.getRelationships() };
  }

  /** Mermaid holds a character code in this form until it renders. */
  const decoded = (text: string) => text.replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(Number(code)));

  test('shows keys and types, and tells parents from lookups', async () => {
    const { entities, relationships } = await parsed(SHOP);
    expect(entities.get('Order')!.attributes.map(({ type, name, keys }) => `${type} ${name} ${keys}`.trim())).toEqual([
      'integer Id PK',
      'integer CustomerId FK',
      'integer Gift FK',
      'decimal(8,2) Total',
      'text[] Tags',
    ]);
    expect(relationships.map(({ roleA, relSpec }) => [roleA, relSpec.relType, relSpec.cardB, relSpec.cardA])).toEqual([
      ['CustomerId', 'IDENTIFYING', 'ONLY_ONE', 'ZERO_OR_MORE'],
      ['Gift', 'NON_IDENTIFYING', 'ZERO_OR_ONE', 'ZERO_OR_MORE'],
      ['OrderId', 'IDENTIFYING', 'ONLY_ONE', 'ZERO_OR_ONE'],
    ]);
  });

  test('shows namespaces, external tables, keys in any place and foreign keys', async () => {
    const { entities, relationships } = await parsed(KEYS);
    const keysOf = (table: string) => entities.get(table)!.attributes.map(({ keys }) => String(keys));
    expect(entities.get('User')!.alias).toBe('auth.User (external)');
    expect(keysOf('Budget')).toEqual(['', 'PK,FK', 'PK,FK']);
    expect(keysOf('Log')).toEqual(['', 'FK']);
    expect(relationships.map(({ roleA, relSpec }) => [roleA, relSpec.relType, relSpec.cardB, relSpec.cardA])).toEqual([
      ['Owner', 'NON_IDENTIFYING', 'ZERO_OR_ONE', 'ZERO_OR_MORE'],
      ['OrgId, ProjectId', 'IDENTIFYING', 'ONLY_ONE', 'ZERO_OR_MORE'],
      ['OrgId, ProjectId', 'NON_IDENTIFYING', 'ONLY_ONE', 'ZERO_OR_ONE'],
      ['TaskId', 'NON_IDENTIFYING', 'ZERO_OR_ONE', 'ZERO_OR_MORE'],
    ]);
  });

  test.each(EXAMPLES)('its parser accepts %s', async (path) => {
    expect((await parsed(readFileSync(path, 'utf8'))).entities.size).toBeGreaterThan(1);
  });

  test('a warning comes exactly where Mermaid stops drawing, at the table that goes past', async () => {
    const { default: mermaid } = await import('mermaid');
    const sourceOf = (length: number) => lines('A> Id%', 'B> Id%, {A', `B.Id.description@ ${'x'.repeat(length)}`);
    const room =
      mermaid.mermaidAPI.defaultConfig.maxTextSize! - (await outputOf(sourceOf(1), { to: 'mermaid' })).length;
    expect(await findingsOf(sourceOf(1 + room), { to: 'mermaid' })).toEqual([]);
    expect(await findingsOf(sourceOf(2 + room), { to: 'mermaid' })).toEqual(['2 limit (warning)']);
  });

  test('its limit on edges does not hold for references', async () => {
    const source = `T> Id%, ${Array.from({ length: 600 }, (_, index) => `R${index}~T`).join(', ')}`;
    expect(await findingsOf(source, { to: 'mermaid' })).toEqual([]);
    expect((await parsed(source)).relationships).toHaveLength(600);
  });

  test('hostile text stays text', async () => {
    for (const { text, source } of HOSTILE_SCHEMAS) {
      const { entities, relationships } = await parsed(source);
      expect([...entities].map(([name, { attributes }]) => [decoded(name), attributes.length])).toEqual([
        [`T${text}t`, 3],
      ]);
      expect(relationships).toHaveLength(1);
    }
  });
});

describe('svg', () => {
  async function drawn(source: string) {
    const picture = new window.DOMParser().parseFromString(await outputOf(source, { to: 'svg' }), 'image/svg+xml');
    return (selector: string) => [...picture.querySelectorAll(selector)];
  }

  test('shows keys and types, and tells parents from lookups', async () => {
    const all = await drawn(SHOP);
    expect(all('text').map((text) => text.textContent)).toEqual(
      expect.arrayContaining(['Order', 'PK FK', 'UK', 'decimal(8,2)', 'integer!']),
    );
    expect(all('.parent')).toHaveLength(2);
    expect(all('.parent [stroke-dasharray]')).toEqual([]);
    expect(all('.lookup [stroke-dasharray]')).toHaveLength(1);
  });

  test('shows namespaces, external tables, keys in any place and foreign keys', async () => {
    const all = await drawn(KEYS);
    const texts = (selector: string) => all(selector).map((text) => text.textContent);
    expect(texts('text')).toEqual(expect.arrayContaining(['auth.User (external)', '(OrgId, ProjectId)', '→ Project']));
    expect(texts('g g [font-weight]')).toEqual(['Id', 'Id', 'Id', 'OrgId', 'ProjectId']);
    expect(all('rect[stroke-dasharray]')).toHaveLength(1);
    expect(texts('.parent title')).toEqual(['Task.(OrgId, ProjectId) → Project.(OrgId, Id)']);
    expect(texts('.lookup title')).toEqual([
      'Project.Owner → User.Id',
      'Budget.(OrgId, ProjectId) → Project.(OrgId, Id)',
      'Log.TaskId → Task.Id',
    ]);
  });

  test('30 tables do not overlap, and no line crosses one', async () => {
    const all = await drawn(
      lines(
        ...Array.from(
          { length: 30 },
          (_, index) => `T${index}> Id%, {T${index >> 1}, Other~T${(index * 7 + 3) % 30}, Name`,
        ),
      ),
    );
    const numbers = (text: string) => text.match(/[\d.]+/g)!.map(Number);
    const cards = all('g[transform]').map((card) => {
      const [x, y] = numbers(card.getAttribute('transform')!);
      const [width, height] = ['width', 'height'].map((name) => Number(card.querySelector('rect')!.getAttribute(name)));
      return [x, y, x + width, y + height];
    });
    const segments = all('.parent path:first-of-type, .lookup path:first-of-type').flatMap((path) => {
      const points = path.getAttribute('d')!.split('L').map(numbers);
      return points
        .slice(1)
        .map(([x, y], index) => [
          Math.min(x, points[index][0]),
          Math.min(y, points[index][1]),
          Math.max(x, points[index][0]),
          Math.max(y, points[index][1]),
        ]);
    });
    const overlap = (a: number[], b: number[]) =>
      a !== b && a[0] + 1 < b[2] && b[0] + 1 < a[2] && a[1] + 1 < b[3] && b[1] + 1 < a[3];
    expect(cards).toHaveLength(30);
    expect(segments.length).toBeGreaterThanOrEqual(60);
    expect(cards.filter((card) => [...cards, ...segments].some((other) => overlap(card, other)))).toEqual([]);
  });

  test('hostile text stays text', async () => {
    for (const { text, source } of HOSTILE_SCHEMAS) {
      const all = await drawn(source);
      expect(new Set(all('*').map(({ tagName }) => tagName))).toEqual(
        new Set(['svg', 'g', 'title', 'path', 'rect', 'text']),
      );
      if (!/\p{Cc}/u.test(text)) expect(all('text').map(({ textContent }) => textContent)).toContain(`T${text}t`);
    }
  });

  test('an empty schema is an empty picture, and a vast one is refused', async () => {
    expect((await drawn(''))('rect')).toEqual([]);
    expect(
      await findingsOf(lines(...Array.from({ length: 600 }, (_, index) => `T${index}> Id%`)), { to: 'svg' }),
    ).toEqual(['401 limit']);
  });
});
