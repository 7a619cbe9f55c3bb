//! Constraints on terms, and goals that wait for variables.

use super::{Arguments, Builtin, control, deterministic, library, private};
use crate::errors::Interrupt;
use crate::machine::Machine;

pub(super) const COROUTINES: &[Builtin] = &[
    deterministic(
        "dif",
        2,
        "The terms are different, and no later binding may make them the same.",
        |m, x| Ok(m.store.differ(x[0], x[1])),
    )
    .logical(),
    library("freeze", 2, "Runs a goal once a variable is bound.").calling(&[(1, 0)]),
    private("$differ", 1, |m, x| Ok(m.store.deny(x[0]))),
    private("$suspend_on", 3, suspend),
    private("$conclude", 0, |m, _| m.conclude()),
    private("$resume_clause", 1, |m, x| {
        m.resume_clause(x[0].index());
        Ok(true)
    }),
    control("$built_in", 1, "", |m, x| m.call_built_in(x[0])),
];

/// `'$suspend_on'(Term, Goal, Shown)` waits for any variable of the term.
fn suspend(
    machine: &mut Machine<'_>,
    &[term, goal, shown, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let variables = machine.store.variables(term);
    machine.store.suspend(&variables, goal, shown);
    Ok(true)
}
