//! What labelling and the `fd_` predicates ask of a variable.

use std::cmp::Reverse;

use tilelp_constraints::finite::{Domain, Int};

use crate::builtins::proper;
use crate::errors::{Error, Interrupt};
use crate::machine::Machine;
use crate::store::{Cell, Tag};

/// Something to know of a variable.
#[derive(Clone, Copy)]
pub(crate) enum Aspect {
    Min,
    Max,
    Size,
    Domain,
    Degree,
}

impl Machine<'_> {
    pub(crate) fn has_domain(&self, term: Cell) -> bool {
        self.handle(term).is_some_and(|it| !it.is_order)
    }

    /// Unifies `result` with an aspect of an integer or a variable.
    pub(crate) fn unify_aspect(
        &mut self,
        aspect: Aspect,
        term: Cell,
        result: Cell,
    ) -> Result<bool, Interrupt> {
        self.rewind();
        let domain = self.domain_of(term)?;
        let value = match aspect {
            Aspect::Min => self.write_bound(domain.min()),
            Aspect::Max => self.write_bound(domain.max()),
            Aspect::Size => self.write_bound(&domain.size()),
            Aspect::Domain => self.write_domain(&domain),
            Aspect::Degree => Cell::count(
                self.handle(term).map_or(0, |it| self.finite.solver.degree(it.variable)),
            ),
        };
        Ok(self.store.unify(result, value))
    }

    /// Raises an error unless each element of a list has a finite domain.
    pub(crate) fn expect_finite(&mut self, list: Cell) -> Result<bool, Interrupt> {
        self.rewind();
        for term in proper(self, list)? {
            if !self.domain_of(term)?.is_finite() {
                return Err(self.raise(Error::Instantiation));
            }
        }
        Ok(true)
    }

    /// Gives the variable to label next, and the list from its first variable on. It fails when none
    /// is left. `selection` is the place of the option in `leftmost`, `ff`, `ffc`, `min`, `max`.
    pub(crate) fn choose_variable(&mut self, [selection, list, chosen, rest]: [Cell; 4]) -> bool {
        let (store, mut open) = (&mut self.store, list);
        while open.tag() == Tag::List && !store.resolve(store.at(open.index())).is_variable() {
            open = store.resolve(store.at(open.index() + 1));
            store.charge(2);
        }
        let best = match selection.index() {
            0 => (open.tag() == Tag::List).then(|| store.at(open.index())),
            1 => self.least_by(open, |domain, _| domain.size()),
            2 => self.least_by(open, |domain, degree| (domain.size(), Reverse(degree()))),
            3 => self.least_by(open, |domain, _| domain.min().clone()),
            _ => self.least_by(open, |domain, _| Reverse::<Int>(domain.max().clone())),
        };
        best.is_some_and(|it| self.store.unify(chosen, it) && self.store.unify(rest, open))
    }

    /// The first variable of a list that has the least key.
    fn least_by<K: Ord>(
        &mut self,
        list: Cell,
        key: impl Fn(&Domain, &dyn Fn() -> usize) -> K,
    ) -> Option<Cell> {
        self.rewind();
        let (terms, solver) = (self.store.elements(list).0, &self.finite.solver);
        let open = terms.into_iter().filter_map(|term| Some((term, self.handle(term)?.variable)));
        let least = open.min_by_key(|&(_, it)| key(solver.domain(it), &|| solver.degree(it)));
        least.map(|(term, _)| term)
    }

    fn domain_of(&mut self, term: Cell) -> Result<Domain, Interrupt> {
        match self.handle(term).filter(|it| !it.is_order) {
            Some(handle) => Ok(self.finite.solver.domain(handle.variable).clone()),
            None if self.store.resolve(term).is_variable() => Ok(Domain::ALL),
            None => self.expect_integer(term).map(Domain::single),
        }
    }
}
