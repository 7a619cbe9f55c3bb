//! The peak memory of a deterministic loop that makes garbage, at two lengths.

use crate::row::{Figure, Row};
use crate::{Options, Result, process};

/// Each turn builds a term that the next one drops.
const LOOP: &str = "\
turn(0, state(Last, _), Last) :- !.
turn(N, _, Last) :- M is N - 1, turn(M, state(N, [M, f(_), N]), Last).
";

pub(crate) fn measure(options: &Options) -> Result<Vec<Row>> {
    let peak = |turns: u64| -> Result<Figure> {
        let text = format!("{LOOP}result(Last) :- turn({turns}, none, Last).\n");
        let run = process::tilelp(&process::scratch("garbage.pl", &text)?, options.clock)?;
        Ok(Figure::Bytes(run.peak_bytes))
    };
    Ok(vec![Row {
        what: "memory of a loop of 100 million turns".into(),
        ours: peak(100_000_000)?,
        peer: "tilelp at 10 million",
        theirs: peak(10_000_000)?,
        // Two runs of one program differ by some pages.
        target: 1.05,
    }])
}
