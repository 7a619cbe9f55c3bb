//! Measures tilelp beside its peers, and prints each ratio beside its target, as Markdown.
//!
//! Arguments choose measurements, or single programs, by name. `--cpu` counts processor time in
//! place of elapsed time, for a machine that is busy with other work.

#[expect(dead_code, reason = "the protocol's tests use the rest")]
#[path = "../tests/protocol/client.rs"]
mod client;
mod constraints;
mod editor;
mod garbage;
mod growth;
mod keystrokes;
mod limits;
mod loading;
mod process;
mod programs;
mod race;
mod row;
mod samples;
mod soak;
mod startup;

use std::env;
use std::error::Error;

use crate::process::Clock;
use crate::row::Row;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Gives its rows of the final table. It may print a table of details first.
type Measurement = fn(&Options) -> Result<Vec<Row>>;

/// `garbage` is first because a child's peak memory is never less than this process's so far.
const MEASUREMENTS: &[(&str, Measurement)] = &[
    ("garbage", garbage::measure),
    ("startup", startup::measure),
    ("loading", loading::measure),
    ("growth", growth::measure),
    ("keystrokes", keystrokes::measure),
    ("soak", soak::measure),
    ("programs", programs::measure),
    ("constraints", constraints::measure),
    ("limits", limits::measure),
];

/// What the command line asks of one measurement.
struct Options<'a> {
    clock: Clock,
    /// The programs to run; all of them if there are none.
    programs: &'a [String],
}

fn main() -> Result<()> {
    let (flags, names): (Vec<_>, Vec<_>) = env::args().skip(1).partition(|it| it.starts_with('-'));
    let clock = if flags.iter().any(|it| it == "--cpu") { Clock::Processor } else { Clock::Wall };
    let mut rows = Vec::new();
    for &(name, measure) in MEASUREMENTS {
        if names.is_empty() || names.iter().any(|it| it == name) {
            rows.extend(measure(&Options { clock, programs: &[] })?);
        } else if race::has_program(name, &names) {
            rows.extend(measure(&Options { clock, programs: &names })?);
        }
    }
    if rows.is_empty() {
        return Err(format!("nothing to measure is called {}", names.join(" or ")).into());
    }
    row::print(&rows);
    Ok(())
}
