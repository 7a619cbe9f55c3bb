//! Asks whether the store entails a reifiable constraint, as a guard does.

use tilelp_constraints::finite::Constraint;
use tilelp_constraints::{ConstraintSystem, Truth};

use super::{Refusal, SEARCH, SLICE};
use crate::errors::Interrupt;
use crate::machine::Machine;
use crate::store::Cell;

impl Machine<'_> {
    /// `entailed`; `refuted`, if no solution of the store satisfies it; `open`, if some solution does
    /// not; or `unknown`. Only a thorough look searches. From now on, any change to a variable
    /// rouses the goals that wait for it.
    pub(crate) fn ask_domains(
        &mut self,
        constraint: Cell,
        is_thorough: bool,
    ) -> Result<Cell, Interrupt> {
        let is_paused = self.rewind().is_paused;
        self.finite.solver.report_all_changes();
        self.finite.solver.mark();
        // Reading gives domains to plain variables, and the next rewind takes those back.
        self.finite.is_spoilt = true;
        let trial = self.store.begin_trial();
        let nodes = match self.read_truths(&[constraint]) {
            // The ball is in the trial's part of the heap, which the catch undoes.
            Err(Refusal::Interrupt(interrupt)) => return Err(interrupt),
            nodes => nodes.ok(),
        };
        self.store.end_trial(trial);
        let Some(nodes) = nodes else { return Ok(self.write_named("refuted", &[])) };
        let reply =
            match self.spending(SLICE, |solver, budget| solver.evident_truth(&nodes, budget)) {
                Truth::Yes => "entailed",
                Truth::No => "refuted",
                Truth::Unsettled if is_paused || !is_thorough => "unknown",
                Truth::Unsettled => {
                    let formula = Constraint::Formula(nodes);
                    match self.spending(SEARCH, |solver, budget| solver.entails(&formula, budget)) {
                        Truth::Yes => "entailed",
                        Truth::No => "open",
                        Truth::Unsettled => "unknown",
                    }
                }
            };
        Ok(self.write_named(reply, &[]))
    }
}
