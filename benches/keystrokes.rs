//! From a keystroke to the fresh diagnostic, through the protocol.

use crate::editor::{Editor, Keystroke};
use crate::process::{self, Clock};
use crate::row::{Figure, Row};
use crate::samples::{SHAPES, Sample};
use crate::{Options, Result};

const KEYSTROKES: usize = 600;

pub(crate) fn measure(options: &Options) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (shape, make) in SHAPES {
        let (small, large) = (make(10_000), make(100_000));
        let [small_time, ours] =
            [&small, &large].map(|it| Figure::Seconds(keystroke(it, options.clock)));
        let what = format!("a keystroke, 100,000 clauses of {shape}");
        let theirs = Figure::Seconds(reload(&large, options.clock)?);
        rows.push(Row {
            what: what.clone(),
            ours,
            peer: "`swipl` loading it again",
            theirs,
            target: 1.0 / 30.0,
        });
        rows.push(Row { what, ours, peer: "tilelp at 10,000", theirs: small_time, target: 3.0 });
    }
    Ok(rows)
}

/// The keystrokes take turns: one leaves the goal without an answer, one makes a syntax error,
/// and one mends each.
fn keystroke(sample: &Sample, clock: Clock) -> f64 {
    let (line, column) = sample.fact;
    let keystrokes = (0..KEYSTROKES).map(|number| {
        let (removed, text, codes): (_, _, &[_]) = match number % 4 {
            0 => (0, "x", &["no-answer"]),
            2 => (0, "(", &["syntax"]),
            _ => (1, "", &[]),
        };
        Keystroke { line, column, removed, text: text.into(), codes }
    });
    Editor::open(&sample.text).time(keystrokes, clock)
}

fn reload(sample: &Sample, clock: Clock) -> Result<f64> {
    let file = process::scratch("reloaded.pl", &sample.text)?;
    let now = match clock {
        Clock::Wall => "get_time",
        Clock::Processor => "statistics(process_cputime)",
    };
    let load = format!("consult({:?})", file.display().to_string());
    let text =
        format!("result(R) :- {load}, call({now}, A), {load}, call({now}, B), R is B - A.\n");
    Ok(process::swipl(&process::scratch("reload.pl", &text)?, clock)?.answer.parse()?)
}
