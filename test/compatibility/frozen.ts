import { readFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import type { Input } from './results';

interface Frozen {
  cases: { name: string; input: Input; results: Record<string, string> }[];
  /** The diagnostic codes that the release documents. */
  codes: string[];
  /** Each named node of the tree, with the names of its fields. */
  nodes: Record<string, string[]>;
  /** A Postgres script to import. */
  dump: string;
}

/** What freeze.mjs wrote. */
export const FROZEN: Frozen = JSON.parse(
  brotliDecompressSync(readFileSync(new URL('released.json.br', import.meta.url))).toString(),
);
