//! How a goal's answers are pasted from tiles, and how far a goal without one gets.

use std::sync::{Arc, Mutex, PoisonError};

use tilelp_engine::{Cancellation, Candidate, Limits, MissingPullback, Obstacle, Pasted, Terms};
use tilelp_syntax::Printer;
use tilelp_tiles::{Arrow, Checked, Proof, Tile, Visit};

use crate::answer::VALUE_BYTES;
use crate::printing::{conjunction, equations};
use crate::{Goal, Solution};

/// The most bytes of a term in a figure or a sentence.
pub(crate) const LABEL_BYTES: usize = 160;

/// A goal, solved and derived.
#[non_exhaustive]
pub struct Derived {
    /// What solving it has shown.
    pub solution: Solution,
    /// For each answer, its refutation, or why that is not known.
    pub refutations: Vec<Result<Derivation, String>>,
    /// For a goal without an answer, a longest attempt.
    pub attempt: Option<Result<Derivation, String>>,
}

/// Steps of resolution from a goal, and the tile that they paste.
#[derive(Clone)]
pub struct Derivation {
    pub(crate) goal: Goal,
    pub(crate) steps: tilelp_engine::Derivation,
    pub(crate) pasting: Result<tilelp_engine::CheckedPasting, Obstacle>,
    /// The position of the subgoal that is next, and its tiles. A refutation has none.
    pub(crate) next: Option<(usize, Result<Vec<Candidate>, Obstacle>)>,
}

/// One row of a [`Derivation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The name of the tile that it pastes.
    pub tile: &'a str,
    /// The position of the subgoal that it rewrites, from 0.
    pub subgoal: usize,
    /// Whether that is a control construct or a built-in predicate, taken on trust.
    pub is_opaque: bool,
}

/// A tile that cannot be pasted on the next subgoal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Misfit<'a> {
    /// Its name.
    pub tile: &'a str,
    /// The subgoal's arguments and the tile's effect, unless they are too large for arrows.
    pub arrows: Option<[Arrow; 2]>,
    /// Why those have no pullback.
    pub reason: String,
}

/// The goal that was derived last, by its item and the number of answers. Each choice in the view
/// asks for it again.
#[derive(Default)]
pub(crate) struct LastDerived(Mutex<Option<Recalled>>);

type Recalled = ((usize, usize), Arc<tilelp_engine::Derived>);

impl Goal {
    /// Solves the goal, pastes the refutation of each answer, and has the checker confirm it.
    /// Solving has the time limit, and then deriving has it again.
    pub fn derive(&self, limits: &Limits, cancellation: &Cancellation) -> Derived {
        let derived = self.derive_or_recall(limits, cancellation);
        let convert = |pasted: &Result<Pasted, Obstacle>| {
            let Pasted { derivation, pasting, .. } = pasted.clone().map_err(|it| it.to_string())?;
            let next = derivation.next_subgoal();
            Ok(Derivation::new(self, derivation, pasting, next, limits, cancellation))
        };
        Derived {
            solution: self.conclude(derived.outcome.clone(), limits, cancellation),
            refutations: derived.refutations.iter().map(convert).collect(),
            attempt: derived.attempt.as_ref().map(convert),
        }
    }

    fn derive_or_recall(
        &self,
        limits: &Limits,
        cancellation: &Cancellation,
    ) -> Arc<tilelp_engine::Derived> {
        let last =
            || self.snapshot().last_derived().0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = self.item().map(|item| (item.index, limits.answers));
        if let Some((_, known)) = last().as_ref().filter(|(known, _)| Some(*known) == key) {
            return Arc::clone(known);
        }
        let program = self.snapshot().program();
        let derived = Arc::new(tilelp_engine::derive(program, self.term(), limits, cancellation));
        // What a limit or a cancellation has cut short may go further another time.
        let mut all = derived.refutations.iter().chain(&derived.attempt).peekable();
        let is_stopped = |it: &Result<Pasted, Obstacle>| {
            matches!(
                it,
                Err(Obstacle::Stopped(_)) | Ok(Pasted { pasting: Err(Obstacle::Stopped(_)), .. })
            )
        };
        if all.peek().is_some() && !all.any(is_stopped) && !cancellation.is_cancelled() {
            *last() = key.map(|key| (key, Arc::clone(&derived)));
        }
        derived
    }
}

impl Derivation {
    pub(crate) fn new(
        goal: &Goal,
        steps: tilelp_engine::Derivation,
        pasting: Result<tilelp_engine::CheckedPasting, Obstacle>,
        subgoal: usize,
        limits: &Limits,
        cancellation: &Cancellation,
    ) -> Self {
        let last = steps.calculus().resolvent().roots().len().checked_sub(1);
        let next = last.map(|last| subgoal.min(last)).map(|subgoal| {
            (subgoal, steps.candidates(goal.snapshot().program(), subgoal, limits, cancellation))
        });
        Self { goal: goal.clone(), steps, pasting, next }
    }

    /// The pasting that the checker has accepted, and the tile that it composes.
    ///
    /// # Errors
    ///
    /// Why there is none, such as a limit on its size.
    pub fn pasting(&self) -> Result<(&Proof, &Tile), String> {
        self.pasting.as_ref().map(|it| (&it.proof, &it.tile)).map_err(ToString::to_string)
    }

    /// Whether the checker has accepted it, and it has no opaque step.
    pub fn is_checked(&self) -> bool {
        self.pasting.as_ref().is_ok_and(|it| it.checked == Checked::Entailed)
    }

    /// Its steps, in order.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step<'_>> {
        self.steps.rows().iter().map(|row| {
            let rule = &row.tile.rule;
            Step { tile: rule.name(), subgoal: row.subgoal, is_opaque: rule.is_opaque() }
        })
    }

    /// A walk over its causal forest, which may be as deep as it is long.
    pub fn causes(&self) -> Vec<Visit> {
        self.steps.calculus().forest().walk().collect()
    }

    /// The subgoals that are left, as `writeq` prints them.
    pub fn subgoals(&self) -> Vec<String> {
        let printer = Printer::new(self.goal.operators()).limit(VALUE_BYTES);
        self.steps.subgoals(self.steps.rows().len()).iter().map(|it| printer.print(it)).collect()
    }

    /// The constraints in the store after so many of its steps, as `writeq` prints them.
    pub fn store(&self, steps: usize) -> Vec<String> {
        let printer = Printer::new(self.goal.operators()).limit(VALUE_BYTES);
        self.steps.store(steps).iter().flat_map(Terms::iter).map(|it| printer.print(it)).collect()
    }

    /// The tiles for the next subgoal whose pullbacks are missing.
    pub fn misfits(&self) -> impl Iterator<Item = Misfit<'_>> {
        self.candidates().iter().filter_map(Misfit::of)
    }

    pub(crate) fn candidates(&self) -> &[Candidate] {
        self.next.as_ref().and_then(|(_, tiles)| tiles.as_deref().ok()).unwrap_or_default()
    }

    pub(crate) fn printer(&self) -> Printer<'_> {
        Printer::new(self.goal.operators()).spaced().limit(LABEL_BYTES)
    }

    /// Some goals, for people.
    pub(crate) fn show(&self, goals: &Terms) -> String {
        conjunction(goals.iter(), self.printer(), LABEL_BYTES)
    }

    /// One of the subgoals that are left after so many steps, for people.
    pub(crate) fn show_subgoal(&self, steps: usize, subgoal: usize) -> String {
        conjunction(self.steps.subgoals(steps).iter().nth(subgoal), self.printer(), LABEL_BYTES)
    }

    /// What all its steps have bound of the goal's variables, for people.
    pub(crate) fn show_effect(&self) -> Option<String> {
        equations(&self.steps.effect(), self.printer(), LABEL_BYTES)
    }
}

impl<'a> Misfit<'a> {
    pub(crate) fn of(candidate: &'a Candidate) -> Option<Self> {
        let MissingPullback { initial, trigger, reason, .. } = candidate.missing.as_ref()?;
        let arrows = initial.arrow().ok().zip(trigger.arrow().ok()).map(Into::into);
        Some(Self { tile: candidate.tile.rule.name(), arrows, reason: reason.to_string() })
    }
}
