import { Language, Parser } from 'web-tree-sitter';
import runtimeWasm from 'web-tree-sitter/web-tree-sitter.wasm';
import grammarWasm from '../../tree-sitter-cts.wasm';
import type { SyntaxNode } from './node';
import type { Span } from './problem';
import { TreeCopier } from './tree-copier';

export type { SyntaxNode };

/** Parses a run of whole declarations and copies the nodes out, so that no tree outlives a call. */
export interface CtsParser {
  namedNodes(text: string, run: Span): SyntaxNode[];
  /** With the punctuation too, whose type is its text. */
  allNodes(text: string, run: Span): SyntaxNode[];
}

let loading: Promise<CtsParser> | undefined;

/** The one shared parser. Parsing is synchronous, so concurrent callers cannot disturb each other. */
export function loadParser(): Promise<CtsParser> {
  return (loading ??= createParser());
}

async function createParser(): Promise<CtsParser> {
  // The runtime adds its view of its memory to this object, and replaces the view when the memory grows.
  const runtime = {
    HEAP_DATA_VIEW: new DataView(new ArrayBuffer(0)),
    // Compiling at once is quicker than the default, which waits for other threads.
    instantiateWasm(
      imports: WebAssembly.Imports,
      receive: (instance: WebAssembly.Instance, module: WebAssembly.Module) => void,
    ): undefined {
      const module = new WebAssembly.Module(runtimeWasm);
      receive(new WebAssembly.Instance(module, imports), module);
    },
  };
  await Parser.init(runtime);
  const language = Language.loadSync(new WebAssembly.Module(grammarWasm));
  const parser = new Parser().setLanguage(language);
  const copying = (wants: (symbol: number) => boolean): CtsParser['allNodes'] => {
    const isWanted = (symbol: number): boolean => wants(symbol) && language.types[symbol] !== 'source_file';
    const copier = new TreeCopier(language, () => runtime.HEAP_DATA_VIEW, isWanted);
    return (text, run) => nodesOf(parser, copier, text, run);
  };
  return {
    namedNodes: copying((symbol) => language.nodeTypeIsVisible(symbol) && language.nodeTypeIsNamed(symbol)),
    allNodes: copying((symbol) => language.nodeTypeIsVisible(symbol)),
  };
}

function nodesOf(parser: Parser, copier: TreeCopier, text: string, run: Span): SyntaxNode[] {
  // tree-sitter takes a NUL for the end of the input.
  const tree = parser.parse(text.slice(run.start, run.end).replaceAll('\0', '\uFFFD'));
  if (!tree) throw new Error('tree-sitter returned no tree.');
  try {
    return copier.copy(tree, run.start);
  } finally {
    tree.delete();
  }
}
