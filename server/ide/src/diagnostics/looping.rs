//! `loop`: a goal on which Prolog is proved never to end.

use super::{Code, Diagnostic, Severity};
use crate::Solution;

pub(super) fn check(solution: &Solution) -> Option<Diagnostic> {
    let cycle = solution.facts().cycle.as_ref().filter(|_| !solution.goal().expects_a_loop())?;
    let goal = solution.goal();
    let message = solution.why_prolog_loops()?;
    let related = goal.snapshot().related(&cycle.related);
    Some(
        Diagnostic::new(Severity::Warning, Code::Loop, goal.place(), message).with_related(related),
    )
}
