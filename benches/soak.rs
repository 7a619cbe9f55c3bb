//! The server's memory over 100,000 edits, each of which brings a name that was never seen.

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
    editor.time((0..EDITS / 10).map(edit), options.clock);
    let early = editor.resident_bytes()?;
    editor.time((EDITS / 10..EDITS).map(edit), options.clock);
    Ok(vec![Row {
        what: "the server's memory after 100,000 edits".into(),
        ours: Figure::Bytes(editor.resident_bytes()?),
        peer: "after 10,000",
        theirs: Figure::Bytes(early),
        target: 1.25,
    }])
}
