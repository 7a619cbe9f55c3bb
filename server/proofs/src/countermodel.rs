//! Searches for a finite countermodel, of one element, then two, and so on.
//! Bruynooghe, Vandecasteele, de Waal and Denecker, "Detecting Unsolvable Queries for Definite
//! Logic Programs".

mod check;
mod encode;
mod flatten;
mod solver;
#[cfg(test)]
mod tests;

use check::Check;
pub use check::{Countermodel, Relation};
use encode::Encoding;
use flatten::Flat;

use crate::horn::Horn;
use crate::progress::{Budget, Halt, Progress, within};

const MAX_SIZE: usize = 32;

/// A search for a [`Countermodel`] that runs in turns.
pub struct CountermodelSearch {
    horn: Horn,
    flat: Flat,
    size: usize,
    stage: Stage,
}

enum Stage {
    Starting,
    Solving(Box<Encoding>),
    Checking(Check),
    Over(Option<Countermodel>),
}

impl CountermodelSearch {
    /// A search that has done no work yet.
    pub fn new(horn: &Horn) -> Self {
        Self { horn: horn.clone(), flat: Flat::default(), size: 1, stage: Stage::Starting }
    }

    /// Works for about `steps` steps, or until `stop` holds.
    ///
    /// Work on one clause that a turn cuts short is done again, so turns should grow.
    pub fn advance(&mut self, steps: u64, stop: &dyn Fn() -> bool) -> Progress<Countermodel> {
        let mut budget = Budget::new(steps, stop);
        loop {
            if let Stage::Over(model) = &self.stage {
                return model.clone().map_or(Progress::Exhausted, Progress::Proved);
            }
            match self.finish_stage(&mut budget) {
                Ok(()) => {}
                Err(Halt::TooLarge) => self.end(None),
                Err(Halt::OutOfSteps | Halt::Stopped) => return Progress::Paused,
            }
        }
    }

    fn finish_stage(&mut self, budget: &mut Budget<'_>) -> Result<(), Halt> {
        let program = &*self.horn.0;
        let check = |size, tables| Check::new(program, size, tables).ok_or(Halt::TooLarge);
        let flat = &mut self.flat;
        match &mut self.stage {
            // One element leaves nothing to choose.
            Stage::Starting if self.size == 1 => {
                budget.spend(1 + program.symbols.len())?;
                self.stage = Stage::Checking(check(1, vec![vec![0]; program.symbols.len()])?);
            }
            Stage::Starting => {
                flat.extend(program, budget)?;
                let encoding = Encoding::new(flat, within(self.size, MAX_SIZE)?)?;
                self.stage = Stage::Solving(Box::new(encoding));
            }
            Stage::Solving(encoding) => match encoding.solve(program, flat, budget)? {
                Some(tables) => self.stage = Stage::Checking(check(self.size, tables)?),
                None => self.try_next_size(),
            },
            Stage::Checking(check) => match check.run(program, budget)? {
                Some(model) => self.end(Some(model)),
                None => {
                    debug_assert_eq!(self.size, 1, "the checker rejected the solver's model");
                    self.try_next_size();
                }
            },
            Stage::Over(_) => {}
        }
        Ok(())
    }

    fn try_next_size(&mut self) {
        self.size += 1;
        self.stage = Stage::Starting;
    }

    fn end(&mut self, model: Option<Countermodel>) {
        self.flat = Flat::default();
        self.stage = Stage::Over(model);
    }
}
