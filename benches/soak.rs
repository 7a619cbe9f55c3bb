//! The server's memory over 100,000 edits, each of which brings a name that was never seen.

use std::ops::Range;

use crate::editor::{Editor, Keystroke};
use crate::row::{Figure, Row};
use crate::samples::SHAPES;
use crate::{Options, Result};

const EDITS: usize = 100_000;

pub(crate) fn measure(options: &Options) -> Result<Vec<Row>> {
    let lines =
        |it: usize| format!("new_{it:06}(atom_{it:06}). ?- new_{it:06}(X), order_0(a0, X).");
    let width = lines(0).len() as u32;
    let (_, make) = SHAPES[0];
    let mut editor = Editor::open(&format!("{}\n{}", " ".repeat(width as usize), make(500).text));
    let edit = |it| Keystroke {
        line: 0,
        column: 0,
        removed: width,
        text: lines(it),
        codes: &["no-answer"],
    };
    let mut memory_after = |edits: Range<usize>| {
        editor.time(edits.map(edit), options.clock);
        editor.resident_bytes().map(Figure::Bytes)
    };
    let early = memory_after(0..EDITS / 10)?;
    let halfway = memory_after(EDITS / 10..EDITS / 2)?;
    let ours = memory_after(EDITS / 2..EDITS)?;
    // A leak shows in both; what fills up once shows only in the first.
    let rows = [("after 10,000", early, 1.25), ("after 50,000", halfway, 1.05)];
    let what = "the server's memory after 100,000 edits";
    Ok(rows
        .map(|(peer, theirs, target)| Row { what: what.into(), ours, peer, theirs, target })
        .into())
}
