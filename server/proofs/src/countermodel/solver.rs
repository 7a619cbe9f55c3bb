//! Runs the SAT solver under a budget of steps.

use batsat::callbacks::{AsyncInterrupt, AsyncInterruptHandle};
use batsat::{Lit, SolverInterface, SolverOpts, Theory, TheoryArg, lbool};

use crate::progress::{Budget, Halt};

/// The steps that it takes to analyse a conflict and undo its assignments.
const CONFLICT_STEPS: usize = 250;

pub(super) struct Solver {
    sat: batsat::Solver<AsyncInterrupt>,
    buffer: Vec<Lit>,
}

impl Solver {
    pub(super) fn new() -> Self {
        let options = SolverOpts { min_learnts_lim: 2000, ..SolverOpts::default() };
        Self { sat: batsat::Solver::new(options, AsyncInterrupt::default()), buffer: Vec::new() }
    }

    pub(super) fn variables(&self) -> usize {
        self.sat.num_vars() as usize
    }

    /// The positive literal of a variable, which is made if need be, with all before it.
    pub(super) fn literal(&mut self, variable: usize) -> Lit {
        Lit::new(self.sat.var_of_int(variable as u32), true)
    }

    pub(super) fn add(&mut self, clause: &[Lit]) {
        self.buffer.clear();
        self.buffer.extend(clause);
        self.sat.add_clause_reuse(&mut self.buffer);
    }

    /// Whether the clauses can be satisfied. What was learnt is kept across a pause.
    pub(super) fn solve(&mut self, budget: &mut Budget<'_>) -> Result<bool, Halt> {
        let density = self.sat.num_clauses() as usize / self.variables().max(1);
        let mut meter = Meter {
            budget,
            interrupt: self.sat.cb().get_handle(),
            halt: Halt::OutOfSteps,
            assignment_steps: 4 + density * 3 / 4,
            assigned: 0,
            levels: Vec::new(),
        };
        match self.sat.solve_limited_th(&mut meter, &[]) {
            result if result == lbool::UNDEF => Err(meter.halt),
            result => Ok(result == lbool::TRUE),
        }
    }

    /// The value of a variable in the solution.
    pub(super) fn holds(&self, variable: usize) -> bool {
        self.sat.get_model().get(variable) == Some(&lbool::TRUE)
    }
}

/// A theory that asserts nothing. It is the solver's one hook that can borrow the budget, and
/// that sees how much each decision propagates.
struct Meter<'a, 'b> {
    budget: &'a mut Budget<'b>,
    interrupt: AsyncInterruptHandle,
    halt: Halt,
    assignment_steps: usize,
    assigned: usize,
    /// The number of assignments when each decision was made.
    levels: Vec<usize>,
}

impl Meter<'_, '_> {
    fn charge(&mut self, steps: usize) {
        if let Err(halt) = self.budget.spend(steps) {
            self.halt = halt;
            self.interrupt.interrupt_async();
        }
    }
}

impl Theory for Meter<'_, '_> {
    fn partial_check(&mut self, state: &mut TheoryArg<'_>) {
        let assigned = state.model().len();
        self.charge(1 + assigned.saturating_sub(self.assigned) * self.assignment_steps);
        self.assigned = assigned;
    }

    fn final_check(&mut self, _: &mut TheoryArg<'_>) {}

    fn create_level(&mut self) {
        self.levels.push(self.assigned);
    }

    fn pop_levels(&mut self, count: usize) {
        let kept = self.levels.len() - count;
        self.assigned = self.levels.drain(kept..).next().unwrap_or(self.assigned);
        self.charge(CONFLICT_STEPS);
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    fn explain_propagation(&mut self, _: Lit) -> &[Lit] {
        &[]
    }
}
