const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { explainFailure } = require('./failure');

const root = join(__dirname, '..', '..');

function loadAddon() {
  try {
    return require('node-gyp-build')(root);
  } catch (cause) {
    throw new Error(
      `The native binding of tree-sitter-cts ${explainFailure()} The cts command, ` +
        '"tree-sitter-cts/compiler" and "tree-sitter-cts/tree-sitter-cts.wasm" work without it.',
      { cause },
    );
  }
}

const query = (name) => readFileSync(join(root, 'queries', `${name}.scm`), 'utf8');

module.exports = {
  name: 'cts',
  language: loadAddon().language,
  nodeTypeInfo: require('../../src/node-types.json'),
  HIGHLIGHTS_QUERY: query('highlights'),
  INJECTIONS_QUERY: query('injections'),
  LOCALS_QUERY: query('locals'),
  TAGS_QUERY: query('tags'),
};
