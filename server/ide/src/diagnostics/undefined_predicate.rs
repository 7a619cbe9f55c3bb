//! `undefined-predicate`: a call of a predicate that nothing defines.

use tilelp_engine::{Call, Definition};
use tilelp_syntax::{Indicator, ItemKind};

use super::{Code, Diagnostic, Related, Severity};
use crate::wording::listed;
use crate::{PinStatus, Place, Snapshot, Solution, Verdict};

/// The most predicates of the same name that are pointed out.
const NAMESAKES: usize = 3;

pub(super) fn in_clauses(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for item in snapshot.source().items().filter(|item| matches!(item.kind, ItemKind::Clause(_))) {
        for call in snapshot.calls(item).iter().filter(|call| is_undefined(snapshot, call)) {
            let place = snapshot.place(item, call.term.span());
            found.push(mark(snapshot, Severity::Warning, place, &call.predicate));
        }
    }
    found
}

/// The call on which the goal stops is an error. Any other is a warning, as in a clause.
pub(super) fn in_goal(solution: &Solution) -> Vec<Diagnostic> {
    if solution.pin() == Some(PinStatus::Passed) {
        return Vec::new();
    }
    let goal = solution.goal();
    let snapshot = goal.snapshot();
    let raised = solution.error().filter(|thrown| {
        solution.verdict() == Verdict::Error
            && thrown.kind == "existence_error"
            && thrown.place.is_none()
    });
    let diagnose = |call: &Call<'_>| {
        let is_cause = raised.is_some_and(|it| it.message.contains(&call.predicate.to_string()));
        let severity = if is_cause { Severity::Error } else { Severity::Warning };
        mark(snapshot, severity, goal.locate(call.term.span()), &call.predicate)
    };
    let calls = snapshot.program().calls(goal.term().root());
    calls.iter().filter(|call| is_undefined(snapshot, call)).map(diagnose).collect()
}

fn is_undefined(snapshot: &Snapshot, call: &Call<'_>) -> bool {
    snapshot.program().definition(&call.predicate) == Definition::Undefined
}

fn mark(
    snapshot: &Snapshot,
    severity: Severity,
    place: Place,
    predicate: &Indicator,
) -> Diagnostic {
    let namesakes = snapshot.predicates_named(&predicate.name).iter().take(NAMESAKES);
    let names: Vec<_> = namesakes.clone().map(ToString::to_string).collect();
    let message = match names.as_slice() {
        [] => format!("{predicate} is not defined"),
        [only] => format!("{predicate} is not defined, but {only} is"),
        _ => format!("{predicate} is not defined, but {} are", listed(&names)),
    };
    let related = namesakes.filter_map(|other| {
        Some(Related::new(snapshot.first_head(other)?, format!("{other} is defined here")))
    });
    Diagnostic::new(severity, Code::UndefinedPredicate, place, message).with_related(related)
}
