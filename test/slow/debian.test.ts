import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/cli';

/** Asks for two packages, with stand-ins for Debian's tools. Gives the error, and what was run to install. */
function ask(settings: NodeJS.ProcessEnv) {
  const record = '#!/bin/sh\necho "$*" >> "$PATH/log"\n';
  const tools = {
    'dpkg-query': '#!/bin/sh\n[ "$3" = present ] && printf "install ok installed" || echo other\n',
    sudo: record,
    env: record,
    'apt-get': record,
  };
  const folder = folderWith({ ...tools, log: '' });
  for (const name of Object.keys(tools)) chmodSync(join(folder, name), 0o755);
  const { status, stderr } = spawnSync(process.execPath, ['--input-type=module'], {
    cwd: ROOT,
    input: "import { installPackages } from './scripts/lib/debian.mjs'; installPackages('present', 'absent');",
    env: { PATH: folder, ...settings },
    encoding: 'utf8',
  });
  return { status, stderr, log: readFileSync(join(folder, 'log'), 'utf8') };
}

test.each([{}, { CI: 'false' }])('with %j, a missing package is named and nothing is run', (settings) => {
  expect(ask(settings)).toEqual({ status: 1, stderr: expect.stringContaining('"apt-get install absent"'), log: '' });
});

test('in CI, a missing package is installed', () => {
  expect(ask({ CI: 'true' })).toMatchObject({
    status: 0,
    log: expect.stringMatching(/apt-get install .*ds absent\n$/),
  });
});
