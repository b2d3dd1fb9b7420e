use tree_sitter::{Parser, Query};
use tree_sitter_cts::{HIGHLIGHTS_QUERY, INJECTIONS_QUERY, LANGUAGE, LOCALS_QUERY, TAGS_QUERY};

#[test]
fn parses_an_example() {
    let source = include_str!("../../../examples/helpdesk.cts");
    let mut parser = Parser::new();
    parser.set_language(&LANGUAGE.into()).unwrap();
    let tree = parser.parse(source, None).unwrap();
    let root = tree.root_node();
    let tables: Vec<_> = root
        .children(&mut root.walk())
        .filter(|node| node.kind() == "table_declaration")
        .map(|table| &source[table.child_by_field_name("name").unwrap().byte_range()])
        .collect();
    assert!(!root.has_error());
    assert!(tables.contains(&"Ticket"));
}

#[test]
fn compiles_the_queries() {
    for source in [HIGHLIGHTS_QUERY, INJECTIONS_QUERY, LOCALS_QUERY, TAGS_QUERY] {
        let query = Query::new(&LANGUAGE.into(), source).unwrap();
        assert!(query.pattern_count() > 0);
    }
}
