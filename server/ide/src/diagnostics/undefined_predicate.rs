//! `undefined-predicate`: a call of a predicate that nothing defines.

pub(super) mod fixes;

use tilelp_engine::{Call, Definition, Program};
use tilelp_syntax::{Indicator, Located, Span};

use super::discontiguous::clause_of;
use super::{Code, Diagnostic, Related, Severity};
use crate::wording::listed;
use crate::{PinStatus, Place, Snapshot, Solution, Verdict};
use fixes::near_predicates;

/// The most predicates of the same name that are pointed out.
const NAMESAKES: usize = 3;

/// To guess at a name is to read all names. So a message does that only for the first so many
/// calls of a file, and in a program of at most so many predicates. The fixes always do.
const FEW_CALLS: usize = 20;
const FEW_PREDICATES: usize = 2000;

/// A call in a clause, with a span that counts from its item.
#[derive(Clone)]
pub(crate) struct UndefinedCall {
    span: Span,
    predicate: Indicator,
}

pub(super) fn calls(program: &Program, item: Located<'_>) -> impl Iterator<Item = UndefinedCall> {
    let calls = clause_of(item).into_iter().flat_map(|clause| program.calls_in(clause));
    let undefined = calls.filter(|call| is_undefined(program, call));
    undefined.map(|call| UndefinedCall { span: call.term.span(), predicate: call.predicate })
}

pub(super) fn in_clauses(
    snapshot: &Snapshot,
    calls: &[(Located<'_>, UndefinedCall)],
) -> Vec<Diagnostic> {
    let marks = calls.iter().enumerate().map(|(count, (item, call))| {
        let place = snapshot.place(*item, call.span);
        mark(snapshot, Severity::Warning, place, &call.predicate, count < FEW_CALLS)
    });
    marks.collect()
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
        let ending = format!("{} is not defined", call.predicate);
        let module = raised.and_then(|it| it.message.strip_suffix(&ending));
        let is_cause = module.is_some_and(|it| it.is_empty() || it.ends_with(':'));
        let severity = if is_cause { Severity::Error } else { Severity::Warning };
        mark(snapshot, severity, goal.locate(call.term.span()), &call.predicate, is_cause)
    };
    let calls = snapshot.program().calls(goal.term().root());
    calls.iter().filter(|call| is_undefined(snapshot.program(), call)).map(diagnose).collect()
}

fn is_undefined(program: &Program, call: &Call<'_>) -> bool {
    program.definition(&call.predicate) == Definition::Undefined
}

fn mark(
    snapshot: &Snapshot,
    severity: Severity,
    place: Place,
    predicate: &Indicator,
    may_guess: bool,
) -> Diagnostic {
    let (others, related) = namesakes(snapshot, predicate);
    let may_guess = may_guess && snapshot.program().predicate_count() <= FEW_PREDICATES;
    let message = match others {
        Some(others) => format!("{predicate} is not defined, but {others}"),
        None if may_guess && let Some(near) = near_predicates(snapshot, predicate).next() => {
            format!("{predicate} is not defined; is it meant to be {near}?")
        }
        None => format!("{predicate} is not defined"),
    };
    Diagnostic::new(severity, Code::UndefinedPredicate, place, message).with_related(related)
}

/// The program's predicates of the same name, as in `p/1 and p/3 are`, and where they are.
pub(super) fn namesakes(
    snapshot: &Snapshot,
    predicate: &Indicator,
) -> (Option<String>, Vec<Related>) {
    let namesakes = snapshot.program().predicates_named(&predicate.name).take(NAMESAKES);
    let names: Vec<_> = namesakes.clone().map(ToString::to_string).collect();
    let verb = if names.len() == 1 { "is" } else { "are" };
    let related = namesakes.filter_map(|other| {
        Some(Related::new(snapshot.first_head(other)?, format!("{other} is defined here")))
    });
    ((!names.is_empty()).then(|| format!("{} {verb}", listed(&names))), related.collect())
}
