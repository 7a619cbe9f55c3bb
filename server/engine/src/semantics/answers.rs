//! The computed answers of a goal, as a set.

use std::ops::ControlFlow;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use tilelp_tiles::Tuple;

use super::resolvent::{Resolvent, Selection, Walk};
use super::{Bound, Extent, RESOLVENTS};
use crate::derivation::{Obstacle, TileSystem};
use crate::search::Effort;
use crate::{Rest, Verdict};

/// Canonical tuples, those with the shortest refutations first.
pub(super) struct Computed {
    pub(super) found: IndexSet<Tuple, FxBuildHasher>,
    pub(super) extent: Extent,
}

impl Computed {
    pub(super) fn of(
        system: &mut TileSystem<'_>,
        goal: &Resolvent,
        bound: Bound,
    ) -> Result<Self, Obstacle> {
        let mut found = IndexSet::default();
        let walk =
            Walk { selection: Selection::Leftmost, steps: bound.steps, resolvents: RESOLVENTS };
        let mut extent = walk.run(system, goal, |resolvent| {
            if resolvent.is_refuted() {
                found.insert(resolvent.tuple.clone());
            }
            if found.len() > bound.entries {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(true)
            }
        })?;
        // Tabling and the provers end on many trees that do not.
        if matches!(extent, Extent::Steps | Extent::Size) {
            let most = bound.entries.saturating_add(1).saturating_mul(4);
            match system.solve(&goal.values(), &goal.goals(), most, Effort::GLANCE) {
                Ok(Verdict::NoAnswer(_)) => extent = Extent::Complete,
                Ok(Verdict::Answers(answers)) if matches!(answers.rest, Rest::Nothing) => {
                    for answer in &answers.found {
                        found.insert(system.arguments(answer.values.root())?);
                    }
                    extent = if found.len() > bound.entries {
                        Extent::Entries
                    } else {
                        Extent::Complete
                    };
                }
                _ => {}
            }
        }
        found.truncate(bound.entries);
        Ok(Self { found, extent })
    }

    /// Whether one of them binds nothing, so that every instance of the goal holds.
    pub(super) fn has_identity(&self) -> bool {
        self.found.iter().any(|it| *it == Tuple::identity(it.roots().len()))
    }
}
