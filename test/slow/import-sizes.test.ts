import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Script } from '../../src/sql/script';
import { ROOT } from '../support/cli';
import { imported } from '../support/import';

const SAMPLES = join(ROOT, '../shared/databases');

const figure = (amount: number) => amount.toLocaleString('en-US');
const linesIn = (text: string) => figure(text.split('\n').filter((line) => line.trim() !== '').length);
const charactersIn = (text: string) => figure(text.replace(/\s+/g, ' ').length);

test.runIf(existsSync(SAMPLES)).each(['Chinook', 'Northwind'])('docs/import.md gives the size of %s', async (name) => {
  const source = readFileSync(join(SAMPLES, `${name.toLowerCase()}.sql`), 'utf8');
  const script = new Script(source);
  const statements: string[] = [];
  for (let piece; (piece = script.next());)
    if (/^(CREATE|ALTER) (TABLE|INDEX)/.test(piece.sql)) statements.push(`${piece.sql};`);
  const sql = statements.join('\n');
  const schema = (await imported(source, {})).cts.join('\n');
  const { output } = await imported(source);
  const bytes = [source, output].map((text) => figure(Buffer.byteLength(text)));
  const row = [name, linesIn(sql), linesIn(schema), charactersIn(sql), charactersIn(schema), ...bytes];
  const rows = readFileSync(join(ROOT, 'docs/import.md'), 'utf8').split('\n');
  expect(rows.find((line) => line.startsWith(`| ${name} `))).toBe(`| ${row.join(' | ')} |`);
});
