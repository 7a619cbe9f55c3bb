//! A derivation in the user's own names, and what can be done with one.

use smol_str::{SmolStr, format_smolstr};
use tilelp_syntax::Subterm;
use tilelp_tiles::{Checked, Error, NoPullback, Node, Proof, Step, System, Tile, Tuple};

use super::store::Told;
use super::tile_system::{Source, TileSystem};
use super::{Bindings, Obstacle, ProgramTile, Signature, Terms};
use crate::limits::Watch;
use crate::{Cancellation, Limits, Program};

/// Steps of resolution from a goal.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub(super) steps: tilelp_tiles::Derivation,
    rows: Vec<Row>,
    /// The names of the variables before each step, and after the last.
    names: Vec<Vec<SmolStr>>,
    anonymous: usize,
    /// The store after its last step.
    pub(super) store: Told,
    /// The subgoal at which a search came to a stop.
    pub(super) stop: Option<usize>,
    signature: Signature,
}

/// A step to take by hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    /// The position of a subgoal among those that are left.
    pub subgoal: usize,
    /// The position of a tile among its [`Derivation::candidates`].
    pub tile: usize,
}

/// One step of a [`Derivation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The position of the subgoal that it rewrites.
    pub subgoal: usize,
    /// The tile that it pastes there.
    pub tile: ProgramTile,
    /// How to take it by hand; none for a built-in predicate's step that a search took.
    pub choice: Option<Choice>,
    store: Told,
}

/// A tile for a subgoal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Candidate {
    /// The tile.
    pub tile: ProgramTile,
    /// Why it cannot be pasted there, if it cannot.
    pub missing: Option<MissingPullback>,
}

/// The square that cannot be filled, beside a tile that does not fit a subgoal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MissingPullback {
    /// Its top: the subgoal's arguments, over the variables that occur in them.
    pub initial: Tuple,
    /// Its left: the tile's effect.
    pub trigger: Tuple,
    /// Where they disagree.
    pub reason: NoPullback,
}

/// A pasting that the checker has accepted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckedPasting {
    /// With two steps or more, it is the vertical composite of their rows.
    pub proof: Proof,
    /// The tile that it composes.
    pub tile: Tile,
    /// Whether it rests on opaque cells.
    pub checked: Checked,
}

impl Derivation {
    /// Its steps, in order.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The same steps in the calculus: each one's borders and pasting, and the causal forest.
    pub fn calculus(&self) -> &tilelp_tiles::Derivation {
        &self.steps
    }

    /// What its symbols are in the source.
    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    /// The names of the variables after so many of its steps. A variable keeps its name while it is
    /// unbound; a clause's `X` is `X_3` when the third step brings it in.
    pub fn variables(&self, steps: usize) -> &[SmolStr] {
        &self.names[steps]
    }

    /// The subgoals after so many of its steps.
    pub fn subgoals(&self, steps: usize) -> Terms {
        let goals = self.steps.steps()[..steps].last().map_or(self.steps.goal(), Step::resolvent);
        self.terms(goals, steps)
    }

    /// The constraints that have been told in so many of its steps, and not consumed. Those that
    /// have no variables left are true, and are left out unless they are tokens.
    pub fn store(&self, steps: usize) -> Option<Terms> {
        Some(self.terms(self.rows[..steps].last()?.store.constraints()?, steps))
    }

    /// The position of the subgoal that comes next. Those to its left wait.
    pub fn next_subgoal(&self) -> usize {
        self.stop.unwrap_or(0)
    }

    /// Whether a subgoal that is left is a body behind its guard.
    pub fn is_guarded(&self, subgoal: usize) -> bool {
        let goals = self.steps.resolvent();
        goals.roots().get(subgoal).is_some_and(|&it| super::signature::is_guard(goals.get(it)))
    }

    /// The variables that the step at this position binds.
    pub fn unifier(&self, step: usize) -> Bindings {
        let effect = &self.steps.steps()[step].unifier().left;
        let is_bound = |name: &SmolStr, value| match effect.get(value) {
            Node::Variable(index) => self.names[step + 1][index] != *name,
            Node::Apply(..) => true,
        };
        let values = self.names[step].iter().cloned().zip(effect.roots().iter().copied());
        let (names, values): (_, Vec<_>) = values.filter(|it| is_bound(&it.0, it.1)).unzip();
        Bindings { names, values: self.terms(&effect.select(&values), step + 1) }
    }

    /// What each variable of the goal has become, after all its steps.
    pub fn effect(&self) -> Bindings {
        Bindings {
            names: self.names[0].clone(),
            values: self.terms(&self.steps.effect(), self.rows.len()),
        }
    }

    /// Whether no subgoal is left, so that its effect is an answer.
    pub fn is_refutation(&self) -> bool {
        self.steps.resolvent().roots().is_empty()
    }

    /// The tiles for one of the subgoals that are left: its clauses in order, the branches of a
    /// control construct, or up to `limits.answers` answers of a built-in predicate.
    ///
    /// # Errors
    /// If there is no such subgoal, it raises an error, or a limit is passed.
    pub fn candidates(
        &self,
        program: &Program,
        subgoal: usize,
        limits: &Limits,
        cancellation: &Cancellation,
    ) -> Result<Vec<Candidate>, Obstacle> {
        let mut system = TileSystem::new(program, limits, Watch::start(limits.time, cancellation));
        system.signature = self.signature.clone();
        let (goals, is_stop) = (self.steps.resolvent(), self.stop == Some(subgoal));
        let subgoal = *goals.roots().get(subgoal).ok_or(Error::NoSubgoal(subgoal))?;
        // Without the store, a guard or a constraint would seem to have a tile.
        let is_asked = super::signature::is_guard(goals.get(subgoal));
        let is_told = self.store.constraints().is_some()
            && matches!(system.source(goals, subgoal)?, Source::Machine);
        if is_stop && (is_asked || is_told) {
            return Ok(Vec::new());
        }
        let initial = goals.split(subgoal).0.canonical();
        let tiles = system.tiles(goals, subgoal)?;
        let candidate = |tile: ProgramTile| {
            system.watch.check()?;
            let trigger = tile.rule.arguments();
            let missing = initial.pullback(trigger).err().map(|reason| MissingPullback {
                initial: initial.clone(),
                trigger: trigger.clone(),
                reason,
            });
            Ok(Candidate { tile, missing })
        };
        tiles.into_iter().map(candidate).collect()
    }

    /// Pastes its tile, one step a row, and has the checker confirm it.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn paste(
        &self,
        system: System,
        limits: &Limits,
        cancellation: &Cancellation,
    ) -> Result<CheckedPasting, Obstacle> {
        self.paste_within(system, &Watch::start(limits.time, cancellation))
    }

    pub(super) fn paste_within(
        &self,
        system: System,
        watch: &Watch,
    ) -> Result<CheckedPasting, Obstacle> {
        let tile = self.steps.tile(system)?;
        let stop = || watch.check().is_err();
        let stopped = |otherwise| watch.check().err().map_or(otherwise, Obstacle::Stopped);
        let proof =
            self.steps.paste(system, &stop)?.ok_or_else(|| stopped(Obstacle::NotReplayed))?;
        let checked = self.steps.check(system, &proof, &tile, &stop);
        Ok(CheckedPasting {
            checked: checked.map_err(|it| stopped(Obstacle::Rejected(it)))?,
            proof,
            tile,
        })
    }

    pub(super) fn start(system: &mut TileSystem<'_>, goal: Subterm<'_>) -> Result<Self, Obstacle> {
        let steps = tilelp_tiles::Derivation::new(&system.goal(goal)?)?;
        let mut derivation = Self {
            steps,
            rows: Vec::new(),
            names: Vec::new(),
            anonymous: 0,
            store: Told::default(),
            stop: None,
            signature: Signature::default(),
        };
        let written = goal.term().variables();
        let name =
            |it: &SmolStr| if it == "_" { derivation.fresh_name(it, written) } else { it.clone() };
        derivation.names = vec![written.iter().map(name).collect()];
        Ok(derivation)
    }

    pub(super) fn take(
        &mut self,
        subgoal: usize,
        choice: Option<Choice>,
        tile: ProgramTile,
        store: &Told,
    ) -> Result<(), Obstacle> {
        let unifier = self.steps.resolve(subgoal, &tile.rule)?.unifier().clone();
        let (before, written) = (self.names[self.rows.len()].clone(), self.names[0].clone());
        self.store = store.under(&unifier.left)?;
        self.rows.push(Row { subgoal, tile: tile.clone(), choice, store: self.store.clone() });

        let mut names = vec![None; unifier.left.variables()];
        for (values, old, is_new) in
            [(&unifier.left, &*before, false), (&unifier.right, &tile.variables, true)]
        {
            for (&value, name) in values.roots().iter().zip(old) {
                if let Node::Variable(index) = values.get(value) {
                    names[index].get_or_insert_with(|| {
                        if is_new { self.fresh_name(name, &written) } else { name.clone() }
                    });
                }
            }
        }
        // Unification makes no variables of its own, so each has a name by now.
        self.names.push(names.into_iter().map(Option::unwrap_or_default).collect());
        Ok(())
    }

    pub(super) fn finish(self, system: &TileSystem<'_>) -> Self {
        Self { signature: system.signature.clone(), ..self }
    }

    fn fresh_name(&mut self, name: &str, taken: &[SmolStr]) -> SmolStr {
        let mut fresh = if name == "_" {
            self.anonymous += 1;
            format_smolstr!("_{}", self.anonymous)
        } else {
            format_smolstr!("{name}_{}", self.rows.len())
        };
        while taken.contains(&fresh) {
            fresh = format_smolstr!("{fresh}_");
        }
        fresh
    }

    fn terms(&self, tuple: &Tuple, steps: usize) -> Terms {
        self.signature.terms(tuple, |index| self.names[steps][index].clone())
    }
}
