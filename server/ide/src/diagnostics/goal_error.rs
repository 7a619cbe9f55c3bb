//! `goal-error`: a goal that raises an error.

use super::{Code, Diagnostic, Related, Severity};
use crate::wording::counted;
use crate::{PinStatus, Solution};

pub(super) fn check(solution: &Solution) -> Option<Diagnostic> {
    let thrown = solution.error().filter(|_| solution.pin() != Some(PinStatus::Passed))?;
    let goal = solution.goal();
    let (severity, message) = match solution.answers().len() {
        0 => (Severity::Error, thrown.message.clone()),
        n => (Severity::Warning, format!("after {}: {}", counted(n, "answer"), thrown.message)),
    };
    let origin = thrown.place.map(|span| goal.snapshot().locate(span));
    let related = origin.map(|place| Related::new(place, "this call raises the error"));
    Some(Diagnostic::new(severity, Code::GoalError, goal.place(), message).with_related(related))
}
