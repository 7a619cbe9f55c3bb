//! The variables' domains, the trail that restores them, and the propagators that they wake.

use std::collections::VecDeque;

use super::{Domain, Halt, Int};

/// How often a variable wakes its propagators while its domain stays infinite, and up to what length
/// of bound. Without a limit, `X > Y, Y > X, X > 0` would raise its bounds for ever.
const MOST_INFINITE_CHANGES: u32 = 64;
const MOST_INFINITE_WORDS: usize = 1 << 10;

/// An unknown integer of one [`Solver`](super::Solver).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(u32);

impl Variable {
    /// The variable that was made after `index` others.
    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// How many variables were made before it.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A state of a [`Solver`](super::Solver) to come back to: the length of its trail.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mark(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct PropagatorId(pub(super) u32);

impl PropagatorId {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A change of a domain. Each kind is also one of the kinds that follow it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    Fixed,
    Bounds,
    Any,
}

#[derive(Clone, Debug)]
struct State {
    domain: Domain,
    /// The length of the trail just after this state was last saved.
    saved_at: usize,
    infinite_changes: u32,
    /// The words on the heap that only this state holds.
    words: usize,
}

#[derive(Debug)]
struct Links {
    /// The propagators to wake, by [`Change`].
    watchers: [Vec<PropagatorId>; 3],
    /// The variable that has taken its place, or itself.
    parent: Variable,
    /// How many variables it stands for.
    members: usize,
    /// Whether the solver made it for a part of a formula.
    is_auxiliary: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Status {
    /// How many items at the front of its working order the propagator is done with.
    pub(super) progress: u32,
    pub(super) is_alive: bool,
    pub(super) is_queued: bool,
    pub(super) is_costly: bool,
}

impl Status {
    #[inline]
    fn enqueue(&mut self, id: PropagatorId, queues: &mut [VecDeque<PropagatorId>; 2]) {
        if self.is_alive && !self.is_queued {
            self.is_queued = true;
            queues[usize::from(self.is_costly)].push_back(id);
        }
    }
}

#[derive(Debug)]
enum Undo {
    Variable,
    State(Variable, State),
    Merge(Variable),
    Propagator,
    Watch(Variable, Change),
    Progress(PropagatorId, u32),
    Death(PropagatorId),
}

#[derive(Debug, Default)]
pub(super) struct Store {
    states: Vec<State>,
    links: Vec<Links>,
    pub(super) statuses: Vec<Status>,
    trail: Vec<Undo>,
    /// The newest mark. A state that was saved after it need not be saved again.
    floor: usize,
    /// The cheap propagators that are due, and the costly ones.
    queues: [VecDeque<PropagatorId>; 2],
    /// The variables that have been fixed or merged, for the solver's user to take.
    pub(super) news: Vec<Variable>,
    /// Whether any other change to a variable is news too.
    pub(super) reports_all: bool,
    /// The steps that are not yet charged to a budget.
    pub(super) work: usize,
    /// Counts the changes of domains.
    pub(super) changes: u64,
    words: usize,
}

impl Store {
    pub(super) fn variable(&mut self, domain: Domain, is_auxiliary: bool) -> Variable {
        let variable = Variable::from_index(self.states.len());
        self.trail.push(Undo::Variable);
        let words = domain.words();
        self.words += words;
        self.states.push(State { domain, saved_at: self.trail.len(), infinite_changes: 0, words });
        let watchers = Default::default();
        self.links.push(Links { watchers, parent: variable, members: 1, is_auxiliary });
        variable
    }

    pub(super) fn variables(&self) -> impl ExactSizeIterator<Item = Variable> + use<> {
        (0..self.states.len()).map(Variable::from_index)
    }

    #[inline]
    pub(super) fn domain(&self, variable: Variable) -> &Domain {
        &self.states[variable.index()].domain
    }

    #[inline]
    pub(super) fn min(&self, variable: Variable) -> &Int {
        self.domain(variable).min()
    }

    #[inline]
    pub(super) fn max(&self, variable: Variable) -> &Int {
        self.domain(variable).max()
    }

    #[inline]
    pub(super) fn bounds(&self, variable: Variable) -> (Int, Int) {
        (self.min(variable).clone(), self.max(variable).clone())
    }

    #[inline]
    pub(super) fn value(&self, variable: Variable) -> Option<&Int> {
        self.domain(variable).value()
    }

    #[inline]
    pub(super) fn truth(&self, variable: Variable) -> Option<bool> {
        self.value(variable).map(|it| it.sign() != 0)
    }

    pub(super) fn are_fixed(&self, variables: &[Variable]) -> bool {
        variables.iter().all(|&it| self.value(it).is_some())
    }

    #[inline]
    pub(super) fn confine(
        &mut self,
        variable: Variable,
        low: &Int,
        high: &Int,
    ) -> Result<(), Halt> {
        let domain = self.domain(variable);
        if low <= domain.min() && high >= domain.max() {
            return Ok(());
        }
        self.replace(variable, domain.between(low, high))
    }

    #[inline]
    pub(super) fn at_least(&mut self, variable: Variable, low: &Int) -> Result<(), Halt> {
        self.confine(variable, low, &Int::Sup)
    }

    #[inline]
    pub(super) fn at_most(&mut self, variable: Variable, high: &Int) -> Result<(), Halt> {
        self.confine(variable, &Int::Inf, high)
    }

    pub(super) fn fix(&mut self, variable: Variable, value: &Int) -> Result<(), Halt> {
        self.confine(variable, value, value)
    }

    pub(super) fn decide(&mut self, variable: Variable, truth: bool) -> Result<(), Halt> {
        self.fix(variable, &Int::Small(truth.into()))
    }

    #[inline]
    pub(super) fn remove(&mut self, variable: Variable, value: &Int) -> Result<(), Halt> {
        let domain = self.domain(variable);
        if domain.contains(value) { self.replace(variable, domain.without(value)) } else { Ok(()) }
    }

    pub(super) fn intersect(&mut self, variable: Variable, other: &Domain) -> Result<(), Halt> {
        self.work += other.words();
        let domain = self.domain(variable);
        if domain.is_subset(other) {
            return Ok(());
        }
        self.replace(variable, domain.intersection(other))
    }

    /// Keeps only the values in these intervals.
    pub(super) fn keep(
        &mut self,
        variable: Variable,
        intervals: impl IntoIterator<Item = (Int, Int)>,
    ) -> Result<(), Halt> {
        self.intersect(variable, &Domain::union(intervals).ok_or(Halt::Inconsistent)?)
    }

    /// Gives a variable a smaller domain.
    fn replace(&mut self, variable: Variable, domain: Option<Domain>) -> Result<(), Halt> {
        let domain = domain.ok_or(Halt::Inconsistent)?;
        let state = &mut self.states[variable.index()];
        let change = if domain.value().is_some() {
            Change::Fixed
        } else if domain.min() != state.domain.min() || domain.max() != state.domain.max() {
            Change::Bounds
        } else {
            Change::Any
        };
        if self.reports_all || matches!(change, Change::Fixed) {
            self.news.push(variable);
        }
        let fresh = domain.words_beside(&state.domain);
        let is_creeping = matches!(change, Change::Bounds) && !domain.is_finite();
        let infinite_changes = state.infinite_changes.saturating_add(is_creeping.into());
        let is_quiet = is_creeping
            && (infinite_changes > MOST_INFINITE_CHANGES
                || domain.min().words() + domain.max().words() > MOST_INFINITE_WORDS);
        if state.saved_at <= self.floor {
            let saved_at = self.trail.len() + 1;
            let new = State { domain, saved_at, infinite_changes, words: fresh };
            self.trail.push(Undo::State(variable, std::mem::replace(state, new)));
        } else {
            self.words -= state.words;
            (state.domain, state.infinite_changes, state.words) = (domain, infinite_changes, fresh);
        }
        self.words += fresh;
        self.work += 1 + fresh;
        self.changes += 1;
        if !is_quiet {
            self.wake(variable, change);
        }
        Ok(())
    }

    fn wake(&mut self, variable: Variable, change: Change) {
        for watchers in &self.links[variable.index()].watchers[change as usize..] {
            self.work += watchers.len() / 4;
            for &id in watchers {
                self.statuses[id.index()].enqueue(id, &mut self.queues);
            }
        }
    }

    /// Makes room for a propagator, which is due.
    pub(super) fn enlist(&mut self, is_costly: bool) -> PropagatorId {
        let id = PropagatorId(self.statuses.len() as u32);
        self.statuses.push(Status { progress: 0, is_alive: true, is_queued: true, is_costly });
        self.queues[usize::from(is_costly)].push_back(id);
        self.trail.push(Undo::Propagator);
        id
    }

    pub(super) fn watch(&mut self, variable: Variable, change: Change, id: PropagatorId) {
        self.links[variable.index()].watchers[change as usize].push(id);
        self.trail.push(Undo::Watch(variable, change));
        if self.reports_all {
            self.news.push(variable);
        }
    }

    /// The living propagators on a variable that is not fixed.
    pub(super) fn watchers(&self, variable: Variable) -> impl Iterator<Item = PropagatorId> {
        let all = self.links[variable.index()].watchers.iter().flatten().copied();
        all.filter(|id| self.statuses[id.index()].is_alive)
    }

    pub(super) fn is_auxiliary(&self, variable: Variable) -> bool {
        self.links[variable.index()].is_auxiliary
    }

    /// How much it costs to merge a variable into another.
    pub(super) fn weight(&self, variable: Variable) -> usize {
        let links = &self.links[variable.index()];
        links.members + links.watchers.iter().map(Vec::len).sum::<usize>()
    }

    pub(super) fn wake_all(&mut self) {
        self.work += self.statuses.len();
        for (index, status) in self.statuses.iter_mut().enumerate() {
            status.enqueue(PropagatorId(index as u32), &mut self.queues);
        }
    }

    pub(super) fn due(&self) -> impl Iterator<Item = PropagatorId> {
        self.queues.iter().flatten().copied()
    }

    #[inline]
    pub(super) fn next_due(&mut self) -> Option<PropagatorId> {
        self.queues[0].pop_front().or_else(|| self.queues[1].pop_front())
    }

    pub(super) fn advance(&mut self, id: PropagatorId, progress: u32) {
        let before = std::mem::replace(&mut self.statuses[id.index()].progress, progress);
        self.trail.push(Undo::Progress(id, before));
    }

    #[inline]
    pub(super) fn kill(&mut self, id: PropagatorId) {
        if std::mem::take(&mut self.statuses[id.index()].is_alive) {
            self.trail.push(Undo::Death(id));
        }
    }

    pub(super) fn merge(&mut self, gone: Variable, kept: Variable) {
        self.links[gone.index()].parent = kept;
        self.links[kept.index()].members += self.links[gone.index()].members;
        self.trail.push(Undo::Merge(gone));
        self.news.push(gone);
    }

    #[inline]
    pub(super) fn representative(&self, mut variable: Variable) -> Variable {
        while self.links[variable.index()].parent != variable {
            variable = self.links[variable.index()].parent;
        }
        variable
    }

    pub(super) fn position(&self) -> Mark {
        Mark(self.trail.len())
    }

    pub(super) fn mark(&mut self) -> Mark {
        self.floor = self.trail.len();
        self.position()
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        while let Some(id) = self.next_due() {
            self.statuses[id.index()].is_queued = false;
        }
        self.news.clear();
        self.floor = mark.0;
        for undo in self.trail.drain(mark.0..).rev() {
            match undo {
                Undo::Variable => {
                    self.words -= self.states.pop().map_or(0, |it| it.words);
                    self.links.pop();
                }
                Undo::State(variable, state) => {
                    self.words -=
                        std::mem::replace(&mut self.states[variable.index()], state).words;
                }
                Undo::Merge(gone) => {
                    let kept = std::mem::replace(&mut self.links[gone.index()].parent, gone);
                    self.links[kept.index()].members -= self.links[gone.index()].members;
                }
                Undo::Propagator => drop(self.statuses.pop()),
                Undo::Watch(variable, change) => {
                    self.links[variable.index()].watchers[change as usize].pop();
                }
                Undo::Progress(id, progress) => self.statuses[id.index()].progress = progress,
                Undo::Death(id) => self.statuses[id.index()].is_alive = true,
            }
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.states.as_slice())
            + size_of_val(self.links.as_slice())
            + size_of_val(self.trail.as_slice())
            + self.words * size_of::<usize>()
    }
}
