import { afterAll, expect, test } from 'vitest';
import * as library from '../../src';
import { Corrections } from './corrections';
import { FROZEN } from './frozen';
import { edited, editsBetween } from './line-edits';
import { NO_OUTPUT, resultsOf } from './results';
import { withoutIntendedChanges } from './rules';

const corrections = new Corrections();

const { CTS_CORRECTION, CTS_REASON } = process.env;
const recordedFile = CTS_CORRECTION && `${CTS_CORRECTION}.json`;
if (recordedFile) {
  const reason = CTS_REASON ?? corrections.reasons.get(recordedFile);
  if (!reason) throw new Error('Say in CTS_REASON what the release got wrong.');
  corrections.reasons.set(recordedFile, reason);
  afterAll(() => corrections.save());
}

test.for(FROZEN.cases.map((each) => [each.name, each] as const))('%s', async ([name, { input, results }]) => {
  const shownInput = 'source' in input ? input.source : `${input.old}\nchanged to\n\n${input.next}`;
  const today = await resultsOf(library, input);
  for (const [kind, released] of Object.entries(results)) {
    const result = `${name} / ${kind}`;
    const text = withoutIntendedChanges(kind, today[kind]);
    if (recordedFile) corrections.record(result, text === released ? [] : editsBetween(released, text), recordedFile);
    const expected = edited(released, corrections.of(result));
    expect.soft(text, `${result} changed (see docs/compatibility.md) for\n\n${shownInput}\n`).toBe(expected);
  }
  // No correction excuses this.
  if ('source' in input && results.postgres !== NO_OUTPUT)
    expect(today.postgres, `This no longer compiles:\n\n${shownInput}\n`).not.toBe(NO_OUTPUT);
});
