//! Which predicates have a logical reading, so that another search may stand in for Prolog's.

use std::cell::Cell;

use rustc_hash::FxHashSet;
use tilelp_proofs::{Definition, Definitions};
use tilelp_syntax::{Indicator, Subterm};

use super::census::Deed;
use super::{Procedure, Program};
use crate::control::Control;

impl Program {
    /// The clauses that an interpreter may run in place of a call of `predicate`: the file's own,
    /// or those of a logical library predicate that calls nothing which the file redefines.
    pub(crate) fn interpretable(&self, predicate: &Indicator) -> Option<&Procedure> {
        if let Some(own) = self.outline(predicate) {
            return self.own_procedure(predicate).filter(|_| !own.declared.is_tabled);
        }
        self.builtin(predicate).filter(|it| it.is_logical && it.is_library())?;
        let procedure = self.library_procedure(predicate)?;
        let mut calls = procedure.bodies().flat_map(|body| self.calls(body));
        calls.all(|call| self.builtin(&call.predicate).is_some()).then_some(procedure)
    }

    /// Whether the clauses of `predicate` may be tried in any order, each to its end.
    pub(crate) fn is_transparent(&self, predicate: &Indicator) -> bool {
        self.interpretable(predicate).is_some_and(|procedure| !procedure.bodies().any(cuts))
    }

    /// Whether the clauses of `from` lead to a call of `to`.
    pub(crate) fn reaches(&self, from: &Indicator, to: &Indicator) -> bool {
        let (mut pending, mut seen) = (vec![from.clone()], FxHashSet::default());
        while let Some(predicate) = pending.pop() {
            let bodies = self.own_procedure(&predicate).into_iter().flat_map(Procedure::bodies);
            for call in bodies.flat_map(|body| self.calls(body)) {
                if call.predicate == *to {
                    return true;
                }
                if seen.insert(call.predicate.clone()) {
                    pending.push(call.predicate);
                }
            }
        }
        false
    }

    /// Whether binding more of the variables of `goal` can only take answers away. It is so when
    /// all that it reaches is conjunction, disjunction and logical built-ins.
    pub(crate) fn is_monotone(&self, goal: Subterm<'_>) -> bool {
        let (mut pending, mut seen) = (vec![goal], FxHashSet::default());
        while let Some(goal) = pending.pop() {
            match (Control::of(goal), goal.indicator()) {
                (Some(Control::And(left, right) | Control::Or(left, right)), _) => {
                    pending.extend([left, right]);
                }
                (Some(_), _) | (_, None) => return false,
                (None, Some(predicate)) => match self.own_procedure(&predicate) {
                    Some(own) if seen.insert(predicate.clone()) => {
                        if own.has_guards() {
                            return false;
                        }
                        pending.extend(own.bodies());
                    }
                    Some(_) => {}
                    None if self.builtin(&predicate).is_some_and(|it| it.is_logical) => {}
                    None if matches!(
                        (&*predicate.name, predicate.arity),
                        ("freeze" | "when", 2)
                    ) =>
                    {
                        pending.push(goal.arguments().at(1));
                    }
                    None => return false,
                },
            }
        }
        true
    }
}

/// Whether `body` has a cut that prunes the choices of its clause.
pub(crate) fn cuts(body: Subterm<'_>) -> bool {
    let mut pending = vec![body];
    while let Some(goal) = pending.pop() {
        match Control::of(goal) {
            Some(Control::Cut) => return true,
            Some(Control::And(left, right) | Control::Or(left, right)) => {
                pending.extend([left, right])
            }
            Some(Control::If { then, otherwise, .. }) => {
                pending.extend([then].into_iter().chain(otherwise))
            }
            Some(Control::Not(_)) | None => {}
        }
    }
    false
}

/// The program as the provers read it.
pub(crate) struct Logic<'p> {
    program: &'p Program,
    /// How many more clauses they may read. Past those, a predicate may succeed with anything.
    allowance: Cell<usize>,
}

impl<'p> Logic<'p> {
    pub(crate) fn new(program: &'p Program, most_clauses: usize) -> Self {
        Self { program, allowance: Cell::new(most_clauses) }
    }
}

impl Definitions for Logic<'_> {
    fn definition(&self, predicate: &Indicator) -> Definition<'_> {
        let program = self.program;
        let own = program.outline(predicate);
        if program.doubt(predicate).is_some() || own.is_some_and(|it| it.declared.is_dynamic) {
            return Definition::Open;
        }
        match program.own_procedure(predicate).or_else(|| program.interpretable(predicate)) {
            Some(found) if found.len() > self.allowance.get() => Definition::Open,
            Some(found) => {
                self.allowance.update(|left| left - found.len());
                Definition::Clauses(found.clauses().iter().map(|it| it.parts()).collect())
            }
            None if program.builtin(predicate).is_some() => Definition::BuiltIn,
            None => Definition::Open,
        }
    }

    fn mentions_destructive(&self) -> bool {
        self.program.may(Deed::Destroy)
    }
}
