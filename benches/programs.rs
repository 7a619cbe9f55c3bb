//! Classic programs, beside `swipl -O` and GNU Prolog.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use crate::race::{self, Race};
use crate::row::{Figure, Row};
use crate::{Options, Result, process};

/// The programs that GNU Prolog does not run, and why.
const BEYOND_GNU_PROLOG: &[(&str, &str)] = &[
    ("dictionary", "no `assoc`"),
    ("join", "too large"),
    ("pi", "no big integers"),
    ("reachability", "no tabling"),
    ("words", "no strings"),
];

pub(crate) fn measure(options: &Options) -> Result<Vec<Row>> {
    println!("| program | tilelp | `swipl -O` | ratio | GNU Prolog | ratio |");
    println!("|---|--:|--:|--:|--:|--:|");
    let mut races = Vec::new();
    for (name, path) in race::chosen("programs", options)? {
        let program = if name == "join" { with_facts(&path)? } else { path };
        let race = Race::run(name, &program, options)?;
        println!("{} {}", race.cells(), gnu_prolog_cells(&race, &program, options)?);
        races.push(race);
    }
    println!();
    let peer = "`swipl -O`";
    let worst = races.iter().max_by(|a, b| a.ratio().total_cmp(&b.ratio())).ok_or("no program")?;
    let worst = Row {
        what: format!("the worst of them, `{}`", worst.name),
        ours: Figure::Seconds(worst.ours.seconds),
        peer,
        theirs: Figure::Seconds(worst.theirs.seconds),
        target: 1.5,
    };
    Ok(vec![race::geometric_mean(&races, "classic programs", peer, 0.8), worst])
}

fn gnu_prolog_cells(race: &Race, program: &Path, options: &Options) -> Result<String> {
    if let Some((_, reason)) = BEYOND_GNU_PROLOG.iter().find(|(name, _)| *name == race.name) {
        return Ok(format!("{reason} | |"));
    }
    let run = process::gnu_prolog(program, options.clock)?;
    process::agree(&race.ours, &run)?;
    Ok(format!("{} | {:.2} |", Figure::Seconds(run.seconds), race.ours.seconds / run.seconds))
}

/// A copy of the program, with 100,000 edges that lead to 20,000 nodes.
fn with_facts(program: &Path) -> Result<PathBuf> {
    let mut text = fs::read_to_string(program)?;
    for node in 0..100_000_u64 {
        writeln!(text, "edge({node}, {}).", node * 7919 % 20_000)?;
    }
    process::scratch("join.pl", &text)
}
