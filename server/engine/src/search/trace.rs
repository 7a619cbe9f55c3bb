//! Watches Prolog's search, for its deepest failure or for a cycle.
//! `library/trace.pl` has the interpreter.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use tilelp_syntax::Span;

use super::Query;
use crate::machine::{Event, Machine};
use crate::store::{Cell, Goals, Record};
use crate::symbols::{Atom, ClauseId};

/// The largest goal, in cells, that is compared with its ancestors.
const COMPARABLE: usize = 512;
/// The largest goal, in cells, that is kept as a failure.
const SHOWABLE: usize = 1 << 16;

/// A goal as it was called, and where.
#[derive(Clone, Debug)]
pub(crate) struct Called {
    pub(crate) goal: Record,
    /// How many clauses lie between it and the query.
    pub(crate) depth: usize,
    /// None for a goal of the query.
    pub(crate) clause: Option<ClauseId>,
    pub(crate) span: Span,
}

struct Port {
    name: Atom,
    goal: Cell,
    depth: usize,
    clause: Option<ClauseId>,
    span: Span,
}

impl Port {
    fn next(machine: &mut Machine<'_>, until: u64) -> Option<Self> {
        let Event::Yield(port) = machine.run(until) else { return None };
        let store = &machine.store;
        let [name, goal, depth, clause, start, end] =
            store.matches(port, Atom::PORT)?.map(|cell| store.resolve(cell));
        Some(Self {
            name: name.as_functor().name,
            goal,
            depth: depth.index(),
            clause: clause.is_integer().then(|| ClauseId(clause.index() as u32)),
            span: Span::new(start.index() as u32, end.index() as u32),
        })
    }

    /// None for a goal under constraints, since its copy would not do what it does.
    fn record(&self, machine: &mut Machine<'_>, most: usize) -> Option<Called> {
        let goal = machine.store.record_within(&[self.goal], most)?;
        let called = Called { goal, depth: self.depth, clause: self.clause, span: self.span };
        (!machine.constrains(self.goal)).then_some(called)
    }
}

/// The first of the deepest calls in the file's clauses that failed without ever succeeding.
pub(crate) fn deepest_failure(query: &Query<'_>, steps: u64) -> Option<Called> {
    let mut machine = query.machine("$trace", Goals::Placed, &[]);
    let mut deepest: Option<Called> = None;
    while let Some(port) = Port::next(&mut machine, steps) {
        if port.name == Atom::FAIL && deepest.as_ref().is_none_or(|it| port.depth > it.depth) {
            deepest = port.record(&mut machine, SHOWABLE).or(deepest);
        }
    }
    deepest
}

/// A chain of calls, each inside the one before, whose last is a variant of its first.
///
/// The first has not exited when the last is called, so the last does just what the first did, and
/// reaches a third: Prolog never comes back.
pub(crate) fn first_cycle(query: &Query<'_>, steps: u64) -> Option<Vec<Called>> {
    let mut machine = query.machine("$trace", Goals::Placed, &[]);
    let mut open: IndexMap<Record, Called, FxBuildHasher> = IndexMap::default();
    while let Some(port) = Port::next(&mut machine, steps) {
        while open.last().is_some_and(|(_, it)| it.depth >= port.depth) {
            open.pop();
        }
        if port.name != Atom::CALL {
            continue;
        }
        let Some(called) = port.record(&mut machine, COMPARABLE) else { continue };
        if let Some(first) = open.get_index_of(&called.goal) {
            // A clause that was not read might cut the cycle.
            let cycle = open.into_values().skip(first).chain([called]);
            return machine.doubt.is_none().then(|| cycle.collect());
        }
        open.insert(called.goal.clone(), called);
    }
    None
}
