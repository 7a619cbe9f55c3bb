//! What formatting must keep, whatever the text. The fuzz target checks the same.

use ropey::Rope;
use tilelp_syntax::{ItemKind, Printer, SourceFile};

/// The formatted text, once it is known to be stable and to hold all that `text` does.
pub(crate) fn checked(text: &str) -> String {
    let once = formatted(text);
    assert_eq!(formatted(&once), once, "formatting again changed {text:?}");
    assert_eq!(ink(&once), ink(text), "a token or a comment changed in {text:?}");
    assert_eq!(comments(&once), comments(text), "a comment changed in {text:?}");
    assert_eq!(meaning(&once), meaning(text), "a term changed in {text:?}");
    once
}

fn formatted(text: &str) -> String {
    let text = Rope::from(text);
    tilelp_format::format(&SourceFile::parse(&text), &text).apply(&text)
}

/// All but the layout, and the brackets that a body's branches may gain.
fn ink(text: &str) -> String {
    text.replace(|c: char| c.is_whitespace() || "()\u{feff}".contains(c), "")
}

/// Each comment, as the grammar reads it.
fn comments(text: &str) -> Vec<String> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_tilelp::LANGUAGE.into()).unwrap();
    let tree = parser.parse(text, None).unwrap();
    let (mut found, mut pending) = (Vec::new(), vec![tree.root_node()]);
    while let Some(node) = pending.pop() {
        if matches!(node.kind(), "comment" | "block_comment" | "pinned_answer") {
            found.push(text[node.byte_range()].replace("\r\n", "\n").replace('\r', "\n"));
        }
        pending.extend(node.children(&mut node.walk()));
    }
    found
}

fn meaning(text: &str) -> Vec<String> {
    let file = SourceFile::from(text);
    let items = file.items().map(|item| {
        let print = |term: &tilelp_syntax::Term| Printer::new(&item.operators).print(term.root());
        match &item.kind {
            ItemKind::Clause(clause) => format!("{} {:?}", print(&clause.term), clause.tile_name),
            ItemKind::Directive(term) => format!(":- {}", print(term)),
            ItemKind::Goal(goal) => {
                format!("?- {} {:?}", print(&goal.term), goal.pinned.as_ref().map(|it| &it.text))
            }
            _ => format!("broken: {}", &text[item.place(item.span).range()]),
        }
    });
    items.collect()
}
