import type { Language, Tree } from 'web-tree-sitter';
import type { SyntaxNode } from './node';

// Offsets, in bytes, into the runtime's structures on wasm32. They are those of the one version of web-tree-sitter
// that package.json pins and the bundles embed; a test compares this walk with the library's own cursor.
const LANGUAGE = { longestAliasSequence: 36, aliasSequences: 84 } as const;
const ON_HEAP = { padding: 4, size: 16, childCount: 36, symbol: 40, production: 66 } as const;
const INLINE = { symbol: 1, padding: 6, size: 7 } as const;
const SUBTREE_BYTES = 8;

/** web-tree-sitter keeps an object's address in WASM memory as its property 0. */
const addressOf = (object: Language | Tree): number => (object as unknown as [number])[0];

/**
 * Copies a tree's nodes straight out of WASM memory. Each getter of a node or a cursor crosses into WASM, which
 * makes a walk cost more than the parse; this costs a tenth of it.
 */
export class TreeCopier {
  /** Each symbol's type, if its nodes are to be copied. */
  private readonly types: (string | undefined)[];

  constructor(
    private readonly language: Language,
    private readonly memory: () => DataView,
    wants: (symbol: number) => boolean,
  ) {
    // A string that has been a property key compares with literals by identity.
    this.types = Array.from(language.types, (type, symbol) =>
      wants(symbol) ? Object.keys({ [type]: 0 })[0] : undefined,
    );
  }

  /** The nodes below the root, with `offset` added to their spans. */
  copy(tree: Tree, offset: number): SyntaxNode[] {
    const { types } = this;
    const memory = this.memory();
    const aliases = memory.getUint32(addressOf(this.language) + LANGUAGE.aliasSequences, true);
    const aliasesInRow = memory.getUint16(addressOf(this.language) + LANGUAGE.longestAliasSequence, true);
    const nodes: SyntaxNode[] = [];
    // Three numbers for each open parent. A long list can be a deep chain of hidden nodes, so there is no recursion.
    const parents: number[] = [];
    let subtree = addressOf(tree);
    let lastSibling = subtree;
    let alias = 0;
    let position = offset * 2;
    for (let depth = 0; ;) {
      if (subtree > lastSibling) {
        if (depth === 0) return nodes;
        depth -= 3;
        subtree = parents[depth] ?? 0;
        lastSibling = parents[depth + 1] ?? 0;
        alias = parents[depth + 2] ?? 0;
        continue;
      }
      const word = memory.getInt32(subtree, true);
      const isInline = (word & 1) === 1;
      const start =
        position +
        (isInline ? memory.getUint8(subtree + INLINE.padding) : memory.getInt32(word + ON_HEAP.padding, true));
      const end =
        start + (isInline ? memory.getUint8(subtree + INLINE.size) : memory.getInt32(word + ON_HEAP.size, true));
      const symbol = isInline
        ? memory.getUint8(subtree + INLINE.symbol)
        : memory.getUint16(word + ON_HEAP.symbol, true);
      const type = types[(alias && memory.getUint16(alias, true)) || symbol];
      // Positions are in bytes of UTF-16.
      if (type !== undefined) nodes.push({ type, start: start >> 1, end: end >> 1 });
      subtree += SUBTREE_BYTES;
      if (alias) alias += 2;
      const children = isInline ? 0 : memory.getInt32(word + ON_HEAP.childCount, true);
      if (children === 0) {
        position = end;
        continue;
      }
      parents[depth++] = subtree;
      parents[depth++] = lastSibling;
      parents[depth++] = alias;
      // A node's children lie just before it. The grammar has no extra nodes, so the nth child has the nth alias.
      subtree = word - children * SUBTREE_BYTES;
      lastSibling = word - SUBTREE_BYTES;
      const production = memory.getUint16(word + ON_HEAP.production, true);
      alias = production && aliases + 2 * production * aliasesInRow;
    }
  }
}
