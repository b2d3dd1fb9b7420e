//! The grammar of CTS (Concise Table Schema) for the `tree-sitter` crate.
//!
//! ```
//! let mut parser = tree_sitter::Parser::new();
//! parser.set_language(&tree_sitter_cts::LANGUAGE.into()).unwrap();
//! let tree = parser.parse("Book> Id%, Title!", None).unwrap();
//! assert_eq!(tree.root_node().child(0).unwrap().kind(), "table_declaration");
//! ```

use tree_sitter_language::LanguageFn;

extern "C" {
    fn tree_sitter_cts() -> *const ();
}

/// The grammar, which converts into a `tree_sitter::Language`.
// SAFETY: the function is the one that tree-sitter generated in `src/parser.c`.
pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_cts) };

/// Every kind of node with its fields and children, as JSON.
pub const NODE_TYPES: &str = include_str!("../../src/node-types.json");

/// Syntax highlighting.
pub const HIGHLIGHTS_QUERY: &str = include_str!("../../queries/highlights.scm");

/// The JSON and SQL inside annotations.
pub const INJECTIONS_QUERY: &str = include_str!("../../queries/injections.scm");

/// Definitions of names, and their uses.
pub const LOCALS_QUERY: &str = include_str!("../../queries/locals.scm");

/// Symbols for code navigation.
pub const TAGS_QUERY: &str = include_str!("../../queries/tags.scm");
