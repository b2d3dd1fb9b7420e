import { expect, test } from 'vitest';
import { findingsOf, lines, outputOf } from '../support/compile';

const v2 = (line: string) => lines('ctsVersion@ 2', 'T> Id%, A', line);

test.each(["T.check@ A <> 'a // b'", 'T.index@ A where A <> $$a // b$$', `T.A.defaultSql@ 'x, "y' // note`])(
  '%s is refused, and not read as other SQL',
  async (line) => {
    expect(await findingsOf(v2(line))).toEqual(['3 comment-in-sql']);
  },
);

test.each([
  [`T.check@ "A <> 'a // b'" // why`, "'a // b'"],
  [`T.check@ A <> 'https://a/5"' // it's so`, `'https://a/5"'`],
])('%s keeps its string', async (line, literal) => {
  expect(await outputOf(v2(line))).toContain(`<> ${literal})`);
});

test('version 1 only warns, and only of what is SQL there', async () => {
  const source = lines('T> Id%, A', "T.check@ A <> 'a // b'", "T.description@ it's // it's");
  expect(await findingsOf(source)).toEqual(['2 comment-in-sql (warning)']);
});
