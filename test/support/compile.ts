import { expect } from 'vitest';
import { analyze, compile, type CompileOptions } from '../../src';

export const lines = (...parts: string[]) => `${parts.join('\n')}\n`;

/** The output of a source that must compile without errors. */
export async function outputOf(source: string | Uint8Array, options?: CompileOptions) {
  const { output, diagnostics } = await compile(source, options);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return output!;
}

export async function schemaOf(source: string | Uint8Array) {
  const { schema, diagnostics } = await analyze(source);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return schema!;
}

/** Each diagnostic as `line code`, with `(warning)` after a warning. */
export async function findingsOf(source: string | Uint8Array, options?: CompileOptions) {
  const { diagnostics } = await compile(source, options);
  return diagnostics.map(({ line, code, severity }) => `${line} ${code}${severity === 'warning' ? ' (warning)' : ''}`);
}
