import { setFlagsFromString } from 'node:v8';

const SMALL_INPUT_BYTES = 48 * 1024;

/** Sets V8 up for one short run over an input of this size. Call it before the parser loads. */
export function tuneEngine(inputBytes: number): void {
  if (inputBytes < SMALL_INPUT_BYTES) {
    // Optimising the parser's WASM takes longer than a small file does, and the process cannot exit until it is done.
    setFlagsFromString('--wasm-tiering-budget=2000000000');
  } else {
    // Most of what a compile allocates stays, and would be copied again at each of the steps by which the young heap grows.
    setFlagsFromString('--semi-space-growth-factor=16');
  }
}
