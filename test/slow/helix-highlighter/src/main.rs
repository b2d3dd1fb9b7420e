//! Highlights stdin as Helix does, and prints each stretch of text after its scope and a tab.
//! The one argument is a runtime folder of Helix.

use std::{env, fs, io, path::PathBuf, time::Duration};

use ropey::Rope;
use tree_house::highlighter::{Highlight, Highlighter};
use tree_house::tree_sitter::{Grammar, Query};
use tree_house::{InjectionLanguageMarker, Language, LanguageConfig, LanguageLoader, Syntax};

struct OnlyCts(LanguageConfig);

impl LanguageLoader for OnlyCts {
    fn language_for_marker(&self, _: InjectionLanguageMarker) -> Option<Language> {
        None
    }

    fn get_config(&self, _: Language) -> Option<&LanguageConfig> {
        Some(&self.0)
    }
}

fn main() {
    let runtime = PathBuf::from(env::args().nth(1).expect("a runtime folder"));
    let query = |name| fs::read_to_string(runtime.join(format!("queries/cts/{name}.scm"))).unwrap();
    // SAFETY: the library is this project's generated parser.
    let grammar = unsafe { Grammar::new("cts", &runtime.join("grammars/cts.so")) }.unwrap();
    for name in ["indents", "textobjects"] {
        Query::new(grammar, &query(name), |_, _| Ok(())).unwrap();
    }
    let config = LanguageConfig::new(
        grammar,
        &query("highlights"),
        &query("injections"),
        &query("locals"),
    )
    .unwrap();

    let mut scopes = Vec::new();
    config.configure(|name| {
        (!name.starts_with("local.")).then(|| {
            scopes.push(name.to_owned());
            Highlight::new(scopes.len() as u32 - 1)
        })
    });

    let text = io::read_to_string(io::stdin()).unwrap();
    let rope = Rope::from_str(&text);
    let loader = OnlyCts(config);
    let syntax = Syntax::new(
        rope.slice(..),
        Language::new(0),
        Duration::from_secs(60),
        &loader,
    )
    .unwrap();
    let mut highlighter = Highlighter::new(&syntax, rope.slice(..), &loader, ..);
    while highlighter.next_event_offset() != u32::MAX {
        let start = highlighter.next_event_offset() as usize;
        highlighter.advance();
        if let Some(highlight) = highlighter.active_highlights().next_back() {
            let end = highlighter.next_event_offset() as usize;
            println!("{}\t{}", scopes[highlight.idx()], &text[start..end]);
        }
    }
}
