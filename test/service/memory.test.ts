import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { completion, diagnostics } from '../../src/service';
import { open } from '../support/editor';

const TABLES = 400;

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function memoryInUse() {
  collectGarbage();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

test('memory stays flat over 10,000 edits', () => {
  // V8 keeps a long slice as a pointer into its string, so a long name could pin each version of the text.
  const table = (index) => `ATableWithALongName${index}> Id%, AFieldWithALongName, ~ATableWithALongName0\n`;
  const document = open(Array.from({ length: TABLES }, (_, index) => table(index)).join(''));
  const type = (edits: number, lines: number) => {
    for (let edit = 0; edit < edits; edit++) {
      const at = (character) => ({ line: (edit >> 1) % lines, character });
      document.change({ range: { start: at(0), end: at(edit % 2) }, text: edit % 2 ? '' : 'x' });
      if (edit % 100 === 1) expect(diagnostics(document)).toEqual([]);
      if (edit % 100 === 1) completion(document, at(60), { snippets: true });
    }
  };
  type(1000, 1);
  const before = memoryInUse();
  type(10_000, TABLES);
  expect((memoryInUse() - before) / 2 ** 20).toBeLessThan(5);
});
