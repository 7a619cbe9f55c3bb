//! The occurs check, and other searches for variables.
//!
//! A search flags each subterm in which it met no variable, and later ones skip it. So a ground
//! term is walked once, however often it is bound.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Cell, Store, Visits};

/// A term whose arguments are being searched.
pub(super) struct Visit {
    /// The argument that holds it.
    holder: usize,
    /// The end of the arguments that `holder` is among.
    siblings_end: usize,
    /// Whether those before `holder` were all ground.
    siblings_ground: bool,
}

impl Store {
    /// Whether the unbound `variable` is inside the resolved `value`.
    #[inline(always)]
    pub(crate) fn would_cycle(&mut self, variable: Cell, value: Cell) -> bool {
        value.may_hold_variables() && !variable.is_flagged() && self.occurs(variable, value)
    }

    #[inline(never)]
    fn occurs(&mut self, variable: Cell, term: Cell) -> bool {
        self.any_variable(term, |found| found.index() == variable.index())
    }

    pub(crate) fn is_ground(&mut self, term: Cell) -> bool {
        !self.any_variable(term, |_| true)
    }

    /// The variables of a term, by first occurrence.
    pub(crate) fn variables(&mut self, term: Cell) -> Vec<Cell> {
        let mut found = IndexSet::<_, FxBuildHasher>::default();
        self.any_variable(term, |variable| {
            found.insert(variable);
            false
        });
        found.into_iter().collect()
    }

    fn any_variable(&mut self, term: Cell, mut wanted: impl FnMut(Cell) -> bool) -> bool {
        let term = self.resolve(term);
        if !term.may_hold_variables() {
            return term.is_variable() && wanted(term);
        }
        let mut visits = Visits::new(self);
        let mut rest: Range<usize> = self.argument_addresses(term);
        let mut ground = true;
        self.charge(rest.len());
        self.path.clear();
        let found = loop {
            let Some(address) = rest.next() else {
                let Some(visit) = self.path.pop() else { break false };
                if ground {
                    self.assign(visit.holder, self.resolve(self.cells[visit.holder]).flagged());
                }
                ground &= visit.siblings_ground;
                rest = visit.holder + 1..visit.siblings_end;
                continue;
            };
            let argument = self.resolve(self.cells[address]);
            if argument.is_variable() {
                if wanted(argument) {
                    break true;
                }
                ground = false;
            } else if argument.may_hold_variables() {
                let inner = self.argument_addresses(argument);
                if visits.is_new(argument.index(), inner.len()) {
                    let visit =
                        Visit { holder: address, siblings_end: rest.end, siblings_ground: ground };
                    self.path.push(visit);
                    (rest, ground) = (inner, true);
                } else {
                    ground = false;
                }
            }
        };
        self.charge(visits.count);
        found
    }
}
