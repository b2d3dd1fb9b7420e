import { decode } from '../syntax/decode';
import { SyntaxDocument } from '../syntax/document';
import { loadParser } from '../syntax/parser';
import { resolve, type Analysis } from './resolve';

/** Decodes, parses and resolves a whole file. `encoding` is a standard name. */
export async function analyzeSource(source: string | Uint8Array, encoding?: string): Promise<Analysis> {
  const { text, problem } = decode(source, encoding);
  const isReadable = problem?.severity !== 'error';
  const { schema, scope } = resolve(new SyntaxDocument(await loadParser(), isReadable ? text : ''));
  if (problem) scope.problems.push(problem);
  return { schema, scope: { ...scope, text } };
}
