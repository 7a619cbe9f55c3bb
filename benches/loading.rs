//! Loading 100,000 clauses and answering a goal.

use crate::row::{Figure, Row};
use crate::samples::{SHAPES, Sample};
use crate::{Options, Result, process};

const RUNS: usize = 3;

pub(crate) fn measure(options: &Options) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (shape, make) in SHAPES {
        let Sample { text, goal, .. } = make(100_000);
        let program = process::scratch("loading.pl", &(text + &format!("result(R) :- {goal}.\n")))?;
        let (ours, theirs) = process::best_of(
            RUNS,
            || process::tilelp(&program, options.clock),
            || process::swipl(&program, options.clock),
        )?;
        let what = format!("loading 100,000 clauses of {shape}, and a goal");
        let row = |ours, theirs, target| Row {
            what: what.clone(),
            ours,
            peer: "`swipl -O`",
            theirs,
            target,
        };
        rows.push(row(Figure::Seconds(ours.seconds), Figure::Seconds(theirs.seconds), 1.0));
        rows.push(row(Figure::Bytes(ours.peak_bytes), Figure::Bytes(theirs.peak_bytes), 3.0));
    }
    Ok(rows)
}
