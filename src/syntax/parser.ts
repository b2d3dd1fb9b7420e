import { Language, Parser } from 'web-tree-sitter';
import runtimeWasm from 'web-tree-sitter/web-tree-sitter.wasm';
import grammarWasm from '../../tree-sitter-cts.wasm';
import type { Span } from './problem';

/** A node of the tree. A list of them is in document order, each parent before its children. */
export interface SyntaxNode extends Span {
  readonly type: string;
}

/** Parses text and copies the nodes out, so that no tree outlives a call. */
export class CtsParser {
  private readonly parser = new Parser();
  private readonly namedTypes: string[];
  private readonly allTypes: string[];

  constructor(private readonly language: Language) {
    this.parser.setLanguage(language);
    const visible = (id: number): boolean => language.nodeTypeIsVisible(id) && language.types[id] !== 'source_file';
    this.allTypes = language.types.filter((_, id) => visible(id));
    this.namedTypes = language.types.filter((_, id) => visible(id) && language.nodeTypeIsNamed(id));
  }

  /** The named nodes of a run of whole declarations. */
  namedNodes(text: string, run: Span): SyntaxNode[] {
    return this.nodesOf(text, run, this.namedTypes);
  }

  /** The same with the punctuation, whose type is its text. */
  allNodes(text: string, run: Span): SyntaxNode[] {
    return this.nodesOf(text, run, this.allTypes);
  }

  private nodesOf(text: string, run: Span, types: string[]): SyntaxNode[] {
    // tree-sitter takes a NUL for the end of the input.
    const tree = this.parser.parse(text.slice(run.start, run.end).replaceAll('\0', '\uFFFD'));
    if (!tree) throw new Error('tree-sitter returned no tree.');
    try {
      const names = this.language.types;
      // One walk inside WASM costs about half as much as a cursor, whose every step crosses into it.
      return tree.rootNode.descendantsOfType(types).map((node) => ({
        type: names[node.typeId] ?? '',
        start: run.start + node.startIndex,
        end: run.start + node.endIndex,
      }));
    } finally {
      tree.delete();
    }
  }
}

let loading: Promise<CtsParser> | undefined;

/** The one shared parser. Parsing is synchronous, so concurrent callers cannot disturb each other. */
export function loadParser(): Promise<CtsParser> {
  loading ??= Parser.init({ wasmBinary: runtimeWasm.buffer })
    .then(() => Language.load(grammarWasm))
    .then((language) => new CtsParser(language));
  return loading;
}
