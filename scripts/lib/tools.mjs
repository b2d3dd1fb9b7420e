// The programs that the slow tests need besides Debian's, with their versions. Each function installs one if it is missing.
import { mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { cached, condaTool, npmInstall, npmTool } from './tool-cache.mjs';

const POSTGRES = { 14: '14.23', 16: '16.14', 17: '17.10', 18: '18.6' };
const NPM = { 10: '10.9.11', 11: '11.21.3', 12: '12.2.3' };
const NODE_TREE_SITTER = '0.25.1';
const CODE_SERVER = '4.139.1';

/** The folder of the server and the clients of a major version. */
export function postgresFolder(major) {
  if (!POSTGRES[major]) throw new Error(`scripts/lib/tools.mjs has no version of PostgreSQL ${major}.`);
  return condaTool(['postgresql'], POSTGRES[major]);
}

export const mysqlFolder = () => condaTool(['mysql-server', 'mysql-client'], '8.4.2');

export const currentNeovim = () => join(condaTool(['nvim'], '0.11.7'), 'nvim');

/** npm 12 and code-server need a newer Node than this project does. */
export const currentNode = () => join(condaTool(['nodejs'], '24.16.0'), 'node');

/** The script that starts code-server, which is VS Code in a browser. */
export function codeServer() {
  const inPackage = (prefix, path) => join(prefix, 'node_modules/code-server', path);
  const prefix = cached(`code-server@${CODE_SERVER}`, (folder) => {
    const env = { ...process.env, PATH: join(currentNode(), '..') + delimiter + process.env.PATH };
    mkdirSync(folder);
    npmInstall(folder, [`code-server@${CODE_SERVER}`], env);
    for (const path of ['lib/vscode', 'lib/vscode/extensions'])
      npmInstall(inPackage(folder, path), ['--omit=dev'], env);
  });
  return inPackage(prefix, 'out/node/entry.js');
}

/** The script of a version of npm. */
export const npmScript = (major) => join(npmTool('npm', NPM[major]), 'bin/npm-cli.js');

/** The folder of tree-sitter's library for Node. It is no devDependency, because installing it may need a C++ compiler. */
export function nodeTreeSitter() {
  const prefix = cached(`node-tree-sitter@${NODE_TREE_SITTER}`, (folder) => {
    mkdirSync(folder);
    npmInstall(folder, ['--ignore-scripts=false', `tree-sitter@${NODE_TREE_SITTER}`]);
  });
  return join(prefix, 'node_modules/tree-sitter');
}
