//! Times classic programs in tilelp and in `swipl -O`, and prints the ratios.
//!
//! Each time is a whole process's: start-up, loading and solving. Both systems must give the same
//! answer. Arguments choose programs by name.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

/// The best of so many runs counts, the two systems taking turns.
const RUNS: usize = 3;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let chosen: Vec<_> = env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let mut paths = fs::read_dir(folder)?.map(|it| Ok(it?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();

    println!("| program | tilelp | `swipl -O` | ratio |\n|---|--:|--:|--:|");
    let mut logarithms = Vec::new();
    for path in paths {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        if !chosen.is_empty() && !chosen.iter().any(|it| *it == name) {
            continue;
        }
        let program = if name == "join" { with_facts(&path)? } else { path.clone() };
        let (mut ours, mut theirs) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..RUNS {
            let (our_time, our_answer) = tilelp(&program)?;
            let (their_time, their_answer) = swipl(&program)?;
            if our_answer != their_answer {
                return Err(
                    format!("{name}: tilelp gives {our_answer}, swipl {their_answer}").into()
                );
            }
            (ours, theirs) = (ours.min(our_time), theirs.min(their_time));
        }
        println!("| {name} | {ours:.2} s | {theirs:.2} s | {:.2} |", ours / theirs);
        logarithms.push((ours / theirs).ln());
    }
    let mean = logarithms.iter().sum::<f64>() / logarithms.len() as f64;
    println!("| **geometric mean** | | | **{:.2}** |", mean.exp());
    Ok(())
}

fn tilelp(program: &Path) -> Result<(f64, String)> {
    let flags = ["--goal=result(R)", "--max-answers=1", "--timeout=120", "--json"];
    let (time, output) =
        timed(Command::new(env!("CARGO_BIN_EXE_tilelp")).arg("run").arg(program).args(flags))?;
    let json: serde_json::Value = serde_json::from_str(&output)?;
    let answer = json["goals"][0]["answers"][0]["bindings"]["R"].as_str().ok_or(output.as_str())?;
    Ok((time, answer.to_owned()))
}

fn swipl(program: &Path) -> Result<(f64, String)> {
    let flags = ["-O", "-g", "result(R), writeq(R)", "-t", "halt"];
    timed(Command::new("swipl").args(flags).arg(program))
}

fn timed(command: &mut Command) -> Result<(f64, String)> {
    let start = Instant::now();
    let output = command.output().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    Ok((start.elapsed().as_secs_f64(), String::from_utf8(output.stdout)?))
}

/// A copy of the program, with 100,000 edges that lead to 20,000 nodes.
fn with_facts(program: &Path) -> Result<PathBuf> {
    let mut text = fs::read_to_string(program)?;
    for node in 0..100_000_u64 {
        writeln!(text, "edge({node}, {}).", node * 7919 % 20_000)?;
    }
    let copy = Path::new(env!("CARGO_TARGET_TMPDIR")).join("join.pl");
    fs::write(&copy, text)?;
    Ok(copy)
}
