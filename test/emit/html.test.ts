import { JSDOM } from 'jsdom';
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { lines, outputOf } from '../support/compile';
import { HOSTILE_SCHEMAS } from '../support/hostile';
import { TENANTS } from '../support/tenants';

const parser = new new JSDOM().window.DOMParser();

async function pageOf(source: string) {
  const page = parser.parseFromString(await outputOf(source, { to: 'html' }), 'text/html');
  const all = (selector: string) => [...page.querySelectorAll(selector)];
  const texts = (selector: string) => all(selector).map(({ textContent }) => textContent.trim());
  const row = (id: string) => texts(`[id="${id}"] > *`).join(' | ');
  return { all, texts, row };
}

test('the dictionary has fields, constraints, descriptions and what refers to each table', async () => {
  const { texts, row } = await pageOf(`${TENANTS}| CREATE VIEW one AS SELECT 1 < 2 AS yes;`);
  expect(texts('h2')).toEqual(['User external auth.User', 'Org', 'Project', 'Task', 'Audit', 'Priority enum', 'SQL']);
  expect(texts('#Org > p')).toEqual(['A company that pays for the service.']);
  expect(row('Org/Slug')).toBe('Slug | text | required, unique');
  expect(row('Task/Title')).toBe('Title | text | One line that says what to do.\nrequired');
  expect(row('Task/Priority')).toBe('Priority | Priority | required, default normal');
  expect(row('Task/OrgId')).toBe('OrgId | integer | required, refers to Org.Id, on delete cascade, on update cascade');
  expect(texts('#Project li')).toEqual(
    expect.arrayContaining([
      'unique index OrgId, Name, where "ArchivedAt" is null',
      'Task (OrgId, ProjectId) on delete cascade',
    ]),
  );
  expect(texts('#Task li')).toContain('foreign key OrgId, ProjectId refers to Project (OrgId, Id), on delete cascade');
  expect(texts('#Audit li')).toContain('no primary key');
  expect(texts('#Priority li')).toEqual(['Task.Priority']);
  expect(texts('pre')).toEqual(['CREATE VIEW one AS SELECT 1 < 2 AS yes;']);
});

test('version 1 has its keys, checks, bounds and SQL names', async () => {
  const { texts, row } = await pageOf(
    lines(
      'naming@ snake_case',
      'Seat> Row + SeatNumber%, Price$, Tags[]',
      'Seat.Price.min@ 0',
      'Seat.check@ price < 99',
      'Seat.index@ Price, Row',
    ),
  );
  expect(row('Seat/SeatNumber')).toBe('SeatNumber seat_number | integer | part of the primary key');
  expect(row('Seat/Price')).toBe('Price price | currency | at least 0');
  expect(texts('#Seat li')).toEqual(['primary key Row, SeatNumber', 'index Price, Row', 'check price < 99']);
});

test('records and private annotations stay out of the page', async () => {
  const source = lines('Key> Id%, Text', 'Key.Owner@ hush-1', 'Key.Text.Owner@ hush-2', 'Key+ hush-3');
  expect(await outputOf(source, { to: 'html' })).not.toContain('hush');
});

test("its policy allows the page's own script and style, and nothing to load", async () => {
  const { all } = await pageOf('');
  const policy = all('meta[http-equiv]')[0].getAttribute('content');
  const hashOf = (selector: string) => createHash('sha256').update(all(selector)[0].textContent).digest('base64');
  expect(policy).toContain("default-src 'none'");
  expect(policy).toContain(`script-src 'sha256-${hashOf('script:not([type])')}';`);
  expect(policy).toContain(`style-src 'sha256-${hashOf('style')}'`);
  expect(all('[src]')).toEqual([]);
});

test('hostile text stays text, and every link leads to one entry', async () => {
  const tags = new Set((await pageOf(TENANTS)).all('*').map(({ tagName }) => tagName));
  const { all } = await pageOf(lines(...HOSTILE_SCHEMAS.map(({ source }) => source)));
  const names = HOSTILE_SCHEMAS.map(({ text }) => `T${text}t`);
  expect(all('*').filter(({ tagName }) => !tags.has(tagName))).toEqual([]);
  expect(all('script')).toHaveLength(2);
  expect(JSON.parse(all('script')[0].textContent).tables.map(({ name }) => name)).toEqual(names);
  expect(all('h2 a').map(({ textContent }) => textContent)).toEqual(
    expect.arrayContaining(names.filter((name) => !/\p{Cc}/u.test(name))),
  );
  const ids = all('[id]').map(({ id }) => `#${id}`);
  const hashes = all('a').map((link) => new URL(link.getAttribute('href')!, 'file:///').hash);
  expect(hashes.filter((hash) => ids.filter((id) => id === hash).length !== 1)).toEqual([]);
});
