import { PGlite } from '@electric-sql/pglite';
import { btree_gist } from '@electric-sql/pglite/contrib/btree_gist';
import { expect, test } from 'vitest';
import { outputOf } from '../../support/compile';
import { languageExamples } from '../../support/docs';

test("the manual's examples run", async () => {
  const database = new PGlite({ extensions: { btree_gist } });
  // One example calls a function that the database has already, and lists it in ignore@.
  await database.exec('CREATE FUNCTION is_valid_iban(text) RETURNS boolean RETURN true');
  for (const { source, loader } of languageExamples()) {
    const valid = source.replace(/^.*\/\/ error: .*$/gm, '');
    await expect(
      database.exec(`BEGIN; ${await outputOf(valid, { path: 'schema.cts', loader })} ROLLBACK;`),
      source,
    ).resolves.toBeDefined();
  }
  await database.close();
}, 60_000);
