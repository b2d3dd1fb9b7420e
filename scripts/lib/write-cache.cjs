// Runs the built CLI with the given arguments, then saves the bytecode of all functions that ran.
// With `--version`, which runs next to nothing, it compiles and saves every function.
const { writeFileSync } = require('node:fs');
const v8 = require('node:v8');

// V8 rejects a cache that was saved under other flags than its usual ones.
const { setFlagsFromString } = v8;
v8.setFlagsFromString = () => {};
const isEager = process.argv.at(-1) === '--version';
if (isEager) setFlagsFromString('--no-lazy');
const { cache, script } = require('../../dist/cts.cjs');
if (isEager) setFlagsFromString('--lazy');
process.on('exit', () => writeFileSync(cache, script.createCachedData()));
