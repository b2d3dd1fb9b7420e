import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from './cli';

const OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  noUnusedLocals: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  types: [],
};
const libraries = new Map<string, ts.SourceFile | undefined>();

/** What `tsc --strict`, with the default libraries, says about these files. They can import the project's packages. */
export function typeErrors(files: Record<string, string>) {
  const texts = new Map(Object.entries(files).map(([name, text]) => [join(ROOT, name), text]));
  const disk = ts.createCompilerHost(OPTIONS);
  const host: ts.CompilerHost = {
    ...disk,
    fileExists: (path) => texts.has(path) || disk.fileExists(path),
    getSourceFile(path, version) {
      if (texts.has(path)) return ts.createSourceFile(path, texts.get(path)!, version);
      if (!libraries.has(path)) libraries.set(path, disk.getSourceFile(path, version));
      return libraries.get(path);
    },
  };
  return ts
    .getPreEmitDiagnostics(ts.createProgram([...texts.keys()], OPTIONS, host))
    .map((diagnostic) => ts.formatDiagnostic(diagnostic, host));
}

/** Runs generated TypeScript, and gives its exports. */
export function evaluate(code: string, modules: Record<string, unknown>) {
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
  });
  const exports = {};
  new Function('exports', 'require', outputText)(exports, (name: string) => modules[name]);
  return exports;
}
