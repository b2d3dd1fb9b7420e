import type * as Library from '../../src';

/** A file to compile to each of the targets, or two files to compare. */
export type Input = { source: string; targets: Library.TargetName[] } | { old: string; next: string };

export const NO_OUTPUT = '(no output)';

/** All that a library says about an input, as texts, each under its own name. */
export async function resultsOf({ compile, diff }: typeof Library, input: Input) {
  const results: Record<string, string> = {};
  const keep = (name: string, { output, diagnostics }: Library.CompileResult | Library.DiffResult) => {
    results[name] = output ?? NO_OUTPUT;
    results[`${name} diagnostics`] = diagnostics
      .map(
        (found) =>
          `${found.severity}[${found.code}] on ${'source' in found ? `${found.source} ` : ''}line ${found.line}`,
      )
      .join('\n');
  };
  if ('source' in input) {
    for (const to of input.targets) keep(to, await compile(input.source, { to }));
    keep('postgres without data', await compile(input.source, { data: false }));
  } else {
    keep('diff', await diff(input.old, input.next, { allowDataLoss: true }));
    results['diff is refused'] = String((await diff(input.old, input.next)).output === undefined);
  }
  return results;
}
