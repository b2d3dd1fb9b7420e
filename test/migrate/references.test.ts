import { describe, expect, test } from 'vitest';
import { diff } from '../../src';
import { lines, outputOf } from '../support/compile';
import { diffFindings, inProcessPostgres, migrationOf } from '../support/migration';
import { LOSSY, migrated } from './migrated';

// The numbers run against the order of the rows, so a reference that kept its value would find the other parent.
const SHELVES = lines('Shelf+ Maps|=2', 'Shelf+ Poems|=1');
const OLD = lines('Shelf> No%, Topic', 'Book> Id%, Place~Shelf!^', 'Book+ 1', 'Book+ 2') + SHELVES;
const topics = (key: string) => `SELECT "Topic" FROM "Book" b JOIN "Shelf" s ON s."${key}" = "Place" ORDER BY b."Id"`;

describe('a row keeps its parent', () => {
  test.each([
    ['a new key takes over', 'Shelf> Id%, No%!^, Topic', 'Id'],
    ['the new key is a UUID', 'Shelf> Id:uuid, No%, Topic', 'Id'],
    ['the old key is dropped', 'Shelf> Id%, Topic', 'Id'],
    ['the old key gets another type', 'Shelf> Id%, No?, Topic', 'Id'],
    ['another field becomes the key', 'Shelf> Topic, No%', 'Topic'],
    ['the new key takes the name of the old one', 'Shelf> No%, Was%, Topic\nShelf.Was.was@ No', 'No'],
  ])('when %s', async (_, shelf, key) => {
    expect(await migrated(OLD, lines(shelf, 'Book> Id%, Place~Shelf!^'), topics(key), LOSSY)).toEqual([
      'Poems',
      'Maps',
    ]);
  });

  test('with no need for --allow-data-loss, and no warning', async () => {
    const next = lines('Shelf> Id%, No%!^, Topic', 'Book> Id%, Place~Shelf!^');
    expect(await diffFindings(OLD.replace(/^\w+\+.*\n/gm, ''), next)).toEqual([]);
  });

  test('under the was@ that is offered for a derived name', async () => {
    const old = lines('Shelf> No%, Topic', 'Book> Id%, {Shelf', 'Book+ 1', 'Book+') + SHELVES;
    const next = lines('Shelf> Id%, No%!^, Topic', 'Book> Id%, {Shelf');
    const hint = (await diff(old, next)).diagnostics[0].hint!.split('as in: ')[1];
    const query = 'SELECT "Topic" FROM "Book" b LEFT JOIN "Shelf" s ON s."Id" = "ShelfId" ORDER BY b."Id"';
    expect(await migrated(old, next + hint, query)).toEqual(['Poems', null]);
  });

  test('along a chain of keys', async () => {
    const rest = lines('Note> Id%, On~Label', 'Label> Of{Shelf');
    const old = lines('Shelf> No%, Topic', 'Label+ 1', 'Label+ 2', 'Note+ 1') + rest + SHELVES;
    const query = 'SELECT "Topic" FROM "Note" JOIN "Shelf" s ON s."Id" = "On"';
    expect(await migrated(old, lines('Shelf> Id%, No%, Topic') + rest, query)).toEqual(['Poems']);
  });

  test('along a chain within one table', async () => {
    const label = 'Label> Of{Shelf, Next~Label';
    const old = lines('Shelf> No%, Topic', label, 'Label+ 1, 2', 'Label+ 2') + SHELVES;
    const query = 'SELECT "Topic" FROM "Label" JOIN "Shelf" s ON s."Id" = "Next"';
    expect(await migrated(old, lines('Shelf> Id%, No%, Topic', label), query)).toEqual(['Maps']);
  });

  test('in its own table', async () => {
    const old = lines('Shelf> No%, Topic, Above~Shelf', 'Shelf+ Maps, 1|=2', 'Shelf+ Poems, 1|=1');
    const query = 'SELECT b."Topic" FROM "Shelf" a JOIN "Shelf" b ON b."Id" = a."Above"';
    expect(await migrated(old, 'Shelf> Id%, Topic, Above~Shelf', query, LOSSY)).toEqual(['Poems', 'Poems']);
  });

  test('when the target is computed in another way', async () => {
    const schema = (code: string) =>
      lines(
        'ctsVersion@ 2',
        'Shelf> No%, Topic, Code%^',
        `Shelf.Code.computed@ ${code}`,
        'Book> Id%, Place~Shelf.Code',
      );
    const postgres = await inProcessPostgres();
    await postgres.load(`${await outputOf(schema('No') + SHELVES)} INSERT INTO "Book" ("Place") VALUES (1)`);
    await postgres.run(await migrationOf(schema('No'), schema('3 - No')));
    expect(await postgres.read(topics('Code'))).toEqual(['Poems']);
  });

  test('through a compound foreign key, and no trigger fires', async () => {
    const schema = (target: string) =>
      lines(
        'ctsVersion@ 2',
        'Shelf> Room% + No%, Code%!, Topic',
        'Book> Id%, Room%, Place%, Edited#',
        'Book.Edited.onUpdate@ now',
        `Book.foreignKey@ Room, Place references Shelf(Room, ${target})`,
        'Shelf+ 1, 1, 2, Poems',
        'Shelf+ 1, 2, 1, Maps',
        'Shelf+ 2, 1, 3, Plays',
      );
    const query =
      'SELECT concat("Topic", "Edited") FROM "Book" b JOIN "Shelf" s ON (s."Room", "Code") = (b."Room", "Place") ORDER BY "Id"';
    expect(await migrated(schema('No') + lines('Book+ 1, 1', 'Book+ 2, 1'), schema('Code'), query)).toEqual([
      'Poems',
      'Plays',
    ]);
  });
});

test('a parent with no value in the new target stops the migration', async () => {
  const old = lines('Shelf> No%, Code^', 'Book> Id%, Place~Shelf', 'Shelf+', 'Book+ 1');
  const next = old.replace('~Shelf', '~Shelf.Code').replace('Book+ 1', 'Book+');
  expect(await diffFindings(old, next)).toContain('new:2 may-fail (warning)');
  await expect(migrated(old, next, '')).rejects.toThrow('Book.Place cannot follow its parent');
});
