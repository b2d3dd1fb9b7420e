// The `cts` executable. It runs the bundled CLI from V8's bytecode cache, which the build makes and which saves a
// third of a small compile. The cache suits only the Node that built it; any other compiles the source as usual.
import { existsSync, readFileSync } from 'node:fs';
import { Script } from 'node:vm';

const bundle = `${__dirname}/cli.cjs`;

// Exported for scripts/lib/write-cache.cjs.
export const cache = `${__dirname}/cli-${process.version}-${process.platform}-${process.arch}.cache`;
export const script = new Script(`(function (require, __dirname, __filename) {${readFileSync(bundle, 'utf8')}\n})`, {
  filename: bundle,
  ...(existsSync(cache) && { cachedData: readFileSync(cache) }),
});

(script.runInThisContext() as (require: NodeJS.Require, directory: string, file: string) => void)(
  require,
  __dirname,
  bundle,
);
