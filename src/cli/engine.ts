import { setFlagsFromString } from 'node:v8';

/** Below this, optimising the parser's WASM takes longer than it saves, and the process cannot exit until it is done. */
const WORTH_OPTIMISING_BYTES = 512 * 1024;

let isTuned = false;

/** Sets V8 up for a short run, going by the size of its first input. It must come before the parser loads. */
export function tuneEngine(inputBytes: number): void {
  if (isTuned) return;
  isTuned = true;
  // Most of what a compile allocates stays, and would be copied again at each step by which the young heap grows.
  setFlagsFromString('--semi-space-growth-factor=16');
  setFlagsFromString('--wasm-lazy-validation');
  if (inputBytes < WORTH_OPTIMISING_BYTES) setFlagsFromString('--no-wasm-tier-up --no-wasm-dynamic-tiering');
}
