//! `pinned-answer`: answers under a goal that it does not give, or that cannot be read.

use super::{Code, Diagnostic, Severity};
use crate::{PinStatus, Solution};

pub(super) fn check(solution: &Solution) -> Option<Diagnostic> {
    let PinStatus::Failed(message) = solution.pin()? else { return None };
    let goal = solution.goal();
    let place = goal.snapshot().document().place(goal.pinned_span()?);
    Some(Diagnostic::new(Severity::Error, Code::PinnedAnswer, place, message))
}
