//! The searches that run on the machine: depth-first, fair and tabled.
//! `library/searches.pl` has their clauses.

use super::{Query, Search, Turn};
use crate::errors::describe;
use crate::machine::{Event, Machine};
use crate::store::{Cell, Exporter, Goals};
use crate::{Method, Stop};

/// One run of the machine over a whole search tree.
pub(super) struct Resolution<'a> {
    query: &'a Query<'a>,
    pub(super) machine: Machine<'a>,
    method: Method,
    /// Whether a bound has cut a branch off.
    is_partial: bool,
    has_found: bool,
    /// What Prolog's own order wrote, once others are tried.
    written: Option<String>,
}

impl<'a> Resolution<'a> {
    pub(super) fn depth_first(query: &'a Query<'a>) -> Self {
        Self::new(query, query.machine("$depth_first", Goals::Plain, &[]), Method::DepthFirst)
    }

    pub(super) fn tabled(query: &'a Query<'a>) -> Self {
        Self::new(query, query.machine("$tabled_search", Goals::Placed, &[]), Method::Tabling)
    }

    fn bounded(query: &'a Query<'a>, bound: usize) -> Self {
        let machine = query.machine("$fair_search", Goals::Placed, &[Cell::count(bound)]);
        Self::new(query, machine, Method::FairSearch)
    }

    fn new(query: &'a Query<'a>, machine: Machine<'a>, method: Method) -> Self {
        Self { query, machine, method, is_partial: false, has_found: false, written: None }
    }

    /// What it has written.
    pub(super) fn output(self) -> String {
        self.written.unwrap_or_else(|| self.machine.output.finish())
    }

    /// Starts again, and lets guarded clauses go on later than they could.
    fn reorder(&mut self) {
        let mut machine = self.query.machine("$depth_first", Goals::Plain, &[]);
        machine.guards.reorders = true;
        self.written = Some(std::mem::replace(&mut self.machine, machine).output.finish());
        self.method = Method::Reordering;
    }
}

impl Search for Resolution<'_> {
    fn method(&self) -> Method {
        self.method
    }

    fn advance(&mut self, until: u64) -> Turn {
        loop {
            let machine = &mut self.machine;
            return match machine.run(until) {
                // A table keeps no constraints.
                _ if self.method == Method::Tabling && machine.store.is_constrained() => {
                    Turn::GaveUp
                }
                Event::Yield(values) if machine.store.resolve(values) == Cell::NIL => {
                    self.is_partial = true;
                    continue;
                }
                Event::Yield(values) => {
                    self.has_found = true;
                    self.query
                        .solution(machine, values, self.method)
                        .map_or_else(Turn::Stopped, Turn::Found)
                }
                Event::Paused => Turn::Paused,
                Event::Failed
                    if machine.doubt == Some(Stop::Order) && self.method == Method::DepthFirst =>
                {
                    self.reorder();
                    continue;
                }
                // A cut has taken some orders away, as it does answers.
                Event::Failed if machine.guards.deferrals != 0 && !self.has_found => {
                    Turn::Stopped(machine.doubt.clone().unwrap_or(Stop::Order))
                }
                Event::Failed => machine.doubt.clone().map_or(Turn::Exhausted, Turn::Stopped),
                Event::Threw(..) if let Some(stop) = machine.program.ignored_flag() => {
                    Turn::Stopped(stop)
                }
                Event::Threw(ball, place) => {
                    let ball = Exporter::new(&machine.store, machine.symbols()).export(ball);
                    Turn::Threw(describe(ball.root(), machine.program.source().operators(), place))
                }
                Event::Stopped(stop) => Turn::Stopped(stop),
            };
        }
    }
}

/// Iterative deepening on the number of resolution steps.
pub(super) struct FairSearch<'a> {
    iteration: Resolution<'a>,
    bound: usize,
    increment: usize,
    /// The steps of all earlier iterations.
    spent: u64,
}

impl<'a> FairSearch<'a> {
    pub(super) fn new(query: &'a Query<'a>) -> Self {
        Self { iteration: Resolution::bounded(query, 1), bound: 1, increment: 1, spent: 0 }
    }
}

impl Search for FairSearch<'_> {
    fn method(&self) -> Method {
        Method::FairSearch
    }

    fn advance(&mut self, until: u64) -> Turn {
        loop {
            let turn = self.iteration.advance(until.saturating_sub(self.spent));

            if !(matches!(turn, Turn::Exhausted) && self.iteration.is_partial) {
                return turn;
            }
            // Each iteration should cost about as much as all before it, however the tree branches.
            let steps = self.iteration.machine.steps();
            self.increment = match steps {
                _ if steps < self.spent => self.increment * 2,
                _ if steps > 4 * self.spent => self.increment.div_ceil(2),
                _ => self.increment,
            };
            self.spent += steps;
            self.bound += self.increment;
            self.iteration = Resolution::bounded(self.iteration.query, self.bound);
        }
    }
}
