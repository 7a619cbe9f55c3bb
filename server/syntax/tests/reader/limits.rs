//! Very long and very deep input, on a small stack.

use tilelp_syntax::{ItemKind, MAX_FILE_BYTES, MAX_NESTING, SourceFile};

/// For each item, its number of nodes or its error.
fn sizes(text: String) -> Vec<Result<usize, String>> {
    let read = move || {
        let file = SourceFile::from(text.as_str());
        let sizes = file.items().map(|item| match &item.kind {
            ItemKind::Clause(clause) => Ok(clause.term.nodes().len()),
            ItemKind::Broken(broken) => Err(broken.error.to_string()),
            other => panic!("{other:?}"),
        });
        sizes.collect()
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(read).unwrap().join().unwrap()
}

fn nested(depth: usize) -> String {
    format!("{}a{}.\nq.", "f(".repeat(depth), ")".repeat(depth))
}

#[test]
fn brackets_nest_up_to_the_limit() {
    let refusal = Err("brackets nest deeper than the limit of 10,000".to_owned());
    assert_eq!(sizes(nested(MAX_NESTING)), [Ok(MAX_NESTING + 1), Ok(1)]);
    assert_eq!(sizes(nested(MAX_NESTING + 1)), [refusal.clone(), Ok(1)]);
    assert_eq!(sizes("[".repeat(1_000_000) + ".\nq."), [refusal, Ok(1)]);
}

#[test]
fn lists_and_chains_have_any_length() {
    assert_eq!(sizes(format!("p([{}a]).", "a,".repeat(499_999))), [Ok(1_000_002)]);
    assert_eq!(sizes(format!("p :- {}a.", "a,".repeat(50_000))), [Ok(100_003)]);
    assert_eq!(sizes(format!("p({}a).", "- ".repeat(50_000))), [Ok(50_002)]);
}

#[test]
fn a_quote_may_close_beyond_the_first_window() {
    assert_eq!(sizes(format!("p('{}').\nq.", "a.\n".repeat(10_000))), [Ok(2), Ok(1)]);
}

#[test]
fn a_huge_text_is_one_broken_item() {
    let refusal = Err("the file is larger than the limit of 64 MiB".to_owned());
    assert_eq!(sizes(" ".repeat(MAX_FILE_BYTES + 1)), [refusal]);
}
