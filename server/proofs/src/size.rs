//! Searches for linear relations between the sizes of arguments that rule out the goal.
//!
//! This settles goals such as `app(X, [Y|Z], Z)`, which are true in every finite model.

mod analysis;
mod check;
mod cone;
mod farkas;
mod linear;
mod norm;
mod plan;
mod polyhedron;
#[cfg(test)]
mod tests;
mod wording;

use std::collections::VecDeque;
use std::sync::Arc;

use analysis::Analysis;
use check::Check;
pub use check::SizeArgument;
use plan::Attempt;

use crate::horn::{Horn, Program};
use crate::progress::{Budget, Halt, Progress};

/// A search for a [`SizeArgument`] that runs in turns.
pub struct SizeSearch {
    horn: Horn,
    /// The form of it that the attempt under way works on.
    program: Arc<Program>,
    /// The one under way is first.
    attempts: VecDeque<Attempt>,
    stage: Stage,
}

enum Stage {
    Planning,
    Starting,
    Analysing(Analysis),
    Checking(Check),
    Over(Option<SizeArgument>),
}

impl SizeSearch {
    /// A search that has done no work yet.
    pub fn new(horn: &Horn) -> Self {
        let program = Arc::clone(&horn.0);
        Self { horn: horn.clone(), program, attempts: VecDeque::new(), stage: Stage::Planning }
    }

    /// Works for about `steps` steps, or until `stop` holds.
    ///
    /// Work on one clause, or one rewriting of the program, that a turn cuts short is done again,
    /// so turns should grow.
    pub fn advance(&mut self, steps: u64, stop: &dyn Fn() -> bool) -> Progress<SizeArgument> {
        let mut budget = Budget::new(steps, stop);
        loop {
            if let Stage::Over(argument) = &self.stage {
                return argument.clone().map_or(Progress::Exhausted, Progress::Proved);
            }
            self.stage = match self.finish_stage(&mut budget) {
                Ok(stage) => stage,
                Err(Halt::TooLarge) if matches!(self.stage, Stage::Starting) => Stage::Over(None),
                Err(Halt::TooLarge) => self.abandon_attempt(),
                Err(Halt::OutOfSteps | Halt::Stopped) => return Progress::Paused,
            };
        }
    }

    fn finish_stage(&mut self, budget: &mut Budget<'_>) -> Result<Stage, Halt> {
        let program = &*self.program;
        Ok(match (&mut self.stage, self.attempts.front()) {
            (Stage::Planning, _) => {
                self.attempts = plan::attempts(program, budget)?.into();
                Stage::Starting
            }
            (Stage::Starting, Some(attempt)) => {
                if let Some(rewrite) = attempt.rewriting {
                    self.program = Arc::new(rewrite(&self.horn.0, budget)?);
                }
                Stage::Analysing(Analysis::new(&self.program))
            }
            (Stage::Analysing(analysis), Some(attempt)) => {
                match analysis.run(program, &attempt.norms, budget)? {
                    Some(invariants) => Stage::Checking(Check::new(invariants)),
                    None => self.abandon_attempt(),
                }
            }
            (Stage::Checking(check), Some(attempt)) => {
                let argument = check.run(program, &attempt.norms, budget)?;
                debug_assert!(argument.is_some(), "the checker rejected the analysis");
                if argument.is_some() { Stage::Over(argument) } else { self.abandon_attempt() }
            }
            (Stage::Over(_), _) | (_, None) => Stage::Over(None),
        })
    }

    fn abandon_attempt(&mut self) -> Stage {
        self.attempts.pop_front();
        Stage::Starting
    }
}
