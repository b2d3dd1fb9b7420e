import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { noMutualImports } from './scripts/lib/no-mutual-imports.mjs';

const GRAMMAR_DSL = [
  'grammar',
  'seq',
  'choice',
  'optional',
  'repeat',
  'repeat1',
  'field',
  'alias',
  'token',
  'prec',
  'RustRegex',
];
const NODE = { group: ['node:*'], message: 'Only src/cli, src/database and the server touch files or the process.' };
const TREE_SITTER = { group: ['web-tree-sitter'], message: 'Only src/syntax sees tree-sitter.' };

/** Imports point one way: cli → database, service → emit, migrate, import → catalog, view → schema → sql → syntax. */
function layer(folder, above, ...others) {
  const upward = {
    regex: `^(\\.\\./)+(${above.join('|')})(/|$)`,
    message: `src/${folder} must not import from a layer above it.`,
  };
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [upward, ...others] }] },
  };
}

export default defineConfig(
  // A .cts file here is a schema, not TypeScript.
  globalIgnores(['**/dist', '**/build', '**/target', '**/*.cts', '**/*.generated.ts']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.ts'], extends: [ts.configs.recommended] },
  {
    files: ['src/**/*.ts', 'vscode/src/**/*.ts', 'playground/src/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { 'no-mutual-imports': noMutualImports } } },
    rules: {
      'local/no-mutual-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
    },
  },
  {
    files: ['grammar.js'],
    languageOptions: { globals: Object.fromEntries(GRAMMAR_DSL.map((name) => [name, 'readonly'])) },
  },
  layer(
    'syntax',
    ['sql', 'schema', 'catalog', 'view', 'emit', 'migrate', 'import', 'database', 'service', 'cli'],
    NODE,
  ),
  layer(
    'sql',
    ['schema', 'catalog', 'view', 'emit', 'migrate', 'import', 'database', 'service', 'cli'],
    NODE,
    TREE_SITTER,
  ),
  layer('schema', ['catalog', 'view', 'emit', 'migrate', 'import', 'database', 'service', 'cli'], NODE, TREE_SITTER),
  layer('catalog', ['view', 'emit', 'migrate', 'import', 'database', 'service', 'cli'], NODE, TREE_SITTER),
  layer('view', ['catalog', 'emit', 'migrate', 'import', 'service', 'cli'], NODE, TREE_SITTER),
  layer('emit', ['migrate', 'import', 'database', 'service', 'cli'], NODE, TREE_SITTER),
  layer('migrate', ['database', 'service', 'cli'], NODE, TREE_SITTER),
  layer('import', ['migrate', 'database', 'service', 'cli'], NODE, TREE_SITTER),
  layer('database', ['service', 'cli'], TREE_SITTER),
  layer('service', ['database', 'cli'], TREE_SITTER),
);
