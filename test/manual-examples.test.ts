import { expect, test } from 'vitest';
import { diff } from '../src';
import { loadHistories, OpenDocument, rename } from '../src/service';
import { LOSSY, migrated } from './migrate/migrated';
import { lines } from './support/compile';
import { blocks } from './support/docs';
import { editedAll, uriOf, workspaceOn } from './support/editor';
import { Folder } from './support/history';

test('docs/migrations.md: a box keeps its shelf when the shelf gets a new key', async () => {
  const [old, next] = blocks('docs/migrations.md', 'cts').slice(-2);
  const seeded = old + lines('Shelf+ |=40', 'Shelf+ |=70', 'Box+ 70');
  const query = `SELECT "Home" || ' ' || "No" FROM "Box" JOIN "Shelf" ON "Shelf"."Id" = "Home"`;
  expect(await migrated(seeded, next, query)).toEqual(['2 70']);
});

test('docs/conversions.md: two enum values are merged, which counts as a loss', async () => {
  const [old, next] = blocks('docs/conversions.md', 'cts');
  expect((await diff(old, next)).diagnostics.map(({ code }) => code)).toEqual(['data-loss']);
  const seeded = old + lines('Loan+ out', 'Loan+ returned', 'Loan+ lost');
  const query = 'SELECT "State"::text FROM "Loan" ORDER BY "Id"';
  expect(await migrated(seeded, next, query, LOSSY)).toEqual(['out', 'returned', 'returned']);
});

test('docs/rename.md: the rename gives the text that the page shows', async () => {
  const [before, after] = blocks('docs/rename.md', 'cts');
  const history = new Folder();
  await history.add(before);
  const files = { 'schema.cts': before };
  for (const [name, text] of history.files) files[`migrations/${name}`] = text;
  const document = new OpenDocument(workspaceOn(files), uriOf('schema.cts'), before);
  const histories = await loadHistories(document);
  const position = document.file.positionAt(before.indexOf('Team>'));
  const { changes } = await document.whenReady(() => rename(document, position, 'Club', histories)!);
  document.close();
  expect(editedAll(files, changes)['schema.cts']).toBe(after);
});
