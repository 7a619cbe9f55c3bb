//! The methods that settle a goal, behind one interface, and the scheduler that gives them turns.

mod provers;
mod query;
mod resolution;
mod scheduler;
#[cfg(test)]
mod soundness;
pub(crate) mod trace;

use tilelp_syntax::Term;

pub(crate) use query::{Query, named_variables};
pub(crate) use scheduler::{Effort, Scheduler};

use crate::limits::Watch;
use crate::verdict::Proof;
use crate::{Answer, Cancellation, Limits, Method, Outcome, Program, Stop, Thrown, Verdict};
use query::Solution;

/// Finds the answers of `goal`, or proves that it has none, within `limits`.
///
/// `on_answer` sees each answer as soon as its place in the list is certain.
pub fn solve(
    program: &Program,
    goal: &Term,
    limits: &Limits,
    cancellation: &Cancellation,
    on_answer: &mut dyn FnMut(&Answer),
) -> Outcome {
    if let Some(notation) = goal.notation() {
        let verdict = Verdict::Unknown(Stop::Unsupported(notation.to_string()));
        let (method, output) = (Method::DepthFirst, String::new());
        return Outcome { verdict, method, output, prolog_ends: false, tells_constraints: false };
    }
    let watch = &Watch::start(limits.time, cancellation);
    let wanted = named_variables(goal);
    let query = Query { program, goal: goal.root(), wanted, memory: limits.memory, watch };
    Scheduler::new(&query, limits.answers, Effort::FULL, on_answer).run().0
}

/// A method at work on one goal.
trait Search {
    fn method(&self) -> Method;

    /// Works until something happens, or it has taken `until` steps in all.
    fn advance(&mut self, until: u64) -> Turn;
}

/// How a turn ended. A search goes on only after the first two.
enum Turn {
    Paused,
    Found(Solution),
    /// It has given every answer.
    Exhausted,
    Refuted(Proof),
    Threw(Thrown),
    Stopped(Stop),
    /// The method does not apply.
    GaveUp,
}

/// Whether the provers alone refute a goal, each within `steps` and from the nearest
/// `clauses`. Then so is every instance of it.
pub(crate) fn is_refutable(query: &Query<'_>, steps: u64, clauses: usize) -> bool {
    provers::provers(query, clauses)
        .iter_mut()
        .any(|it| matches!(it.advance(steps), Turn::Refuted(_)))
}
