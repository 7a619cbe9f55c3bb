//! Times a folder of programs in tilelp and in `swipl -O`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::process::{self, Run};
use crate::row::{Figure, Row};
use crate::{Options, Result};

const RUNS: usize = 3;

/// One program's best runs.
pub(crate) struct Race {
    pub(crate) name: String,
    pub(crate) ours: Run,
    pub(crate) theirs: Run,
}

impl Race {
    pub(crate) fn run(name: String, program: &Path, options: &Options) -> Result<Self> {
        let (ours, theirs) = process::best_of(
            RUNS,
            || process::tilelp(program, options.clock),
            || process::swipl(program, options.clock),
        )
        .map_err(|error| format!("{name}: {error}"))?;
        Ok(Self { name, ours, theirs })
    }

    pub(crate) fn ratio(&self) -> f64 {
        self.ours.seconds / self.theirs.seconds
    }

    /// Its name, both times and their ratio, as cells of a table.
    pub(crate) fn cells(&self) -> String {
        let [ours, theirs] = [&self.ours, &self.theirs].map(|run| Figure::Seconds(run.seconds));
        format!("| {} | {ours} | {theirs} | {:.2} |", self.name, self.ratio())
    }
}

/// Whether the measurement has a folder of programs, with one of these names in it.
pub(crate) fn has_program(measurement: &str, names: &[String]) -> bool {
    names.iter().any(|name| folder(measurement).join(name).with_extension("pl").exists())
}

/// The names and paths of the measurement's chosen programs.
pub(crate) fn chosen(measurement: &str, options: &Options) -> Result<Vec<(String, PathBuf)>> {
    let mut programs = Vec::new();
    for entry in fs::read_dir(folder(measurement))? {
        let path = entry?.path();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if options.programs.is_empty() || options.programs.contains(&name) {
            programs.push((name, path));
        }
    }
    programs.sort();
    Ok(programs)
}

/// The ratio of two geometric means is the geometric mean of the ratios.
pub(crate) fn geometric_mean(races: &[Race], kind: &str, peer: &'static str, target: f64) -> Row {
    let mean = |side: fn(&Race) -> &Run| {
        let sum: f64 = races.iter().map(|race| side(race).seconds.ln()).sum();
        Figure::Seconds((sum / races.len() as f64).exp())
    };
    let what = format!("{} {kind}, geometric mean", races.len());
    Row { what, ours: mean(|race| &race.ours), peer, theirs: mean(|race| &race.theirs), target }
}

fn folder(measurement: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches").join(measurement)
}
