//! Posting constraints, and running their propagators to a fixed point.

use super::propagator::{Outcome, Propagator};
use super::store::{PropagatorId, Store};
use super::{Constraint, Domain, Int, Mark, Relation, Variable};
use crate::{Budget, Exhausted};

/// Why the solver did not reach a fixed point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The constraints have no solution. Only [`Solver::undo`] may follow.
    Inconsistent,
    /// The budget ran out. [`Solver::propagate`] goes on from there.
    Exhausted,
    /// A value has over a million bits. Only [`Solver::undo`] may follow.
    TooLarge,
}

impl From<Exhausted> for Halt {
    fn from(_: Exhausted) -> Self {
        Self::Exhausted
    }
}

/// A store of constraints over integers.
///
/// [`post`](Self::post), [`restrict`](Self::restrict) and [`equate`](Self::equate) take effect in the
/// next [`propagate`](Self::propagate), and [`undo`](Self::undo) forgets what that had left to do.
#[derive(Debug, Default)]
pub struct Solver {
    pub(super) store: Store,
    pub(super) propagators: Vec<Propagator>,
    /// The pairs that are yet to be merged.
    equal: Vec<(Variable, Variable)>,
    propagator_bytes: usize,
}

impl Solver {
    /// A new variable.
    pub fn variable(&mut self, domain: Domain) -> Variable {
        self.store.variable(domain, false)
    }

    /// The one variable that stands for all that are known to equal this one. For one that came
    /// from [`variable`](Self::variable), so does this.
    #[inline]
    pub fn representative(&self, variable: Variable) -> Variable {
        self.store.representative(variable)
    }

    /// The values that propagation has left a variable.
    #[inline]
    pub fn domain(&self, variable: Variable) -> &Domain {
        self.store.domain(self.representative(variable))
    }

    /// How many propagators wait on a variable.
    pub fn degree(&self, variable: Variable) -> usize {
        self.store.watchers(self.representative(variable)).count()
    }

    /// Adds a constraint.
    ///
    /// # Panics
    ///
    /// If a node lacks its operands, or a global constraint its variables.
    pub fn post(&mut self, constraint: &Constraint) -> Result<(), Halt> {
        match constraint {
            Constraint::Formula(nodes) => self.require(nodes),
            Constraint::Global(global, scope) => {
                let scope = scope.iter().map(|&it| self.representative(it)).collect();
                self.attach(Propagator::global(global.clone(), scope))
            }
        }
    }

    /// Adds a comparison with an integer, faster than [`post`](Self::post) does.
    pub fn restrict(
        &mut self,
        variable: Variable,
        relation: Relation,
        to: &Int,
    ) -> Result<(), Halt> {
        let variable = self.representative(variable);
        match relation {
            Relation::Equal => self.store.fix(variable, to),
            Relation::Unequal => self.store.remove(variable, to),
            Relation::Less => self.store.at_most(variable, &to.previous()),
            Relation::AtMost => self.store.at_most(variable, to),
            Relation::Greater => self.store.at_least(variable, &to.next()),
            Relation::AtLeast => self.store.at_least(variable, to),
        }
    }

    /// Makes two variables one.
    pub fn equate(&mut self, left: Variable, right: Variable) {
        self.equal.push((left, right));
    }

    /// Narrows the domains until no propagator has more to say.
    pub fn propagate(&mut self, budget: &mut Budget) -> Result<(), Halt> {
        loop {
            while let Some((left, right)) = self.equal.pop() {
                self.merge(left, right)?;
            }
            budget.spend(std::mem::take(&mut self.store.work) as u64)?;
            let Some(id) = self.store.next_due() else { return Ok(()) };
            self.run(id)?;
        }
    }

    /// Takes one of the variables that have got a value or another representative.
    pub fn next_changed(&mut self) -> Option<Variable> {
        self.store.news.pop()
    }

    /// From now on, [`next_changed`](Self::next_changed) also gives each variable that has got a
    /// smaller domain or a new propagator.
    pub fn report_all_changes(&mut self) {
        self.store.reports_all = true;
    }

    /// Makes every propagator due. It must follow an undo to a mark at which some were.
    pub fn wake_all(&mut self) {
        self.store.wake_all();
    }

    /// Makes the present state one that [`undo`](Self::undo) can come back to.
    pub fn mark(&mut self) -> Mark {
        self.store.mark()
    }

    /// What [`mark`](Self::mark) would give. It differs from a mark once anything has changed since.
    pub fn position(&self) -> Mark {
        self.store.position()
    }

    /// Comes back to a mark, which stays valid.
    pub fn undo(&mut self, mark: Mark) {
        self.equal.clear();
        self.store.undo(mark);
        for propagator in self.propagators.drain(self.store.statuses.len()..) {
            self.propagator_bytes -= propagator.bytes();
        }
    }

    /// About how much memory it holds.
    pub fn bytes(&self) -> usize {
        self.store.bytes() + self.propagator_bytes
    }

    pub(super) fn attach(&mut self, propagator: Propagator) -> Result<(), Halt> {
        propagator.prepare(&mut self.store)?;
        let (id, change) = (self.store.enlist(propagator.is_costly()), propagator.trigger());
        for &variable in &propagator.scope {
            if self.store.value(variable).is_none() {
                self.store.watch(variable, change, id);
            }
        }
        self.propagator_bytes += propagator.bytes();
        self.propagators.push(propagator);
        Ok(())
    }

    fn run(&mut self, id: PropagatorId) -> Result<(), Halt> {
        let (store, propagator) = (&mut self.store, &mut self.propagators[id.index()]);
        let status = &mut store.statuses[id.index()];
        // While it counts as queued, its own changes do not wake it.
        let ignores_itself = status.is_alive && propagator.ignores_itself();
        status.is_queued = ignores_itself;
        if !status.is_alive {
            return Ok(());
        }
        let before = status.progress as usize;
        let mut progress = before;
        store.work += 1 + propagator.scope.len();
        let outcome = propagator.run(store, &mut progress);
        if ignores_itself {
            store.statuses[id.index()].is_queued = false;
        }
        match outcome? {
            Outcome::Waiting if progress == before => {}
            Outcome::Waiting => store.advance(id, progress as u32),
            Outcome::Entailed => store.kill(id),
            Outcome::Equal(left, right) => {
                store.kill(id);
                self.equal.push((left, right));
            }
        }
        Ok(())
    }

    /// Rewrites the propagators of one variable for the other, so that `X ≠ Y` sees `X = Y`.
    fn merge(&mut self, left: Variable, right: Variable) -> Result<(), Halt> {
        let (mut kept, mut gone) = (self.representative(left), self.representative(right));
        if kept == gone {
            return Ok(());
        }
        let rank = |it| (!self.store.is_auxiliary(it), self.store.weight(it));
        if rank(kept) < rank(gone) {
            (kept, gone) = (gone, kept);
        }
        self.store.intersect(kept, &self.store.domain(gone).clone())?;
        if let Some(value) = self.store.value(kept).cloned() {
            return self.store.fix(gone, &value);
        }
        self.store.work += self.store.weight(gone);
        self.store.merge(gone, kept);
        for id in self.store.watchers(gone).collect::<Vec<_>>() {
            if self.store.statuses[id.index()].is_alive {
                self.store.kill(id);
                let renamed = self.propagators[id.index()].renamed(&self.store);
                self.store.work += renamed.scope.len();
                self.attach(renamed)?;
            }
        }
        Ok(())
    }
}
