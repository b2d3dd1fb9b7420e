import { describe, expect, test } from 'vitest';
import { asWritten, type Fragment } from '../../src/migrate/spelling';
import { lines } from '../support/compile';
import { planOf } from '../support/plan';

const v2 = (...rest: string[]) => lines('ctsVersion@ 2', ...rest);

describe('a step names its hazards', () => {
  test.each([
    ['A', 'A, B=x', ['ACCESS EXCLUSIVE']],
    ['A', 'A, B:uuid\nT.B.defaultSql@ gen_random_uuid()', ['ACCESS EXCLUSIVE', 'rewrite']],
    ['A', 'A, B!', ['ACCESS EXCLUSIVE', 'may-fail exist']],
    ['A', 'A!', ['ACCESS EXCLUSIVE', 'scan', 'may-fail are null']],
    ['A:text(5)', 'A:text(9)', ['ACCESS EXCLUSIVE']],
    ['A:int32', 'A%', ['ACCESS EXCLUSIVE', 'rewrite']],
    ['A%', 'A:int32', ['ACCESS EXCLUSIVE', 'rewrite', 'data-loss do not convert']],
    ['A, B', 'A', ['ACCESS EXCLUSIVE', 'data-loss']],
    ['A', 'A\nT.index@ A', ['SHARE', 'scan']],
    ['A', 'A^', ['ACCESS EXCLUSIVE', 'scan', 'may-fail violate']],
    ['A%', 'A%\nT.check@ A > 0 not valid', ['ACCESS EXCLUSIVE']],
    ['A%\nT.check@ A > 0 not valid', 'A%\nT.check@ A > 0', ['SHARE UPDATE EXCLUSIVE', 'scan', 'may-fail violate']],
  ])('%j to %j', async (old, next, expected) => {
    const { steps } = await planOf(v2(`T> Id%, ${old}`), v2(`T> Id%, ${next}`));
    expect(steps).toMatchObject([{ canRunInTransaction: true }]);
    const said = steps[0].hazards.map((hazard) =>
      hazard.kind === 'lock'
        ? hazard.mode
        : 'rows' in hazard && hazard.rows
          ? `${hazard.kind} ${hazard.rows.that}`
          : hazard.kind,
    );
    expect(said).toEqual(expected);
  });

  test('and a new table has none', async () => {
    const { steps } = await planOf(v2(), v2('T> Id%, A^, ~T'));
    expect(steps.map(({ action, object, hazards }) => [action, object?.name, hazards])).toEqual(
      Array(2).fill(['create', 'T', []]),
    );
  });
});

describe("with the old side's real names", () => {
  const old = v2('T> Id%, A, B', 'T.index@ idx_7: A', 'T.unique@ uq_8: B', 'T.Id.sequenceName@ seq_9');
  const sqlFor = async (next: string) =>
    (await planOf(old, next, { keepsRealNames: true })).steps.map(({ sql }) => sql);

  test('a derived name is no difference', async () => {
    const next = v2('T> Id%, A, B^', 'T.index@ A');
    expect(await sqlFor(next)).toEqual([]);
    expect((await planOf(old, next)).steps.map(({ action }) => action)).toEqual(Array(3).fill('rename'));
  });

  test('statements use the real name, and a stated one is given', async () => {
    expect(await sqlFor(v2('T> Id:int32, A, B', 'T.unique@ one: B'))).toEqual([
      'DROP INDEX "idx_7";',
      'ALTER TABLE "T" RENAME CONSTRAINT "uq_8" TO "one";',
      'ALTER TABLE "T" ALTER COLUMN "Id" TYPE INTEGER;',
      'ALTER SEQUENCE "seq_9" AS INTEGER;',
    ]);
  });
});

test('another spelling decides which SQL is the same', async () => {
  const schema = (limit: string) =>
    v2('T> Id%, A%', `T.check@ A > ${limit}`, `| CREATE VIEW v AS SELECT ${limit} AS n;`);
  const spell = (fragment: Fragment) => asWritten(fragment).replace('0::int', '0');
  expect((await planOf(schema('0'), schema('0::int'))).steps).toHaveLength(4);
  expect((await planOf(schema('0'), schema('0::int'), { spell })).steps).toEqual([]);
});
