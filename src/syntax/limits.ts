const MEBI = 1024 * 1024;

/** Bounds that keep any input within a few seconds and a default heap. docs/limits.md lists them. */
export const LIMITS = {
  fileBytes: 64 * MEBI,
  /** In one schema. Their bytes, lines, commas, nodes and syntax problems count together. */
  files: 10_000,
  lineLength: MEBI,
  /** A declaration with its continued lines. */
  declarationLength: 2 * MEBI,
  lines: 2_000_000,
  /** Empty values have no nodes, but take memory too. */
  commas: 10_000_000,
  /** Names, values and other nodes of the tree. */
  nodes: 12_000_000,
  syntaxProblems: 200_000,
  /** Of field groups, JSON and patterns. */
  nesting: 64,
  /** In all tables, after groups are expanded. */
  fields: 1_000_000,
  /** Records times fields. */
  cells: 20_000_000,
  /** In all records, after links and defaults are filled in. */
  storedCharacters: 128 * MEBI,
} as const;

export const BULK_DATA_HINT = "Load bulk data with the database's own tools.";
