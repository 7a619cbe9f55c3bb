//! Renames each predicate of whole programs, and asks their goals again.
//!
//! `TILELP_PROGRAMS` may list more folders, as `PATH` does. If a folder has a `goals.jsonl`, each of
//! its lines is a further `goal` for the `program` whose path ends so.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;
use std::{env, fs};

use tilelp_ide::{
    Cancellation, Codebase, Disk, Document, Files, Goal, Snapshot, Usage, Verdict, sources_in,
};

use crate::codebase::{Memory, apply};
use crate::fixture::EVERYWHERE;

const NEW_NAME: &str = "renamed_by_the_test";

/// A goal that takes longer before the renaming is left out.
const QUICK: Duration = Duration::from_millis(300);

#[derive(Debug, Default)]
struct Tally {
    programs: usize,
    renamed: usize,
    refused: usize,
    goals: usize,
    slow_goals: usize,
    comparisons: usize,
}

fn open(document: &Document) -> (Codebase, Snapshot) {
    let codebase = Codebase::new(Arc::new(Memory(vec![document.clone()])));
    let snapshot = Snapshot::open(document.clone(), codebase.workspace());
    (codebase, snapshot)
}

/// What a goal gives, unless it meets the time limit.
fn outcome(goal: &Goal, time: Duration) -> Option<String> {
    let mut limits = goal.limits();
    limits.time = time;
    let start = std::time::Instant::now();
    let solution = goal.solve(&limits, &Cancellation::default(), &mut |_| {});
    let answers: Vec<_> = solution.answers().iter().map(|it| it.top_level(1000).text).collect();
    let (verdict, error) = (solution.verdict(), solution.error().map(|it| &it.kind));
    (verdict != Verdict::Unknown && start.elapsed() < time)
        .then(|| format!("{verdict:?} {answers:?} {error:?}"))
}

fn check(document: &Document, tally: &mut Tally) {
    let (codebase, snapshot) = open(document);
    let before: Vec<_> = snapshot.goals().map(|it| outcome(&it, QUICK)).collect();
    tally.programs += 1;
    tally.goals += before.iter().flatten().count();
    tally.slow_goals += before.iter().filter(|it| it.is_none()).count();

    let occurrences = snapshot.occurrences(EVERYWHERE);
    let heads = occurrences.iter().filter(|it| it.usage == Usage::Definition);
    for (predicate, head) in heads.map(|it| (&it.predicate, it.name)).collect::<BTreeMap<_, _>>() {
        let renamed = match codebase.rename(&snapshot, head.start, NEW_NAME) {
            Ok(edits) => open(&apply(&edits[0])).1,
            Err(refusal) => {
                println!("{}: {predicate}: {refusal}", document.name());
                tally.refused += 1;
                continue;
            }
        };
        tally.renamed += 1;
        let context = format!("{predicate} in {}", document.name());
        let [then, now] = [&occurrences, &renamed.occurrences(EVERYWHERE)];
        let uses = then.iter().filter(|it| it.predicate == *predicate).count();
        assert_eq!(
            now.iter().filter(|it| it.predicate.indicator.name == NEW_NAME).count(),
            uses,
            "{context}"
        );
        assert_eq!((now.len(), renamed.goals().count()), (then.len(), before.len()), "{context}");
        for (goal, before) in renamed.goals().zip(&before).filter(|(_, before)| before.is_some()) {
            assert_eq!(
                outcome(&goal, Duration::from_secs(120)),
                *before,
                "{}, after {context}",
                goal.text()
            );
            tally.comparisons += 1;
        }
    }
}

/// Each `program` and `goal` of a folder's `goals.jsonl`.
fn further_goals(folder: &Path) -> Vec<(PathBuf, String)> {
    let lines = fs::read_to_string(folder.join("goals.jsonl")).unwrap_or_default();
    let records =
        lines.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    records
        .map(|it| (it["program"].as_str().unwrap().into(), it["goal"].as_str().unwrap().into()))
        .collect()
}

#[test]
fn renaming_any_predicate_leaves_the_answers_as_they_were() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let own = ["examples", "tests/cases", "docs"].map(|it| root.join(it));
    let more: Vec<_> = env::var_os("TILELP_PROGRAMS").iter().flat_map(env::split_paths).collect();
    let mut compared = 0;
    for folder in own.into_iter().chain(more) {
        let (goals, mut tally) = (further_goals(&folder), Tally::default());
        for path in sources_in(&folder).map(Result::unwrap) {
            let mut text = Disk.read(&path).unwrap().text().to_string();
            let asked = goals.iter().filter(|(program, _)| path.ends_with(program));
            text.extend(asked.map(|(_, goal)| format!("\n?- {goal} .\n")));
            check(&Document::new(path.display().to_string(), text), &mut tally);
        }
        println!("{}: {tally:?}", folder.display());
        assert!(tally.renamed > 0, "nothing was renamed in {}", folder.display());
        compared += tally.comparisons;
    }
    assert!(compared > 0, "no goal was compared");
}
