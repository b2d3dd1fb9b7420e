import { setFlagsFromString } from 'node:v8';

const SMALL_INPUT_BYTES = 48 * 1024;

let bytesSoFar = 0;

/** Sets V8 up for a short run, going by how much input there has been. The first call must come before the parser loads. */
export function tuneEngine(inputBytes: number): void {
  bytesSoFar += inputBytes;
  const isSmall = bytesSoFar < SMALL_INPUT_BYTES;
  // Optimising the parser's WASM takes longer than a small file does, and the process cannot exit until it is done.
  setFlagsFromString(`--wasm-tiering-budget=${isSmall ? 2e9 : 2e6}`);
  // Most of what a compile allocates stays, and would be copied again at each step by which the young heap grows.
  if (!isSmall) setFlagsFromString('--semi-space-growth-factor=16');
}
