// Why the native binding does not load. A build that fails leaves a record, so no record means that no build ran.
const { existsSync, mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');

const root = join(__dirname, '..', '..');
const addon = join(root, 'build/Release/tree_sitter_cts_binding.node');
// node-gyp empties this folder before each build.
const record = join(root, 'build/failure.txt');

const TOOLS = 'a C and C++ compiler, make and Python';
const COMMAND = `"npm run build:native" in ${root}`;

/** @param {'no-compiler' | 'build-failed'} reason */
function recordFailure(reason) {
  try {
    mkdirSync(dirname(record), { recursive: true });
    writeFileSync(record, reason);
  } catch {
    // A folder that cannot be written must not fail the install.
  }
}

function explainFailure() {
  if (existsSync(addon))
    return `does not load: it may be built for another machine. To build it again, run ${COMMAND}.`;
  if (!existsSync(record))
    return (
      'is not built, because its install script did not run. npm 12 and pnpm block install scripts unless you allow ' +
      `them, and so does --ignore-scripts. To build it, run ${COMMAND}.`
    );
  return readFileSync(record, 'utf8') === 'no-compiler'
    ? `is not built, because no compiler was found. It needs ${TOOLS}: install them, then run ${COMMAND}.`
    : `is not built, because the build failed. It needs ${TOOLS}. To see the error, run ${COMMAND}.`;
}

module.exports = { addon, explainFailure, recordFailure };
