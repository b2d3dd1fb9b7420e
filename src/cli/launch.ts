// The `cts` executable. `compile` and `check` have a bundle of their own, which runs from V8's bytecode cache: the build
// makes that, and it saves a third of a small compile. Any other Node than the one that built it compiles the source.
import { existsSync, readFileSync } from 'node:fs';
import { Script } from 'node:vm';

type Program = (require: NodeJS.Require, directory: string, file: string) => void;

const isQuick = process.argv[2] === 'compile' || process.argv[2] === 'check';
const bundle = `${__dirname}/${isQuick ? 'quick' : 'cli'}.cjs`;

// Exported for scripts/lib/write-cache.cjs.
export const cache = `${bundle}.${process.version}-${process.platform}-${process.arch}.cache`;
export const script = new Script(`(function (require, __dirname, __filename) {${readFileSync(bundle, 'utf8')}\n})`, {
  filename: bundle,
  ...(existsSync(cache) && { cachedData: readFileSync(cache) }),
});

(script.runInThisContext() as Program)(require, __dirname, bundle);
