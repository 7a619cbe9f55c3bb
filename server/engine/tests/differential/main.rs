//! Runs each built-in predicate on cases whose results were recorded from SWI-Prolog.
//!
//! A line of `cases/` is a goal, a tab, and SWI-Prolog's result. Where tilelp differs on purpose,
//! its own result follows another tab. To add a case, add its goal and run `record.pl`.

use std::fs;
use std::path::Path;
use std::time::Duration;

use tilelp_engine::{Cancellation, Limits, Program, Verdict, solve};
use tilelp_syntax::{Shape, SourceFile, quote};

fn outcome(program: &Program, case: &str) -> String {
    let goal = program.source().read_term(&format!("outcome({}, Text)", quote(case))).unwrap();
    let mut limits = Limits::default();
    (limits.answers, limits.time) = (1, Duration::from_secs(60));
    match solve(program, &goal, &limits, &Cancellation::default(), &mut |_| {}).verdict {
        Verdict::Answers(answers) => match answers.found[0].bindings().next().unwrap().1.shape() {
            Shape::String(text) => text.into(),
            other => panic!("{case}: {other:?}"),
        },
        Verdict::Unknown(stop) => format!("unknown: {stop}"),
        other => format!("{other:?}"),
    }
}

#[test]
fn built_ins_agree_with_swi_prolog() {
    let program = Program::new(SourceFile::from(include_str!("harness.pl")));
    let (mut count, mut misses) = (0, String::new());
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/differential/cases");
    for file in fs::read_dir(folder).unwrap() {
        for line in fs::read_to_string(file.unwrap().path()).unwrap().lines() {
            let (case, expected) = match line.split('\t').collect::<Vec<_>>()[..] {
                [case, theirs] => (case, theirs),
                [case, theirs, ours] if theirs != ours => (case, ours),
                _ => panic!("not a recorded case: {line}"),
            };
            let found = outcome(&program, case);
            if found != expected {
                misses += &format!("{case}\n  expected {expected}\n     found {found}\n");
            }
            count += 1;
        }
    }
    assert!(count > 0 && misses.is_empty(), "{misses}");
}
