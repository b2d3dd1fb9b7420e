import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { cts, folderWith } from '../support/cli';

const SABOTAGE = "function sabotage() { throw new Error('Broken \\x1B[2J', { cause: new Error('the cause') }); }";

test.each([
  ['in a command', "require('node:util').parseArgs = sabotage;"],
  ['in a callback', 'setImmediate(sabotage);'],
  ['in a promise that nothing awaits', 'setImmediate(async () => sabotage());'],
])('an internal error %s prints its stack, and says that it is a bug', (_, code) => {
  const cwd = folderWith({ 'a.cts': 'T> Id%', 'sabotage.cjs': `${SABOTAGE}\n${code}` });
  const env = { ...process.env, NODE_OPTIONS: '--require ./sabotage.cjs' };
  const { status, stderr } = cts(['check', 'a.cts'], { cwd, env });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^cts: Internal error: Broken[^]*^ +at .*sabotage\.cjs:1:\d+[^]*the cause/m);
  expect(stderr).toContain(`This is a bug in cts ${version} (Node ${process.version}`);
  expect(stderr).not.toContain('\x1B');
});
