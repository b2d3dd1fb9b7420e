// All that the panes show comes from here, so that the page never waits for a compile.
import { compile, diff, importSql, type FileOptions } from '../../../src';
import { isTargetName, TARGETS } from '../../../src/emit/targets';
import { finishProblems, hasErrors, toDiagnostics } from '../../../src/schema/diagnostics';
import { analyzeSource } from '../../../src/schema/source';
import { drawableOf } from '../../../src/view/drawable';
import { sourceMapOf } from '../../../src/view/source-map';
import type { Files } from '../project';
import { answerCalls } from './calls';

function optionsFor(files: Files): FileOptions {
  return { path: files[0].path, loader: (path) => files.find((file) => file.path === path)?.text };
}

const api = {
  async compile(files: Files, name: string, data: boolean) {
    const to = isTargetName(name) ? name : 'postgres';
    const { language, extension } = TARGETS[to];
    return { ...(await compile(files[0].text, { ...optionsFor(files), to, data })), to, language, extension };
  },

  async diagram(files: Files) {
    const { schema, scope } = await analyzeSource(files[0].text, undefined, optionsFor(files));
    return {
      drawable: hasErrors(scope.problems) ? undefined : drawableOf(schema),
      sourceMap: sourceMapOf(scope),
      diagnostics: toDiagnostics(scope.files, finishProblems(scope.problems)),
    };
  },

  migration: (pinned: Files, files: Files, options: { allowDataLoss: boolean; online: boolean }) =>
    diff(pinned[0].text, files[0].text, { ...options, old: optionsFor(pinned), new: optionsFor(files) }),

  importSql: (sql: string, data: boolean) => importSql(sql, { data }),
};

export type CompilerApi = typeof api;

answerCalls(api);
