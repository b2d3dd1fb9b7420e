// The floor under any compile: load web-tree-sitter, parse the file in pieces, and read nothing of the trees.
const { readFileSync } = require('node:fs');
const { Language, Parser } = require('web-tree-sitter');

const LINES_AT_ONCE = 250;
const lines = readFileSync(process.argv[2], 'utf8').split('\n');
// As the CLI does for files of the benchmark's sizes.
require('node:v8').setFlagsFromString('--no-wasm-tier-up --no-wasm-dynamic-tiering');

Parser.init().then(async () => {
  const parser = new Parser().setLanguage(await Language.load(readFileSync(`${__dirname}/../tree-sitter-cts.wasm`)));
  for (let line = 0; line < lines.length; line += LINES_AT_ONCE)
    parser.parse(lines.slice(line, line + LINES_AT_ONCE).join('\n')).delete();
});
