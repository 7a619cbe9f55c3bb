//! Calling goals and catching exceptions.

use super::{
    Arguments, Builtin, Implementation, control, deterministic, library, private, row, test,
};
use crate::Stop;
use crate::errors::{Error, Interrupt};
use crate::machine::{Machine, Next};
use crate::store::Goals;

pub(super) const CONTROL: &[Builtin] = &[
    row("true", 0, "Succeeds.", Implementation::True).logical(),
    row("fail", 0, "Fails.", Implementation::Fail).logical(),
    row("false", 0, "Fails.", Implementation::Fail).logical(),
    library("repeat", 0, "Succeeds again on each backtrack, without end.").logical(),
    row("call", 1, "Runs a goal; a cut inside it stays inside.", Implementation::Call)
        .calling(&[(0, 0)]),
    call(&[(0, 1)]),
    call(&[(0, 2)]),
    call(&[(0, 3)]),
    call(&[(0, 4)]),
    call(&[(0, 5)]),
    call(&[(0, 6)]),
    call(&[(0, 7)]),
    control(":", 2, "Runs a goal in a module.", |m, x| m.call_in(x[0], x[1])),
    library("not", 1, "Succeeds if the goal has no answer, like \\+.").calling(&[(0, 0)]),
    library("once", 1, "The first answer of a goal.").calling(&[(0, 0)]),
    library("ignore", 1, "The first answer of a goal, or success if it has none.")
        .calling(&[(0, 0)]),
    library("forall", 2, "The second goal holds for each answer of the first.")
        .calling(&[(0, 0), (1, 0)]),
    library("catch", 3, "Runs a goal, and the recovery if it throws a ball that matches.")
        .calling(&[(0, 0), (2, 0)]),
    library("catch_with_backtrace", 3, "Like catch/3.").calling(&[(0, 0), (2, 0)]),
    deterministic("throw", 1, "Throws a ball to the nearest catch/3 that matches it.", throw),
    library("apply", 2, "Runs a goal with a list of more arguments."),
    library("call_cleanup", 2, "Runs a goal, and then a clean-up however it ends.")
        .calling(&[(0, 0), (1, 0)]),
    library("setup_call_cleanup", 3, "Like call_cleanup/2, after a set-up.").calling(&[
        (0, 0),
        (1, 0),
        (2, 0),
    ]),
    library("time", 1, "Runs a goal, and reports nothing.").calling(&[(0, 0)]),
    control("$call_body", 2, "", |m, x| m.call_body(x[0], x[1].index())),
    private("$unsupported", 1, |m, x| Err(Stop::Unsupported(m.atomic_text(x[0])?.into()).into())),
    row("$call", 1, "", Implementation::Call),
    control("$yield", 1, "", |_, x| Ok(Next::Yield(x[0]))),
    private("$height", 1, |m, x| Ok(m.store.unify(x[0], m.height()))),
    private("$cut", 1, |m, x| {
        m.cut(x[0].index());
        Ok(true)
    }),
    control("$catch", 4, "", |m, x| Ok(m.enter_catch(x))),
    private("$leave_catch", 2, |m, x| {
        m.leave_catch(x[0], x[1].index());
        Ok(true)
    }),
    test("$is_own", 1, "", |m, x| Ok(m.interpretable(x[0]).is_some_and(|(it, _)| it.is_own()))),
    test("$is_transparent", 1, "", |m, x| Ok(m.interpretable(x[0]).is_some_and(|(_, it)| it))),
    control("$clause", 3, "", |m, x| {
        Ok(m.interpretable(x[0]).map_or(Next::Fail, |(it, _)| m.reflect(it, x[0], Goals::Placed)))
    }),
];

const fn call(goals: &'static [(usize, usize); 1]) -> Builtin {
    row("call", goals[0].1 + 1, "Runs a goal with more arguments added.", Implementation::Call)
        .calling(goals)
}

fn throw(machine: &mut Machine<'_>, &[ball, ..]: &Arguments) -> Result<bool, Interrupt> {
    Err(if ball.is_variable() {
        machine.raise(Error::Instantiation)
    } else {
        Interrupt::Throw(ball)
    })
}
