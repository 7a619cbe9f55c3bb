//! From start-up to the first answer of a small file.

use crate::row::{Figure, Row};
use crate::{Options, Result, process};

const RUNS: usize = 30;

/// It uses no library, which SWI-Prolog would have to load.
const PROGRAM: &str = "\
sum(0, Y, Y).
sum(s(X), Y, s(Z)) :- sum(X, Y, Z).

result(Z) :- sum(s(s(0)), s(0), Z).
";

pub(crate) fn measure(options: &Options) -> Result<Vec<Row>> {
    let program = process::scratch("startup.pl", PROGRAM)?;
    let (ours, theirs) = process::best_of(
        RUNS,
        || process::tilelp(&program, options.clock),
        || process::swipl(&program, options.clock),
    )?;
    Ok(vec![Row {
        what: "start-up to the first answer".into(),
        ours: Figure::Seconds(ours.seconds),
        peer: "`swipl`",
        theirs: Figure::Seconds(theirs.seconds),
        target: 1.0 / 2.0,
    }])
}
