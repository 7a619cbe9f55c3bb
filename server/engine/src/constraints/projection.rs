//! The constraints on some terms, as goals: to show in an answer, or to tell again on a copy.

use rustc_hash::FxHashSet;

use super::SYSTEMS;
use crate::Stop;
use crate::machine::Machine;
use crate::store::{Cell, Record, Store};
use crate::symbols::Atom;

#[derive(Default)]
pub(crate) struct Projection {
    /// Each constraint as people read it, and as a goal that tells it.
    goals: Vec<(Cell, Cell)>,
    seen: FxHashSet<Cell>,
}

impl Projection {
    /// Whether this is the first that is heard of a constraint. A pointer or a count names it.
    pub(crate) fn is_new(&mut self, key: Cell) -> bool {
        self.seen.insert(key)
    }

    /// Adds a call of a built-in.
    pub(crate) fn add(&mut self, store: &mut Store, goal: Cell) {
        self.add_as(goal, store.compound(Atom::BUILT_IN, &[goal]));
    }

    /// Adds a constraint that reads as `shown`, and that `goal` tells. `[]` is not shown.
    pub(crate) fn add_as(&mut self, shown: Cell, goal: Cell) {
        self.goals.push((shown, goal));
    }

    pub(crate) fn shown(&self) -> Vec<Cell> {
        self.goals.iter().map(|&(shown, _)| shown).filter(|&it| it != Cell::NIL).collect()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.goals.is_empty()
    }
}

impl Machine<'_> {
    /// The constraints that the variables of `term` lead to.
    pub(crate) fn project(&mut self, term: Cell) -> Result<Projection, Stop> {
        let mut projection = Projection::default();
        if !self.store.is_constrained() {
            return Ok(projection);
        }
        let (mut frontier, mut visited) = (term, 0);
        loop {
            for variable in self.store.variables(frontier) {
                if !self.store.is_attributed(variable) || !projection.is_new(variable) {
                    continue;
                }
                self.check_overrun()?;
                for system in SYSTEMS {
                    if system
                        .attribute()
                        .is_some_and(|it| self.store.attribute(variable, it).is_some())
                    {
                        system.project(self, variable, &mut projection)?;
                    }
                }
            }
            let added: Vec<_> = projection.goals[visited..].iter().map(|it| it.1).collect();
            if added.is_empty() {
                return Ok(projection);
            }
            (frontier, visited) = (self.store.list(&added), projection.goals.len());
        }
    }

    /// The constraints that an answer with these `values` shows.
    pub(crate) fn residue(&mut self, values: Cell) -> Result<Vec<Cell>, Stop> {
        self.project_all(values).map(|it| it.shown())
    }

    /// Whether the store may bear on a call of `goal`.
    pub(crate) fn constrains(&mut self, goal: Cell) -> bool {
        !self.project_all(goal).is_ok_and(|it| it.is_empty())
    }

    fn project_all(&mut self, term: Cell) -> Result<Projection, Stop> {
        let mut projection = self.project(term)?;
        if self.store.is_constrained() {
            SYSTEMS.iter().try_for_each(|system| system.project_rest(self, &mut projection))?;
        }
        Ok(projection)
    }

    /// Copies a term out of the heap, with its constraints, for [`Store::restore`].
    #[inline]
    pub(crate) fn preserve(&mut self, term: Cell) -> Result<Record, Stop> {
        let term = self.with_constraints(term)?;
        self.store.record(&[term])
    }

    /// Equal for two terms that, with their constraints, differ only in the names of variables.
    pub(crate) fn constrained_variant(&mut self, term: Cell) -> Result<Record, Stop> {
        let term = self.with_constraints(term)?;
        self.store.variant(&[term])
    }

    #[inline]
    fn with_constraints(&mut self, mut term: Cell) -> Result<Cell, Stop> {
        if self.store.is_constrained() {
            let goals = self.project(term)?.goals.into_iter().map(|(_, goal)| goal);
            let parts: Vec<_> = [term].into_iter().chain(goals).collect();
            if parts.len() > 1 {
                term = self.store.compound(Atom::CONSTRAINED, &parts);
            }
        }
        Ok(term)
    }
}

impl Store {
    /// Copies a preserved term into the heap, and schedules the telling of its constraints.
    #[inline]
    pub(crate) fn restore(&mut self, record: &Record) -> Cell {
        let [term] = self.instantiate(record);
        if !self.is_constrained()
            || self.functor(term).is_none_or(|it| it.name != Atom::CONSTRAINED)
        {
            return term;
        }
        let parts = self.argument_addresses(term);
        parts.clone().skip(1).for_each(|address| self.schedule(self.at(address)));
        self.at(parts.start)
    }
}
