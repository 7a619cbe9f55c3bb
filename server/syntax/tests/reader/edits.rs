//! An edited file equals a fresh reading of its text, and shares what the edit left alone.

use std::ops::Range;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use ropey::Rope;
use tilelp_syntax::{Edit, ItemKind, SourceFile};

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "p(a).\n", "q(X) :-\n  p(X), r.\n", "a likes b.\n", "s(\"😀\").\r\n", "?- p(X).\n", "%?- p(X).\n",
    "%@ X = a.\n", "   X = a.\n", ";  false.\n", "% @tile t\n", "%   effect: a\n", "% @equiv a ~ b\n",
    "% A comment that is long enough to push what follows it over the end of a window.\n",
    ":- op(700, xfx, likes).\n", ":- op(0, xfx, likes).\n", "#!", "%?-", "%", "?-", ":-", "=>",
    ":- set_prolog_flag(double_quotes, codes).\n", "/*", "*/", "'", "\"", "`", "\\", "0'", "1_", "1",
    "(", ")", "[", "]", "{", "}", ",", "|", ".", ". ", "-", "=", "p", "X", "é", "😀", "“", " ", "  ",
    "\n", "\n", "\r\n", "\r", "\u{a0}", "\u{feff}", "\u{2028}", "\0", "\u{1}",
    "”", "’", "{|", "||", "|}", ":",
];

fn text(fragments: Range<usize>) -> impl Strategy<Value = String> {
    let fragment = prop_oneof![select(&FRAGMENTS[..15]), select(FRAGMENTS)];
    prop::collection::vec(fragment, fragments).prop_map(|parts| parts.concat())
}

/// Replaces some characters.
fn apply(file: &SourceFile, text: &mut Rope, range: Range<usize>, new: &str) -> SourceFile {
    let [start, old_end] = [range.start, range.end].map(|at| text.char_to_byte(at) as u32);
    text.remove(range.clone());
    text.insert(range.start, new);
    file.edit(text, Edit { start, old_end, new_end: start + new.len() as u32 })
}

#[track_caller]
fn assert_fresh(file: &SourceFile, text: &Rope) {
    let fresh = SourceFile::parse(text);
    for (edited, fresh) in file.items().zip(fresh.items()) {
        assert_eq!((edited.offset, edited.span), (fresh.offset, fresh.span));
        assert_eq!(format!("{:?}", edited.kind), format!("{:?}", fresh.kind));
        assert_eq!(edited.is_at_margin, fresh.is_at_margin);
        assert_eq!(edited.operators, fresh.operators);
        assert_eq!(file.get(edited.index).offset, edited.offset);
    }
    assert_eq!(file.len(), fresh.len());
    assert_eq!(file.operators(), fresh.operators());
    assert_eq!(file.annotations(text), fresh.annotations(text));

    let (clauses, others): (Vec<_>, Vec<_>) =
        file.items().partition(|it| matches!(it.kind, ItemKind::Clause(_)));
    assert!(file.non_clauses().map(|it| it.index).eq(others.iter().map(|it| it.index)));
    for (count, clause) in clauses.iter().enumerate() {
        assert_eq!(file.clauses_before(clause.index), count);
        assert_eq!(file.nth_clause(count).unwrap().index, clause.index);
        assert_eq!(file.find(clause.key).unwrap().index, clause.index);
    }
    assert!(file.nth_clause(clauses.len()).is_none());
}

/// The indices of the items that are not shared with `old`.
fn unshared(new: &SourceFile, old: &SourceFile) -> Vec<usize> {
    let is_shared = |item| old.items().any(|old| Arc::ptr_eq(old.item, item));
    new.items().filter(|new| !is_shared(new.item)).map(|new| new.index).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn random_edits_equal_a_fresh_reading(
        start in text(0..120),
        edits in prop::collection::vec((any::<Index>(), 0..12_usize, text(0..3)), 1..12),
    ) {
        let mut text = Rope::from(start);
        let mut file = SourceFile::parse(&text);
        for (at, removed, inserted) in edits {
            let at = at.index(text.len_chars() + 1);
            let end = text.len_chars().min(at + removed);
            let old = file;
            file = apply(&old, &mut text, at..end, &inserted);
            assert_fresh(&file, &text);
            let difference = file.difference(&old);
            assert!(difference.added.iter().map(|it| it.index).eq(unshared(&file, &old)));
            assert!(difference.removed.iter().map(|it| it.index).eq(unshared(&old, &file)));
        }
    }

    #[test]
    fn the_grammar_needs_no_error_recovery(text in text(0..60), noise in ".{0,20}") {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&tree_sitter_tilelp::LANGUAGE.into()).unwrap();
        let tree = parser.parse(text + &noise, None).unwrap();
        prop_assert!(!tree.root_node().has_error(), "{}", tree.root_node().to_sexp());
    }
}

#[test]
fn an_edit_shares_every_other_item() {
    let mut text = Rope::from("p(a).\n?- p(X).\n".repeat(600));
    let old = SourceFile::parse(&text);
    let at = old.get(700).offset as usize + "p(".len();
    let new = apply(&old, &mut text, at..at, "long_");
    assert_eq!(unshared(&new, &old), [700]);
    assert_fresh(&new, &text);
}

#[test]
fn edits_may_add_and_remove_many_items() {
    let mut text = Rope::from("p.\n".repeat(2000));
    let mut file = SourceFile::parse(&text);
    let many = "q.\n".repeat(1500);
    for (range, new) in [(900..4500, ""), (30..30, &many), (0..0, "/*"), (0..2, ""), (0..6900, "")]
    {
        file = apply(&file, &mut text, range, new);
        assert_fresh(&file, &text);
    }
    assert!(file.is_empty());
}

#[test]
fn keys_stay_in_order_however_many_items_come_at_one_place() {
    let mut text = Rope::from("a.\nz.\n");
    let mut file = SourceFile::parse(&text);
    for _ in 0..200 {
        file = apply(&file, &mut text, 3..3, "m.\n");
        assert_fresh(&file, &text);
    }
}

/// A fresh reading of so much text is shared among threads, where an edit is read by one.
#[test]
fn a_large_text_reads_the_same_however_it_is_shared_out() {
    let clauses = "% A sentence.\np(a) :-\n  a likes b.\n?- p(X).\n%@ X = a.\n".repeat(3000);
    let operator = ":- op(700, xfx, likes).\n";
    for text in [
        format!("{operator}{clauses}{clauses}"),
        format!("{clauses}{operator}{clauses}"),
        format!("{operator}/*{clauses}{clauses}*/q."),
    ] {
        let mut rope = Rope::new();
        assert_fresh(&apply(&SourceFile::from(""), &mut rope, 0..0, &text), &rope);
    }
}

#[test]
fn a_quote_is_closed_from_far_below() {
    let mut text = Rope::from(format!("p('a\n{}q.\n", "p.\n".repeat(5000)));
    let old = SourceFile::parse(&text);
    let at = text.len_chars() - "q.\n".len();
    let new = apply(&old, &mut text, at..at + 1, "b')");
    assert_eq!((old.len(), new.len()), (5002, 1));
}

#[test]
fn an_edit_that_does_not_fit_reads_the_whole_text() {
    let text = Rope::from("a. b. c.");
    let edit = Edit { start: 50, old_end: 9, new_end: 1 };
    assert_fresh(&SourceFile::from("a.").edit(&text, edit), &text);
}
