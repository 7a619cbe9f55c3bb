//! Turns a program with a cursor into a finished analysis.

use std::time::Duration;

use tilelp_ide::{Analysis, Cancellation, Document, Goal, Limits, Place, Snapshot, Solution, Span};

/// A goal that no method settles, since its answer lies far down, and the clauses that it needs.
pub(crate) const FAR: &str = "climb(0, 100000000000)";
pub(crate) const CLIMB: &str = "climb(N, N).\nclimb(N, T) :- M is N + 1, climb(M, T).\n";

pub(crate) const EVERYWHERE: Span = Span::new(0, u32::MAX);

pub(crate) fn snapshot(text: &str) -> Snapshot {
    Snapshot::new(Document::new("fixture", text))
}

/// Only a goal that cannot end meets its time limit, however busy the machine is.
pub(crate) fn solve(goal: &Goal) -> Solution {
    let mut limits = goal.limits();
    limits.time = Duration::from_millis(if goal.text().contains(FAR) { 250 } else { 60_000 });
    goal.solve(&limits, &Cancellation::default(), &mut |_| {})
}

/// Limits that a busy machine does not meet.
pub(crate) fn patient() -> Limits {
    let mut limits = Limits::default();
    limits.time = Duration::from_secs(60);
    limits
}

pub(crate) fn analyse(text: &str) -> Analysis {
    finish(Analysis::new(snapshot(text), None))
}

/// Does all the work that is left.
pub(crate) fn finish(mut analysis: Analysis) -> Analysis {
    let (snapshot, unsolved) =
        (analysis.snapshot().clone(), Vec::from_iter(analysis.unsolved().cloned()));
    unsolved.iter().for_each(|goal| analysis.record_solution(solve(goal)));
    analysis.record_findings(snapshot.findings(&Cancellation::default()));
    analysis.record_claims(snapshot.equiv_claims(&patient(), &Cancellation::default()));
    analysis.record_tests(snapshot.unit_tests(&patient(), &Cancellation::default()));
    analysis
}

pub(crate) fn at_cursor(fixture: &str) -> (Analysis, u32) {
    let offset = fixture.find("$0").expect("the fixture has no cursor");
    (analyse(&fixture.replace("$0", "")), offset as u32)
}

/// A place as `line: text`.
pub(crate) fn quote(Place { document, span, .. }: &Place) -> String {
    format!("{}: {}", document.line(span.start), document.text().byte_slice(span.range()))
}
