interface NodeKind {
  type: string;
  named: boolean;
}

interface Children {
  multiple: boolean;
  required: boolean;
  types: NodeKind[];
}

type NodeInfo = NodeKind & ({ subtypes: NodeKind[] } | { fields: Record<string, Children>; children: Children[] });

/** The grammar of CTS, for `setLanguage` of the `tree-sitter` package. */
declare const Cts: {
  name: string;
  language: unknown;
  /** The content of `src/node-types.json`, typed as the `tree-sitter` package expects it. */
  nodeTypeInfo: NodeInfo[];
  HIGHLIGHTS_QUERY: string;
  INJECTIONS_QUERY: string;
  LOCALS_QUERY: string;
  TAGS_QUERY: string;
};

export = Cts;
