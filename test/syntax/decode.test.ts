import { expect, test } from 'vitest';
import { compile } from '../../src';
import { findingsOf, outputOf } from '../support/compile';

const TEXT = 'Café> Id%, Name\nCafé+ l’été 5€\n';
const utf16be = (text: string) => Buffer.from(text, 'utf16le').swap16();
const windows1252 = Buffer.from(TEXT.replace('’', '\x92').replace('€', '\x80'), 'latin1');

test.each<[string, string | Uint8Array]>([
  ['UTF-8 bytes', Buffer.from(TEXT)],
  ['a byte-order mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['a byte-order mark in a string', `\uFEFF${TEXT}`],
  ['two files with marks, joined', Buffer.from(`\uFEFF${TEXT.replace('\n', '\n\uFEFF')}`)],
  ['UTF-16 LE', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['UTF-16 BE', utf16be(`\uFEFF${TEXT}`)],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['CR', TEXT.replaceAll('\n', '\r')],
  ['no last line end', TEXT.trimEnd()],
  ['a decomposed name', TEXT.replace('é', 'e\u0301')],
  ['tabs, no-break and wide spaces', TEXT.replace('> ', '\t>\u00A0').replace('+ ', '+\u3000').replace('€', '€ \u00A0')],
])('%s reads like the clean file', async (_, source) => {
  expect(await compile(source)).toEqual({ output: await outputOf(TEXT), diagnostics: [] });
});

test('bytes that are not UTF-8 are Windows-1252, with a warning that --encoding silences', async () => {
  expect(await compile(windows1252)).toMatchObject({
    output: await outputOf(TEXT),
    diagnostics: [{ severity: 'warning', code: 'encoding', line: 1, column: 4 }],
  });
  expect(await compile(windows1252, { encoding: 'latin1' })).toEqual({ output: await outputOf(TEXT), diagnostics: [] });
});

test('other encodings can be named', async () => {
  expect(await outputOf(Buffer.from('T> Id%, A\nT+ \x93\xfa\x96\x7b', 'latin1'), { encoding: 'shift_jis' })).toContain(
    "'日本'",
  );
  expect(await outputOf(Buffer.from(TEXT, 'utf16le'), { encoding: 'utf16le' })).toBe(await outputOf(TEXT));
});

test.each<[string, Uint8Array, RegExp, string?]>([
  ['UTF-16 without a mark', Buffer.from(TEXT, 'utf16le'), /--encoding utf-16le/],
  ['big-endian UTF-16 without a mark', utf16be(TEXT), /--encoding utf-16be/],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 65, 0, 0, 0]), /UTF-32/],
  ['a binary file', Buffer.from('PK\x03\x04\x14\0\0\0\b\0\0\0!\0\0junk'), /binary/],
  ['a mark that the bytes belie', Buffer.concat([Buffer.from('\uFEFF'), windows1252]), /not valid UTF-8/],
  ['bytes that are not in the named encoding', windows1252, /not valid UTF-8/, 'utf-8'],
])('%s gets one error that names the cause', async (_, source, cause, encoding) => {
  const { output, diagnostics } = await compile(source, { encoding });
  expect(output).toBeUndefined();
  expect(diagnostics.map(({ message, hint }) => `${message} ${hint}`)).toEqual([expect.stringMatching(cause)]);
});

test('every kind of line end counts one line', async () => {
  expect(await findingsOf('A> Id%\r?\r\n?\n\r?')).toEqual(['2 syntax', '3 syntax', '5 syntax']);
});
