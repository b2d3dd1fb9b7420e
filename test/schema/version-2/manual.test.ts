import { PGlite } from '@electric-sql/pglite';
import { btree_gist } from '@electric-sql/pglite/contrib/btree_gist';
import { expect, test } from 'vitest';
import { outputOf } from '../../support/compile';
import { blocks } from '../../support/docs';

test("the manual's examples run", async () => {
  const database = new PGlite({ extensions: { btree_gist } });
  for (const source of ['language', 'constraints', 'sql-lines'].flatMap((page) => blocks(`docs/${page}.md`, 'cts')))
    await expect(database.exec(`BEGIN; ${await outputOf(source)} ROLLBACK;`), source).resolves.toBeDefined();
  await database.close();
}, 60_000);
