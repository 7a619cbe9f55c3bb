//! Any text is read as an annotation, and what it claims is checked.

#![no_main]

use std::time::Duration;

use libfuzzer_sys::fuzz_target;
use tilelp_ide::{Document, Snapshot};

const PROGRAM: &str = "sum(s(X), Y, s(Z)) :- sum(X, Y, Z).\nsum(0, Y, Y).\n";
const TILE_MARKS: [&str; 3] =
    ["% @tile ", "% @tile step\n%   effect: ", "% @tile step\n%   final: "];
/// These take a search to check, so each text gets only one of them.
const OTHER_MARKS: [&str; 3] = ["% @allow ", "% @equiv ", "?- sum(X, Y, s(0)).\n%@ "];

fuzz_target!(|text: &str| {
    let after = |mark| Snapshot::new(Document::new("a.tlp", format!("{mark}{text}\n{PROGRAM}")));
    for mark in TILE_MARKS {
        after(mark).tile_claims();
    }
    after(OTHER_MARKS[text.len() % OTHER_MARKS.len()]).check(|mut limits| {
        limits.time = Duration::from_millis(2);
        limits
    });
});
