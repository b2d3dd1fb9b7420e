import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fromHash, toHash } from '../../playground/src/link';

const hashOf = (data: unknown) => `#schema=${deflateSync(JSON.stringify(data)).toString('base64url')}`;
const file = { path: 'a.cts', text: 'Tea> Id%, Navn\n' };

test('a link that was shared keeps working', async () => {
  const shared =
    '#schema=eJyrVkrLzEktVrKKrlYqSCzJULJSStRLLilW0lEqSa0oUbJSCklNtFPwTFHVUfBLLMuLyVOqjdVRKixNLapUslIKdvVxdQ5RMFTSUSpIzEtVslJKzs8rzs9JBelPLEpPBZlQlZ-iVAsAwywgpA';
  expect(await fromHash(shared)).toEqual({
    files: [file],
    query: 'SELECT 1',
    pane: 'console',
    target: 'zod',
    isForeign: true,
  });
});

test('a link gives back any text, in characters that no program escapes', async () => {
  const files = [file, { path: 'data/雪.csv', text: '"a\r\n",\0\u{1F600}\uD800' }] as const;
  const hash = await toHash({ files, pinned: [file] });
  expect(hash).toMatch(/^#schema=[\w-]+$/);
  expect(await fromHash(hash)).toEqual({ files, pinned: [file], isForeign: true });
});

test("a link cannot pass for the user's own text", async () => {
  expect(await fromHash(hashOf({ files: [file], isForeign: false }))).toMatchObject({ isForeign: true });
});

test.each([
  ['is cut short', hashOf({ files: [file] }).slice(0, -6)],
  ['is not Base64', '#schema=%%'],
  ['holds no project', hashOf(null)],
  ['holds no file', hashOf({ files: [] })],
  ['holds a file twice', hashOf({ files: [file, file] })],
  ['holds a file without text', hashOf({ files: [{ path: 'a.cts' }] })],
  ['holds a path that leads outside', hashOf({ files: [{ ...file, path: '../a.cts' }] })],
  ['unpacks to over 16 MiB', hashOf({ files: [{ ...file, text: ' '.repeat(2 ** 24) }] })],
])('a link that %s is not opened', async (_, hash) => {
  expect(await fromHash(hash)).toBeUndefined();
});
