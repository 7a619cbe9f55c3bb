//! Horn programs: what every method of proof works on.

mod clause;
mod description;
mod symbol;

use std::collections::BTreeSet;
use std::sync::Arc;

pub(crate) use clause::{Atom, Clause, ClauseBuilder, Node, NodeId, PredicateId, SymbolId, Terms};
pub(crate) use description::Description;
pub use symbol::Symbol;
pub(crate) use symbol::{Kind, Label};
use tilelp_syntax::Indicator;

/// A goal and the predicates that it reaches, as Horn clauses that succeed at least as often.
///
/// Build one with [`Horn::approximate`]. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Horn(pub(crate) Arc<Program>);

#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) symbols: Arc<[Symbol]>,
    /// The first is [`PredicateId::GOAL`].
    pub(crate) predicates: Vec<Predicate>,
    pub(crate) clauses: Vec<Clause>,
}

#[derive(Clone, Debug)]
pub(crate) struct Predicate {
    pub(crate) arity: usize,
    pub(crate) description: Description,
    /// Positions in [`Program::clauses`] of the clauses with this head.
    pub(crate) clauses: Vec<usize>,
    /// Positions of the clauses that call it.
    pub(crate) callers: Vec<usize>,
}

impl Predicate {
    pub(crate) fn new(description: Description, arity: usize) -> Self {
        Self { arity, description, clauses: Vec::new(), callers: Vec::new() }
    }

    pub(crate) fn auxiliary(description: &'static str, arity: usize) -> Self {
        Self::new(Description::Auxiliary(description), arity)
    }

    pub(crate) fn named(indicator: Indicator) -> Self {
        let arity = indicator.arity;
        Self::new(Description::Named(indicator), arity)
    }
}

impl Program {
    /// A program with no clauses yet, and only the goal's predicate.
    pub(crate) fn new(symbols: Arc<[Symbol]>) -> Self {
        Self { symbols, predicates: vec![Predicate::auxiliary("the goal", 0)], clauses: Vec::new() }
    }

    pub(crate) fn predicate(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.index()]
    }

    pub(crate) fn declare(&mut self, predicate: Predicate) -> PredicateId {
        self.predicates.push(predicate);
        PredicateId::new(self.predicates.len() - 1)
    }

    pub(crate) fn add(&mut self, clause: Clause) {
        let position = self.clauses.len();
        self.predicates[clause.head.predicate.index()].clauses.push(position);
        for atom in &clause.body {
            let callers = &mut self.predicates[atom.predicate.index()].callers;
            if callers.last() != Some(&position) {
                callers.push(position);
            }
        }
        self.clauses.push(clause);
    }
}

/// The clauses that a bottom-up evaluation has yet to apply.
///
/// It sweeps from the last clause to the first, again and again, as a predicate's clauses tend to
/// come after those that call it.
pub(crate) struct Agenda {
    /// The clauses before this position have never been applied.
    unseen: usize,
    this_sweep: BTreeSet<usize>,
    /// The predicates that have grown during this sweep.
    grown: BTreeSet<PredicateId>,
}

impl Agenda {
    pub(crate) fn new(program: &Program) -> Self {
        let unseen = program.clauses.len();
        Self { unseen, this_sweep: BTreeSet::new(), grown: BTreeSet::new() }
    }

    /// The clause to apply now. It stays the same until [`Self::applied`] is called.
    pub(crate) fn current<'a>(&mut self, program: &'a Program) -> Option<&'a Clause> {
        if self.unseen > 0 {
            return Some(&program.clauses[self.unseen - 1]);
        }
        if self.this_sweep.is_empty() {
            for predicate in std::mem::take(&mut self.grown) {
                self.this_sweep.extend(&program.predicate(predicate).callers);
            }
        }
        self.this_sweep.last().map(|&position| &program.clauses[position])
    }

    /// Retires the current clause, which may have made the predicate of its head grow.
    pub(crate) fn applied(&mut self, grown: Option<PredicateId>) {
        if self.unseen > 0 {
            self.unseen -= 1;
        } else {
            self.this_sweep.pop_last();
        }
        self.grown.extend(grown);
    }
}
