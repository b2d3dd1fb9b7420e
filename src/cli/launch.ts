// The `cts` executable. It runs a bundle from V8's bytecode cache, which the build writes for its own version of Node.
// Any other version compiles the source. `compile` and `check` have a smaller bundle of their own.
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
