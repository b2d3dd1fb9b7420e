# The generated files are current, and the corpus and highlight tests pass.
generated=(src/parser.c src/grammar.json src/node-types.json src/tree_sitter/* src/emit/typescript/globals.generated.ts src/schema/types/built-ins.generated.ts tree-sitter-cts.wasm)
before=$(sha256sum "${generated[@]}")
npm run --silent generate
sha256sum --check --quiet <<<"$before" || { echo 'Generated files were stale. Run "npm run generate" and commit the result.' >&2; exit 1; }
npm run --silent tree-sitter -- test --overview-only
node_modules/.bin/tsc --ignoreConfig --noEmit --allowJs --checkJs --strict --skipLibCheck --types node grammar.js
