//! The calls that a body makes.

use tilelp_syntax::{Clause, Indicator, LIST, Neck, Shape, Subterm};

use super::Program;
use crate::builtins::{Builtin, GRAMMAR_BODY};
use crate::control::Control;

/// A place where a predicate is called.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call<'t> {
    /// The goal, or the closure that `call/N` or a grammar rule gives more arguments.
    pub term: Subterm<'t>,
    /// The predicate that it calls.
    pub predicate: Indicator,
}

impl Program {
    /// The calls in a body or a goal, from left to right, through control constructs and the goals
    /// that built-in predicates take.
    pub fn calls<'t>(&self, body: Subterm<'t>) -> Vec<Call<'t>> {
        self.calls_with(body, 0)
    }

    /// The calls in a clause's body.
    pub fn calls_in<'t>(&self, clause: &'t Clause) -> Vec<Call<'t>> {
        bodies(clause).flat_map(|(body, extra)| self.calls_with(body, extra)).collect()
    }

    fn calls_with<'t>(&self, goal: Subterm<'t>, extra: usize) -> Vec<Call<'t>> {
        let mut calls = Vec::new();
        visit_goals(goal, extra, &mut |term, predicate| {
            let predicate = predicate?;
            let builtin = self.builtin(&predicate);
            match term.matches::<2>(":") {
                Some(_) => calls.extend(self.qualified_call(term, &predicate)),
                None => calls.push(Call { term, predicate }),
            }
            builtin
        });
        calls
    }

    /// The call in `module:goal`, if it is of one of the project's predicates.
    fn qualified_call<'t>(&self, term: Subterm<'t>, whole: &Indicator) -> Option<Call<'t>> {
        let [module, term] = term.matches(":")?;
        let mut predicate = term.indicator()?;
        predicate.arity += whole.arity - 2;
        predicate.name =
            self.modules.link(self.modules.named(module.callable()?.0), &predicate).name;
        self.outline(&predicate).is_some().then_some(Call { term, predicate })
    }
}

/// The parts of a clause that run, and how many arguments each goal in them is given.
pub(super) fn bodies(clause: &Clause) -> impl Iterator<Item = (Subterm<'_>, usize)> {
    let guard = clause.head().matches(",").filter(|_| clause.neck() == Neck::SingleSided);
    let extra = if clause.neck() == Neck::Grammar { GRAMMAR_BODY } else { 0 };
    guard.map(|[_, guard]| guard).into_iter().chain(clause.body()).map(move |it| (it, extra))
}

/// Visits each term that stands as a goal, with its predicate if it has one. `visit` gives the
/// built-in that it is, for the goals among its arguments to be visited too.
pub(super) fn visit_goals<'t>(
    goal: Subterm<'t>,
    extra: usize,
    visit: &mut dyn FnMut(Subterm<'t>, Option<Indicator>) -> Option<&'static Builtin>,
) {
    let mut pending: Vec<_> = vec![goals_in(goal, extra)];
    while let Some(goals) = pending.last_mut() {
        let Some((term, extra)) = goals.next() else {
            pending.pop();
            continue;
        };
        let extra = added(extra);
        let predicate = term.indicator().map(|it| Indicator { arity: it.arity + extra, ..it });
        let Some(builtin) = visit(term, predicate) else { continue };
        let written = builtin.goals.iter().rev().filter(|goal| goal.0 < term.arguments().len());
        let inner = written.map(|&(at, extra)| (term.arguments().at(at), extra));
        let inner = inner.chain(lambda_body(term, extra));
        pending.extend(inner.map(|(goal, extra)| goals_in(goal, extra)));
    }
}

/// The goals and nonterminals that control constructs join in `body`, from left to right, and
/// what each is given: `extra` arguments, or none inside the braces of a grammar body.
pub(super) fn goals_in(
    body: Subterm<'_>,
    extra: usize,
) -> impl Iterator<Item = (Subterm<'_>, usize)> {
    let mut pending = vec![(body, extra)];
    std::iter::from_fn(move || {
        loop {
            let (term, extra) = pending.pop()?;
            let is_grammar = extra == GRAMMAR_BODY;
            let is_terminal =
                || term.matches::<2>(LIST).is_some() || term.matches::<0>("{}").is_some();
            if let Some(control) = Control::of(term).filter(|_| extra == 0 || is_grammar) {
                pending.extend(control.parts().rev().map(|part| (part, extra)));
            } else if let Some([goal]) = term.matches("{}").filter(|_| is_grammar) {
                pending.push((goal, 0));
            } else if !(is_grammar && is_terminal()) {
                return Some((term, extra));
            }
        }
    })
}

/// How many arguments a goal is given.
pub(super) fn added(extra: usize) -> usize {
    if extra == GRAMMAR_BODY { 2 } else { extra }
}

/// The body of a lambda that is given `extra` arguments, and how many of them are left for it.
pub(super) fn lambda_body(term: Subterm<'_>, extra: usize) -> Option<(Subterm<'_>, usize)> {
    let [parameters, body] = term.matches(">>")?;
    Some((body, extra.checked_sub(count_parameters(parameters)?)?))
}

/// How many arguments a lambda takes, if that is plain to see.
fn count_parameters(parameters: Subterm<'_>) -> Option<usize> {
    let (mut list, mut count) = (parameters.matches("/").map_or(parameters, |[_, it]| it), 0);
    while let Some([_, tail]) = list.matches(LIST) {
        (list, count) = (tail, count + 1);
    }
    matches!(list.shape(), Shape::Nil).then_some(count)
}
