import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { runJob } from '../../vscode/src/run-job';
import { folderWith } from '../support/cli';

test('a saved file of records leads to the outputs of its schema, which must lie in the workspace', async () => {
  const folder = realpathSync(
    folderWith({
      'db/schema.cts': 'ctsVersion@ 2\noutput@ postgres ../out.sql\nPlan> Code\nPlan.records@ plans.csv\n',
      'db/plans.csv': 'Code\ngold\n',
    }),
  );
  const job = { source: pathToFileURL(join(folder, 'db/plans.csv')).href, open: [], target: undefined };
  const [[source]] = (await runJob(job)).schemas;
  expect(source).toMatch(/schema\.cts$/);
  expect((await runJob({ ...job, source, roots: [folder] })).generated).toEqual([
    { path: join(folder, 'out.sql'), text: expect.stringContaining("'gold'") },
  ]);
  expect(await runJob({ ...job, source, roots: [join(folder, 'db')] })).toMatchObject({
    generated: undefined,
    diagnostics: [{ code: 'invalid-output' }],
  });
});
