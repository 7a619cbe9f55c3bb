//! Runs `result(R)` of a program in a process of its own, and says what that cost.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{fs, io};

use wait4::Wait4;

use crate::Result;

#[derive(Clone, Copy)]
pub(crate) enum Clock {
    Wall,
    /// User and system time, on all threads.
    Processor,
}

/// A whole process: start-up, loading and solving.
pub(crate) struct Run {
    pub(crate) seconds: f64,
    pub(crate) peak_bytes: u64,
    /// The first value of `R`, as `writeq` prints it.
    pub(crate) answer: String,
}

pub(crate) fn tilelp(program: &Path, clock: Clock) -> Result<Run> {
    let flags = ["--goal=result(R)", "--max-answers=1", "--timeout=300", "--json"];
    let binary = env!("CARGO_BIN_EXE_tilelp");
    let run = run(Command::new(binary).arg("run").arg(program).args(flags), clock)?;
    let json: serde_json::Value = serde_json::from_str(&run.answer)?;
    let answer = json["goals"][0]["answers"][0]["bindings"]["R"].as_str();
    Ok(Run { answer: answer.ok_or(run.answer.as_str())?.to_owned(), ..run })
}

/// Runs any goal with at most `cap` bytes of address space. The answer is all the JSON.
pub(crate) fn tilelp_capped(program: &Path, goal: &str, cap: u64, clock: Clock) -> Result<Run> {
    // The status is 1 for a finding, which is no failure here.
    let script = format!("ulimit -v {} && {{ \"$@\"; [ $? -le 1 ]; }}", cap >> 10);
    let mut command = Command::new("sh");
    command.args(["-c", &script, "sh", env!("CARGO_BIN_EXE_tilelp"), "run"]).arg(program);
    run(command.args(["--goal", goal, "--max-answers=1", "--timeout=120", "--json"]), clock)
}

/// The answer is the JSON of the marks, and marks are no failure.
pub(crate) fn tilelp_check(program: &Path, clock: Clock) -> Result<Run> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tilelp"));
    run_allowing(command.args(["check", "--timeout=300", "--json"]).arg(program), clock, &[0, 1])
}

pub(crate) fn swipl(program: &Path, clock: Clock) -> Result<Run> {
    let flags = ["-O", "-g", "result(R), writeq(R)", "-t", "halt"];
    run(Command::new("swipl").args(flags).arg(program), clock)
}

/// The program is compiled to native code first, and that is not counted.
pub(crate) fn gnu_prolog(program: &Path, clock: Clock) -> Result<Run> {
    let main = ":- initialization((result(R), writeq(R), halt)).\n";
    let source = scratch("native.pl", &(fs::read_to_string(program)? + main))?;
    let binary = source.with_extension("");
    run(Command::new("gplc").args(["--no-top-level", "-o"]).arg(&binary).arg(source), clock)?;
    // Its stacks do not grow, and it collects no garbage. The sizes are in KiB, under 2 GiB in all.
    let sizes = [("GLOBALSZ", "1200000"), ("LOCALSZ", "200000"), ("TRAILSZ", "200000")];
    run(Command::new(binary).envs(sizes), clock)
}

/// Writes a generated program into the build folder.
pub(crate) fn scratch(name: &str, text: &str) -> Result<PathBuf> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, text)?;
    Ok(path)
}

/// Runs both so many times, taking turns, and gives the quickest run of each. They must agree.
pub(crate) fn best_of(
    runs: usize,
    ours: impl Fn() -> Result<Run>,
    theirs: impl Fn() -> Result<Run>,
) -> Result<(Run, Run)> {
    let quicker = |best: Run, run: Run| if run.seconds < best.seconds { run } else { best };
    let mut best = (ours()?, theirs()?);
    for _ in 1..runs {
        best = (quicker(best.0, ours()?), quicker(best.1, theirs()?));
    }
    agree(&best.0, &best.1)?;
    Ok(best)
}

pub(crate) fn agree(ours: &Run, theirs: &Run) -> Result<()> {
    if ours.answer == theirs.answer {
        return Ok(());
    }
    Err(format!("tilelp gives {}, and its peer {}", ours.answer, theirs.answer).into())
}

fn run(command: &mut Command, clock: Clock) -> Result<Run> {
    run_allowing(command, clock, &[0])
}

fn run_allowing(command: &mut Command, clock: Clock, statuses: &[i32]) -> Result<Run> {
    let start = Instant::now();
    let spawned = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn();
    let mut child = spawned.map_err(|error| format!("cannot run {command:?}: {error}"))?;
    let answer = io::read_to_string(child.stdout.take().ok_or("no pipe")?)?;
    let ended = child.wait4()?;
    let time = match clock {
        Clock::Wall => start.elapsed(),
        Clock::Processor => ended.rusage.utime + ended.rusage.stime,
    };
    if ended.status.code().is_none_or(|it| !statuses.contains(&it)) {
        return Err(format!("{command:?} ended with {}: {answer}", ended.status).into());
    }
    Ok(Run { seconds: time.as_secs_f64(), peak_bytes: ended.rusage.maxrss, answer })
}
