// An ESLint rule. The `no-cycle` rule of the import plugins passes over type imports, and these count here.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';

/** The TypeScript files that a text imports by a relative path, in any form, each with the place of its import. */
function importsOf(file, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith('.')) return [];
    const base = resolve(dirname(file), fileName.replace(/\.[jt]s$/, ''));
    const path = [`${base}.ts`, join(base, 'index.ts')].find(existsSync);
    return path ? [{ path, written: fileName, offset: pos }] : [];
  });
}

export const noMutualImports = {
  meta: {
    type: 'problem',
    schema: [],
    messages: { mutual: 'This file and "{{written}}" import each other. Move what both need to a third file.' },
  },
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      for (const { path, written, offset } of importsOf(filename, sourceCode.text)) {
        if (importsOf(path, readFileSync(path, 'utf8')).some((back) => back.path === filename))
          context.report({ loc: sourceCode.getLocFromIndex(offset), messageId: 'mutual', data: { written } });
      }
    },
  }),
};
