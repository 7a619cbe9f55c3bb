//! Tells the constraints over lists.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use tilelp_constraints::finite::{Constraint, Domain, Global, Int, Variable};

use super::{CLASH, Refusal, order_of};
use crate::builtins::proper;
use crate::errors::{Error, Interrupt};
use crate::machine::Machine;
use crate::store::Cell;
use crate::symbols::Atom;

impl Machine<'_> {
    /// Tells a constraint on the variables of `before`, and then those of a list.
    pub(crate) fn tell_global(
        &mut self,
        global: Global,
        before: &[Cell],
        list: Cell,
    ) -> Result<bool, Interrupt> {
        let terms = [before, &proper(self, list)?].concat();
        self.tell(|m| {
            let scope = m.unknowns(&terms)?;
            m.post(&Constraint::Global(global, scope))
        })
    }

    /// `tuples_in/2`.
    pub(crate) fn tell_tables(&mut self, tuples: Cell, relation: Cell) -> Result<bool, Interrupt> {
        let (mut rows, mut cells) = (Vec::new(), 0);
        for row in proper(self, relation)? {
            rows.push(self.integers(row)?);
            cells += rows.last().map_or(0, Vec::len);
            self.store.afford(cells * size_of::<Int>())?;
        }
        let rows: Arc<[_]> = rows.into();
        self.tell(|m| {
            for tuple in proper(m, tuples)? {
                let tuple = proper(m, tuple)?;
                let fitting = rows.iter().filter(|it| it.len() == tuple.len());
                let is_whole = fitting.clone().count() == rows.len();
                let table = if is_whole { Arc::clone(&rows) } else { fitting.cloned().collect() };
                let scope = m.unknowns(&tuple)?;
                m.post(&Constraint::Global(Global::Table(table), scope))?;
                m.store.charge(rows.len());
                m.store.afford(m.finite.solver.bytes())?;
            }
            Ok(())
        })
    }

    /// `global_cardinality/2`.
    pub(crate) fn tell_cardinality(&mut self, list: Cell, pairs: Cell) -> Result<bool, Interrupt> {
        let (mut keys, mut counts) = (Vec::new(), Vec::new());
        for pair in proper(self, pairs)? {
            let Some([key, count]) = self.store.matches(pair, Atom::MINUS) else {
                let is_unbound = self.store.resolve(pair).is_variable();
                return Err(self.raise(if is_unbound {
                    Error::Instantiation
                } else {
                    Error::Domain("gcc_pair", pair)
                }));
            };
            keys.push(self.expect_integer(key)?);
            counts.push(count);
        }
        if keys.iter().collect::<FxHashSet<_>>().len() < keys.len() {
            return Err(self.raise(Error::Domain("gcc_unique_key_pairs", pairs)));
        }
        self.tell_global(Global::Cardinality(keys.into()), &counts, list)
    }

    /// `serialized/2`.
    pub(crate) fn tell_serialized(
        &mut self,
        starts: Cell,
        durations: Cell,
    ) -> Result<bool, Interrupt> {
        let durations = self.integers(durations)?;
        Ok(proper(self, starts)?.len() == durations.len()
            && durations.iter().all(|it| *it >= Int::ZERO)
            && self.tell_global(Global::Serialized(durations.into()), &[], starts)?)
    }

    /// The core of `cumulative/2`, on the four variables of each task.
    pub(crate) fn tell_cumulative(&mut self, list: Cell, limit: Cell) -> Result<bool, Interrupt> {
        let limit = self.expect_integer(limit)?;
        self.tell_global(Global::Cumulative(limit), &[], list)
    }

    /// `zcompare/3`.
    pub(crate) fn tell_order(
        &mut self,
        order: Cell,
        left: Cell,
        right: Cell,
    ) -> Result<bool, Interrupt> {
        if let Some((left, right)) = self.integer(left).zip(self.integer(right)) {
            let found = super::ORDERS[(left.cmp(&right) as i8 + 1) as usize];
            return Ok(self.store.unify_constant(order, Cell::atom(found)));
        }
        self.tell(|m| {
            let (left, right) = (m.unknown(left)?, m.unknown(right)?);
            let order = match m.handle(order) {
                Some(handle) if handle.is_order => handle.variable,
                Some(_) => return Err(CLASH),
                None if order.is_variable() => m.enrol(order, true),
                None => m.finite.solver.variable(Domain::single(order_of(order).ok_or(CLASH)?)),
            };
            m.post(&Constraint::Global(Global::Order, vec![order, left, right]))
        })
    }

    fn unknowns(&mut self, terms: &[Cell]) -> Result<Vec<Variable>, Refusal> {
        self.check_overrun()?;
        terms.iter().map(|&it| self.unknown(it)).collect()
    }

    fn integers(&mut self, list: Cell) -> Result<Vec<Int>, Interrupt> {
        self.check_overrun()?;
        proper(self, list)?.into_iter().map(|it| self.expect_integer(it)).collect()
    }
}
