import { test } from 'vitest';
import { inProcessPostgres } from '../support/migration';
import { seeds } from '../support/random';
import { expectVariants, randomFamily, WALKS, WRITINGS } from '../support/variant-migrations';
import { CTS_FAMILIES, FAMILIES } from '../support/variants';

test.for([...FAMILIES.filter(({ needsContrib }) => !needsContrib), ...CTS_FAMILIES, ...seeds(5).map(randomFamily)])(
  '$name goes through each of its variants',
  async (family) => expectVariants(await inProcessPostgres(), family, WRITINGS['as SQL lines'], WALKS.ring),
);
