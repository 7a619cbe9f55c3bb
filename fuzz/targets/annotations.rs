//! Any text is read as each kind of annotation, and what it claims is checked.

#![no_main]

use std::time::Duration;

use libfuzzer_sys::fuzz_target;
use tilelp_ide::{Document, Snapshot};

const PROGRAM: &str = "sum(s(X), Y, s(Z)) :- sum(X, Y, Z).\nsum(0, Y, Y).\n";
const MARKS: [&str; 6] = [
    "",
    "% @tile ",
    "% @tile step\n%   effect: ",
    "% @tile step\n%   final: ",
    "% @equiv ",
    "?- sum(X, Y, s(0)).\n%@ ",
];

fuzz_target!(|text: &str| {
    for mark in MARKS {
        let snapshot = Snapshot::new(Document::new("a.tlp", format!("{mark}{text}\n{PROGRAM}")));
        snapshot.check(|mut limits| {
            limits.time = Duration::from_millis(5);
            limits
        });
    }
});
