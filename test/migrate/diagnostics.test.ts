import { describe, expect, test } from 'vitest';
import { diff } from '../../src';
import { lines } from '../support/compile';
import { diffFindings, migrationOf } from '../support/migration';
import { LOSSY, migrated } from './migrated';

describe('data loss', () => {
  const old = lines('S? a, b', 'T> Id%, Gone, N%', 'U> Id%');
  const next = lines('T> Id%, N:int16', 'S? a');

  test('is refused with every loss at its place', async () => {
    const { output, diagnostics } = await diff(old, next);
    expect(output).toBeUndefined();
    expect(diagnostics).toMatchObject(
      [
        ['old', 1, 7],
        ['old', 2, 9],
        ['old', 3, 1],
        ['new', 1, 9],
      ].map(([source, line, column]) => ({ severity: 'error', code: 'data-loss', source, line, column })),
    );
  });

  test('is still listed when it is allowed', async () => {
    const { output, diagnostics } = await diff(old, next, LOSSY);
    expect(output).toContain('DROP TABLE "U";');
    expect(diagnostics.map(({ severity }) => severity)).toEqual(Array(4).fill('warning'));
  });

  test('drops tables that refer to each other', async () => {
    const cycle = lines('A> Id%, ~B', 'B> Id%, ~A', 'C> Id%, AId~A');
    expect(await migrated(cycle, 'C> Id%, AId%', 'TABLE "C"', LOSSY)).toEqual([]);
  });

  test.each([
    ['A> Id%, X', 'Other> Id:uuid\nB> Id%, X', 'B.was@ A'],
    ['A> Id%, X$, Y', 'A> Id%, Y, N%, "Unit Price"$', 'A."Unit Price".was@ X'],
    ['A> Id%\nT> Id%, {A', 'B> Id%\nT> Id%, {B', 'B.was@ A'],
    ['S? a, b, c', 'S? a, x, c, y', 'S.was@ {"x": "b"}'],
    ['S? a\nT> Id%, ~S', 'R? a\nT> Id%, ~R', 'R.was@ S'],
  ])('suggests a was@ that makes %j to %j safe', async (before, after, line) => {
    const { diagnostics } = await diff(before, after);
    expect(new Set(diagnostics.map(({ hint }) => hint?.split('as in: ')[1]))).toEqual(new Set([line]));
    expect(await diffFindings(before, lines(after, line))).toEqual([]);
  });

  test('suggests no was@ for a field of another shape', async () => {
    const { diagnostics } = await diff('T> Id%, A', 'T> Id%, B#');
    expect(diagnostics[0].hint).toContain('--allow-data-loss');
  });
});

describe('a change that rows can stop', () => {
  const findings = (old: string, next: string) => diffFindings(`P> Id%\nT> ${old}`, `P> Id%\nT> ${next}`);

  test.each([
    ['Id%', 'Id%, A!'],
    ['Id%, A', 'Id%, A!'],
    ['Id%, A', 'Id%, A^'],
    ['Id%', 'Id%, A^=x'],
    ['Id%, A^', 'Id%, A!^=x'],
    ['A + B', 'A, B'],
    ['Id%, A, B', 'Id%, A, B\nT.unique@ A, B'],
    ['Id%, A%', 'Id%, A~P'],
    ['Id%', 'Id%, ~P=1'],
    ['Id%, A%\nT.A.min@ 1', 'Id%, A%\nT.A.min@ 2'],
    ['Id%, A', 'Id%, A\nT.A.pattern@ x'],
    ['Id%, A[]', 'Id%, A[]\nT.A.maxLength@ 3'],
  ])('is a warning: %j to %j', async (old, next) => {
    expect(await findings(old, next)).toEqual(['new:2 may-fail (warning)']);
  });

  test.each([
    ['Id%', 'Id%, A!=x, B^, ~P, N%\nT.N.min@ 1'],
    ['Id%, A!^', 'Id%, A'],
    ['A, B!', 'A + B'],
    ['Id%, A!^', 'A, "Id"%'],
    ['Id%, ~P', 'Id%, {P'],
    ['Id%, A:decimal(4,1)\nT.A.max@ 9.5', 'Id%, A$\nT.A.max@ 10.25'],
    ['Id%', 'Id%\nU> Id%, A!^, {T!'],
  ])('is not %j to %j', async (old, next) => expect(await findings(old, next)).toEqual([]));

  test('is not a field that becomes required with a default, which empty rows take', async () => {
    const records = lines('T+ a', 'T+');
    const [old, next] = [`T> Id%, A\n${records}`, `T> Id%, A!=x\n${records}`];
    expect(await diffFindings(old, next)).toEqual([]);
    expect(await migrated(old, next, 'SELECT "A" FROM "T" ORDER BY "Id"')).toEqual(['a', 'x']);
  });
});

describe('a check in raw SQL', () => {
  const old = lines('T> Id%, a:int16, b%', 'T.check@ a > 0', `T.check@ b::text <> 'a' -- a`, 'T+ 1, 2');

  test('is warned of at its own line', async () => {
    expect(await diffFindings(old, `${old}T.check@ b > 1`)).toEqual(['new:5 may-fail (warning)']);
  });

  test('is made anew only if one of its columns changes', async () => {
    const next = old.replace('a:int16', 'a$');
    expect(await migrated(old, next, 'SELECT a FROM "T"')).toEqual(['1.0000']);
    expect((await migrationOf(old, next)).match(/CHECK .*/g)).toEqual(['CHECK (a > 0);']);
  });

  test('is warned of if it names a column that is gone', async () => {
    const next = `${old.replace('a:int16', 'c:int16')}T.c.was@ a`;
    expect(await diffFindings(old, next)).toEqual(['new:2 stale-check (warning)']);
  });
});

describe('records', () => {
  const old = lines('T> Id%, A', 'T+ x', 'T+ y');

  test.each([
    ['changed', lines('T> Id%, A', 'T+ x', 'T+ z'), 3],
    ['added', `${old}T+ z`, 4],
    ['removed', 'T> Id%, A', 1],
    ['in a new table', `${old}U> Id%\nU+`, 5],
    ['with a value for a new field', lines('T> Id%, A, B', 'T+ x', 'T+ y, b'), 3],
  ])('%s get a note and no SQL', async (_, next, line) => {
    expect(await diffFindings(old, next)).toEqual([`new:${line} records-not-migrated (warning)`]);
    expect(await migrationOf(old, next)).not.toMatch(/INSERT|UPDATE|DELETE/);
  });

  test.each([
    ['respelt', lines('T> Id%, A', 'T+ "x"', 'T+ y|why')],
    ['under a new name', lines('U> Id%, A', 'U.was@ T', 'U+ x', 'U+ y')],
    ['around a new field', lines('T> Id%, B=1, A', 'T+ , x', 'T+ , y')],
  ])('that are only %s get none', async (_, next) => expect(await diffFindings(old, next)).toEqual([]));
});

test('errors in either source say which, and stop the comparison', async () => {
  expect(await diffFindings('T> Id%, {Nope', '\nU> Id:nope')).toEqual(['old:1 unknown-table', 'new:2 invalid-type']);
});

test('only the new source has its warnings shown', async () => {
  const source = lines('T> Id%, A', 'T.A.requierd@ true');
  expect(await diffFindings(source, source)).toEqual(['new:2 unknown-annotation (warning)']);
});

test('bytes are decoded, and wrong arguments reject', async () => {
  const bytes = Buffer.from('Größe> Id%', 'latin1');
  expect(await diff(bytes, 'Größe> Id%', { encoding: 'latin1' })).toEqual({ output: '', diagnostics: [] });
  await expect(diff('', undefined as never)).rejects.toThrow(TypeError);
  await expect(diff('', '', { encoding: 'nope' })).rejects.toThrow(RangeError);
});
