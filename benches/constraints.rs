//! Finite-domain puzzles, beside SWI-Prolog's `library(clpfd)`.

use crate::race::{self, Race};
use crate::row::Row;
use crate::{Options, Result};

pub(crate) fn measure(options: &Options) -> Result<Vec<Row>> {
    println!("| puzzle | tilelp | `library(clpfd)` | ratio |\n|---|--:|--:|--:|");
    let mut races = Vec::new();
    for (name, program) in race::chosen("constraints", options)? {
        let race = Race::run(name, &program, options)?;
        println!("{}", race.cells());
        races.push(race);
    }
    println!();
    Ok(vec![race::geometric_mean(&races, "constraint puzzles", "`library(clpfd)`", 1.0 / 5.0)])
}
