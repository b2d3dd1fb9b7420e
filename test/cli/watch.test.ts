import { appendFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Watcher } from '../../src/cli/watch';
import { folderWith } from '../support/cli';

test('a save in several writes, or by renaming, is complete only after its last step', async () => {
  const path = join(folderWith({ 'a.cts': 'A> Id%' }), 'a.cts');
  const watcher = new Watcher();
  watcher.follow(path);
  for (const [first, last] of [
    [() => writeFileSync(path, 'B> '), () => appendFileSync(path, 'Id%, Name')],
    [() => renameSync(path, `${path}~`), () => writeFileSync(path, 'C> Id%')],
  ]) {
    const change = watcher.nextChange();
    first();
    expect(await change).toBe(true);
    const isComplete = watcher.staysUnchanged();
    last();
    expect(await isComplete).toBe(false);
    expect(await watcher.nextChange()).toBe(true);
    expect(await watcher.staysUnchanged()).toBe(true);
  }
});
