import { expect, test } from 'vitest';
import { cts, folderWith } from '../support/cli';
import { lines } from '../support/compile';

const reportOn = (input: string) => cts(['check', '-'], { input }).stderr;

test('a diagnostic shows its line, a marker, the other place and a hint', () => {
  expect(reportOn(lines('顧客> Id%', '注文>\tId%, {顧容.Id', '顧客? a'))).toBe(
    lines(
      '<stdin>:2:11: error[unknown-table]: There is no table named "顧容".',
      '  2 | 注文> Id%, {顧容.Id',
      '    |             ^^^^',
      '  hint: Declare it on a line of its own: 顧容> Id%, Name',
      '<stdin>:3:1: error[duplicate-name]: There is already a table named "顧客".',
      '  3 | 顧客? a',
      '    | ^^^^',
      '  note: The first one is here. (<stdin>:1:1)',
      '  1 | 顧客> Id%',
      '    | ^^^^',
      '  hint: Rename or remove one of them.',
    ),
  );
});

test('control characters never reach the terminal', () => {
  const report = reportOn('T> Id%, A%\nT+ \x1B[2J\x9B\x07\u202E\n"\\\x1B"> Id%');
  expect(report).toContain('\\u001b[2J\\u009b\\u0007\\u202e');
  expect(report.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202E]/u);
});

test('a long line is clipped around the place', () => {
  const [, source, marker] = reportOn(`T> Id%, A, B%, C\nT+ ${'x'.repeat(5000)}, bad, ${'y'.repeat(5000)}`).split('\n');
  expect(source).toMatch(/^ {2}2 \| …x{58}, bad, y{75}…$/);
  expect(marker.indexOf('^^^')).toBe(source.indexOf('bad'));
});

test('at most 100 are shown, errors before warnings, and then a count', () => {
  const report = reportOn(`T> Id%, A\n${'T+ a, b\n'.repeat(150)}oops`);
  expect(report.match(/^<stdin>:\d+/gm)).toHaveLength(100);
  expect(report).toMatch(
    /:152:1: error[^]*\n<stdin>: 51 more diagnostics not shown; 1 error and 150 warnings in all\.\n$/,
  );
});

test('colour comes only on a terminal, and never with NO_COLOR', () => {
  const cwd = folderWith({ 'terminal.cjs': 'process.stderr.isTTY = true;' });
  const isColoured = (env: object) =>
    cts(['check', '-'], { input: 'T>', cwd, env: { ...env } }).stderr.includes('\x1B[');
  const terminal = { NODE_OPTIONS: '-r ./terminal.cjs' };
  expect([{}, terminal, { ...terminal, NO_COLOR: '1' }].map(isColoured)).toEqual([false, true, false]);
});
