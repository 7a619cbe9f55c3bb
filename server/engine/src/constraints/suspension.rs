//! Goals that wait for variables.
//!
//! A suspension is `'$suspension'(Woken, Goal, Shown)`, which its variables share. Its goal looks
//! at the store, and suspends itself again if it must. So waking it early is always safe, and
//! calling a copy of it copies the constraint.

use super::{Projection, System, disequality};
use crate::Stop;
use crate::errors::Interrupt;
use crate::machine::Machine;
use crate::store::{Attribute, Cell, Store};
use crate::symbols::Atom;

pub(super) struct Suspensions;

/// One that has not been woken.
#[derive(Clone, Copy)]
pub(crate) struct Suspension {
    woken: Cell,
    pub(crate) goal: Cell,
    /// The constraint as people read it.
    pub(crate) shown: Cell,
}

impl Store {
    /// Calls `goal` once, when any of the unbound `variables` is bound to a term or to another
    /// attributed variable, or is roused.
    pub(crate) fn suspend(&mut self, variables: &[Cell], goal: Cell, shown: Cell) {
        let woken = self.new_variable();
        let suspension = self.compound(Atom::SUSPENSION, &[woken, goal, shown]);
        for &variable in variables {
            let mut others = self.attribute(variable, Attribute::Suspensions).unwrap_or(Cell::NIL);
            while let Some([first, rest]) = self.matches(others, Atom::LIST)
                && self.waiting(first).is_none()
            {
                others = rest;
            }
            let all = self.compound(Atom::LIST, &[suspension, others]);
            self.set_attribute(variable, Attribute::Suspensions, all);
        }
        self.charge(4 * variables.len());
    }

    /// Wakes the goals that wait for a variable, as when its domain has shrunk.
    pub(crate) fn rouse(&mut self, variable: Cell) {
        self.alert_guards(variable);
        if let Some(list) = self.attribute(variable, Attribute::Suspensions) {
            self.set_attribute(variable, Attribute::Suspensions, Cell::NIL);
            self.wake_all(list);
        }
    }

    /// The goals that wait for a variable, oldest first.
    pub(crate) fn suspensions_on(&mut self, variable: Cell) -> Vec<Suspension> {
        self.waiting_in(self.attribute(variable, Attribute::Suspensions).unwrap_or(Cell::NIL))
    }

    /// Every goal that waits, oldest first.
    pub(crate) fn suspensions(&mut self) -> Vec<Suspension> {
        let variables = self.attributed_variables();
        let mut all: Vec<_> =
            variables.into_iter().flat_map(|it| self.suspensions_on(it)).collect();
        all.sort_unstable_by_key(|it| it.woken.index());
        all.dedup_by_key(|it| it.woken);
        all
    }

    fn waiting(&self, suspension: Cell) -> Option<Suspension> {
        let [woken, goal, shown] = self.matches(suspension, Atom::SUSPENSION)?;
        self.resolve(woken).is_variable().then_some(Suspension { woken, goal, shown })
    }

    fn waiting_in(&mut self, list: Cell) -> Vec<Suspension> {
        self.elements(list).0.into_iter().rev().filter_map(|it| self.waiting(it)).collect()
    }

    fn wake_all(&mut self, list: Cell) {
        for Suspension { woken, goal, .. } in self.waiting_in(list) {
            // One that names a variable twice is in its list twice.
            if self.resolve(woken).is_variable() {
                self.unify_constant(woken, Cell::TRUE);
                self.schedule(goal);
            }
        }
    }
}

impl System for Suspensions {
    fn attribute(&self) -> Option<Attribute> {
        Some(Attribute::Suspensions)
    }

    fn bound(&self, machine: &mut Machine<'_>, list: Cell, _: Cell) -> Result<bool, Interrupt> {
        machine.store.wake_all(list);
        Ok(true)
    }

    fn project(
        &self,
        machine: &mut Machine<'_>,
        variable: Cell,
        projection: &mut Projection,
    ) -> Result<(), Stop> {
        let store = &mut machine.store;
        for Suspension { woken, goal, shown } in store.suspensions_on(variable) {
            if !projection.is_new(woken) {
                continue;
            }
            match store.matches(goal, Atom::DIFFER) {
                Some([equations]) => disequality::project(store, equations, projection),
                None => projection.add_as(shown, goal),
            }
        }
        Ok(())
    }

    /// There are infinitely many terms, so disequalities that each can hold can all hold. Nothing
    /// is known of a goal that has not run, or of a disequality on a finite domain.
    fn is_satisfiable(&self, machine: &mut Machine<'_>) -> Result<bool, Stop> {
        let store = &mut machine.store;
        Ok(store.suspensions().into_iter().all(|it| {
            store.matches(it.goal, Atom::DIFFER).is_some_and(|[it]| disequality::is_free(store, it))
        }))
    }
}
