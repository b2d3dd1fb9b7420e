import { Language, Parser } from 'web-tree-sitter';
import runtimeWasm from 'web-tree-sitter/web-tree-sitter.wasm';
import grammarWasm from '../../tree-sitter-cts.wasm';
import type { Span } from './problem';
import { TreeCopier, type SyntaxNode } from './tree-copier';

export type { SyntaxNode };

/** Parses text and copies the nodes out, so that no tree outlives a call. */
export class CtsParser {
  private readonly parser = new Parser();
  private readonly named: TreeCopier;
  private readonly all: TreeCopier;

  constructor(language: Language, memory: () => DataView) {
    this.parser.setLanguage(language);
    const isVisible = (symbol: number): boolean =>
      language.nodeTypeIsVisible(symbol) && language.types[symbol] !== 'source_file';
    this.all = new TreeCopier(language, memory, isVisible);
    this.named = new TreeCopier(language, memory, (symbol) => isVisible(symbol) && language.nodeTypeIsNamed(symbol));
  }

  /** The named nodes of a run of whole declarations. */
  namedNodes(text: string, run: Span): SyntaxNode[] {
    return this.nodesOf(text, run, this.named);
  }

  /** The same with the punctuation, whose type is its text. */
  allNodes(text: string, run: Span): SyntaxNode[] {
    return this.nodesOf(text, run, this.all);
  }

  private nodesOf(text: string, run: Span, copier: TreeCopier): SyntaxNode[] {
    // tree-sitter takes a NUL for the end of the input.
    const tree = this.parser.parse(text.slice(run.start, run.end).replaceAll('\0', '\uFFFD'));
    if (!tree) throw new Error('tree-sitter returned no tree.');
    try {
      return copier.copy(tree, run.start);
    } finally {
      tree.delete();
    }
  }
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
  return new CtsParser(Language.loadSync(new WebAssembly.Module(grammarWasm)), () => runtime.HEAP_DATA_VIEW);
}
