//! The transition system of a pure program, and a breadth-first walk over it.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;
use tilelp_tiles::{Error, Node, Step, SymbolKind, Tuple};

use super::Extent;
use crate::derivation::{GUARD, Obstacle, Source, TileSystem};
use crate::{Definition, Stop};

/// The most subterms in all the resolvents of one walk.
const SUBTERMS: usize = 1 << 21;

/// What some variables have become, and the subgoals that are left. Variants are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Resolvent {
    /// The values and then the subgoals, in canonical form.
    pub(super) tuple: Tuple,
    pub(super) observed: usize,
    /// How many variables occur nowhere any more, if they are counted.
    pub(super) dropped: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Selection {
    /// Enough for answers, which do not depend on the order of steps.
    Leftmost,
    Any,
}

impl Resolvent {
    pub(super) fn new(tuple: &Tuple, observed: usize) -> Self {
        Self { tuple: tuple.subgoals().canonical(), observed, dropped: None }
    }

    /// The values, over all the variables.
    pub(super) fn values(&self) -> Tuple {
        self.tuple.select(&self.tuple.roots()[..self.observed])
    }

    /// The subgoals, over all the variables.
    pub(super) fn goals(&self) -> Tuple {
        self.tuple.select(&self.tuple.roots()[self.observed..])
    }

    pub(super) fn is_refuted(&self) -> bool {
        self.tuple.roots().len() == self.observed
    }

    pub(super) fn successors(
        &self,
        system: &mut TileSystem<'_>,
        selection: Selection,
    ) -> Result<Vec<Self>, Obstacle> {
        let mut found = Vec::new();
        let subgoals = self.tuple.roots().iter().enumerate().skip(self.observed);
        for (at, &subgoal) in
            subgoals.take(if selection == Selection::Any { usize::MAX } else { 1 })
        {
            for tile in system.tiles(&self.tuple, subgoal)? {
                let step = match Step::new(&self.tuple, at, &tile.rule) {
                    Err(Error::NoPullback(_)) => continue,
                    step => step?,
                };
                system.watch.check()?;
                let tuple = step.resolvent().canonical();
                let dropped =
                    self.dropped.map(|it| it + step.resolvent().variables() - tuple.variables());
                found.push(Self { tuple, observed: self.observed, dropped });
            }
        }
        Ok(found)
    }
}

/// How far a walk goes.
#[derive(Clone, Copy)]
pub(super) struct Walk {
    pub(super) selection: Selection,
    pub(super) steps: usize,
    pub(super) resolvents: usize,
}

impl Walk {
    /// Visits each resolvent of `start` once, nearest first, and goes on from those for which
    /// `visit` continues with `true`. It ends in [`Extent::Entries`] if `visit` breaks.
    pub(super) fn run(
        self,
        system: &mut TileSystem<'_>,
        start: &Resolvent,
        mut visit: impl FnMut(&Resolvent) -> ControlFlow<(), bool>,
    ) -> Result<Extent, Obstacle> {
        let (mut queue, mut seen) = (VecDeque::from([(start.clone(), 0)]), FxHashSet::default());
        seen.insert(start.clone());
        let (mut extent, mut subterms) = (Extent::Complete, 0);
        while let Some((resolvent, steps)) = queue.pop_front() {
            match visit(&resolvent) {
                ControlFlow::Break(()) => return Ok(Extent::Entries),
                ControlFlow::Continue(true) if extent == Extent::Complete => {}
                ControlFlow::Continue(_) => continue,
            }
            let successors = match resolvent.successors(system, self.selection) {
                Err(Obstacle::Stopped(stop)) => return Ok(Extent::Stopped(stop)),
                successors => successors?,
            };
            for next in successors {
                if seen.contains(&next) {
                    continue;
                }
                subterms += next.tuple.nodes().len();
                if steps == self.steps {
                    extent = Extent::Steps;
                } else if seen.len() >= self.resolvents || subterms > SUBTERMS {
                    extent = Extent::Size;
                } else {
                    seen.insert(next.clone());
                    queue.push_back((next, steps + 1));
                }
            }
        }
        Ok(extent)
    }
}

/// Refuses goals that lead to anything but definite clauses, equality and disjunction.
pub(super) fn require_pure(system: &mut TileSystem<'_>, goals: &Tuple) -> Result<(), Obstacle> {
    let (mut pending, mut seen) = (vec![goals.subgoals()], FxHashSet::default());
    while let Some(goals) = pending.pop() {
        for &subgoal in goals.roots() {
            let Node::Apply(symbol, _) = goals.get(subgoal) else { continue };
            let is_control = symbol.kind() == SymbolKind::Control;
            if !is_control && !seen.insert(symbol.clone()) {
                continue;
            }
            let predicate = system.signature.indicator(symbol).filter(|_| !is_control);
            if let Some(doubt) = predicate.as_ref().and_then(|it| system.program.doubt(it)) {
                return Err(doubt.into());
            }
            match (system.source(&goals, subgoal)?, predicate) {
                (Source::Clauses(..) | Source::Logical(_), _) => {}
                (_, Some(predicate)) => {
                    return Err(match system.program.definition(&predicate) {
                        Definition::Undefined => {
                            Obstacle::Error(format!("{predicate} is not defined"))
                        }
                        Definition::Unsupported => Stop::Unsupported(predicate.to_string()).into(),
                        _ => Obstacle::Impure(predicate.to_string()),
                    });
                }
                (_, None) => {
                    return Err(Obstacle::Impure(match symbol.name() {
                        "!" => "the cut".into(),
                        GUARD => "a guard".into(),
                        "\\+" => "a negation".into(),
                        _ if symbol.arity() == 1 => "call/1".into(),
                        _ => "a conditional".into(),
                    }));
                }
            }
            pending
                .extend(system.tiles(&goals, subgoal)?.iter().map(|it| it.rule.subgoals().clone()));
        }
    }
    Ok(())
}
