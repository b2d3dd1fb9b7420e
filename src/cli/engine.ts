import { setFlagsFromString } from 'node:v8';

// V8's optimising compiler works in the background, but it slows the main thread, and the process cannot exit until it
// is done. Each setting here saves at least a tenth of a compile in its range of sizes (docs/performance.md).

/** Below this, optimising the parser's WASM takes longer than it saves. */
const WORTH_OPTIMISING_WASM = 1280 * 1024;
/** Below this, most JavaScript would be optimised only when its work is nearly done. */
const WORTH_OPTIMISING_JAVASCRIPT = 256 * 1024;

const OPTIMISE_LATE = '--interrupt-budget=500000';
/** V8's usual budget, and less inlining, so that the optimised code is ready sooner. */
const OPTIMISE_QUICKLY =
  '--interrupt-budget=67584 --max-inlined-bytecode-size-cumulative=100 --no-turbo-inline-array-builtins';

/** Later versions of V8 have other compilers, and other flags for them. */
const isNode20 = process.versions.v8.startsWith('11.3.');

let totalBytes: number | undefined;

/** Sets V8 up for the size of the inputs so far. The first call must come before the parser loads. */
export function tuneEngine(inputBytes: number): void {
  if (totalBytes === undefined && inputBytes < WORTH_OPTIMISING_WASM)
    setFlagsFromString('--no-wasm-tier-up --no-wasm-dynamic-tiering');
  totalBytes = (totalBytes ?? 0) + inputBytes;
  if (isNode20) setFlagsFromString(totalBytes < WORTH_OPTIMISING_JAVASCRIPT ? OPTIMISE_LATE : OPTIMISE_QUICKLY);
}
