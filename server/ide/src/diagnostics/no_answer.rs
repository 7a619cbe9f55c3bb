//! `no-answer`: a goal that is proved never to succeed.

use super::{Code, Diagnostic, Severity};
use crate::solution::End;
use crate::{PinStatus, Solution};

pub(super) fn check(solution: &Solution) -> Option<Diagnostic> {
    let End::NoAnswer(_, explanation) = &solution.facts().end else { return None };
    if solution.pin() == Some(PinStatus::Passed) {
        return None;
    }
    let goal = solution.goal();
    let message = format!("no answer: {}", solution.explanation()?);
    let related = goal.snapshot().related(&explanation.related);
    Some(
        Diagnostic::new(Severity::Error, Code::NoAnswer, goal.place(), message)
            .with_related(related),
    )
}
