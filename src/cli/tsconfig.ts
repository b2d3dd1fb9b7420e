// `.cts` is TypeScript's extension too, so `tsc` reads a schema as code unless tsconfig.json keeps it out.
// The package's main file loads its parts in a way that cannot be bundled.
import { applyEdits, modify, parse, type ParseError } from 'jsonc-parser/lib/esm/main.js';

const isList = (value: unknown): value is unknown[] => Array.isArray(value);

/** A tsconfig.json for a project that has none. */
export function newTsconfig(folder: string): string {
  const compilerOptions = { target: 'es2022', module: 'nodenext', strict: true, skipLibCheck: true };
  return `${JSON.stringify({ compilerOptions, exclude: ['node_modules', schemasIn(folder)] }, undefined, 2)}\n`;
}

export function schemasIn(folder: string): string {
  return `${folder}/**/*.cts`;
}

/** The text with the folder's schemas left out, and all else kept. Undefined if that cannot be done safely. */
export function withoutSchemas(text: string, folder: string): string | undefined {
  const errors: ParseError[] = [];
  const config: unknown = parse(text.replace(/^\uFEFF/, ' '), errors, { allowTrailingComma: true });
  if (errors.length > 0 || typeof config !== 'object' || config === null || isList(config)) return undefined;
  const { include, exclude, files, compilerOptions, extends: bases } = config as Record<string, unknown>;
  const mayReach = (pattern: unknown): boolean => {
    const [first = ''] = String(pattern).replace(/^\.\//, '').split('/');
    return first === folder || /^\.{0,2}$|[*?$]/.test(first);
  };
  if (isList(include) ? !include.some(mayReach) : isList(files)) return text;
  const formattingOptions = { insertSpaces: !/^\t/m.test(text), tabSize: /^ +(?=")/m.exec(text)?.[0].length ?? 2 };
  const add = (path: (string | number)[], value: unknown): string =>
    applyEdits(text, modify(text, path, value, { formattingOptions }));
  if (isList(exclude)) return exclude.includes(schemasIn(folder)) ? text : add(['exclude', -1], schemasIn(folder));
  // A new list takes the place of the one in a base file, and of the default one.
  if (exclude !== undefined || [bases].flat().some((base) => String(base).startsWith('.'))) return undefined;
  const { outDir, declarationDir } = (compilerOptions ?? {}) as Record<string, unknown>;
  return add(['exclude'], ['node_modules', outDir ?? [], declarationDir ?? [], schemasIn(folder)].flat());
}
