// Runs the built CLI with the given arguments, then saves the bytecode of all that ran.
const { writeFileSync } = require('node:fs');

// V8 would reject a cache that was made under changed flags.
require('node:v8').setFlagsFromString = () => {};
const { cache, script } = require('../../dist/cts.cjs');
process.on('exit', () => writeFileSync(cache, script.createCachedData()));
