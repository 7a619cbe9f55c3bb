//! Makes a failure as small as it goes: the fewest subgoals, and the most general arguments.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::scene::{Scene, Subgoal};
use crate::store::Cell;

/// How many subgoals, and how many subterms, are tried for removal.
const MOST_TRIES: usize = 32;

impl<'p> Scene<'p> {
    /// Drops the subgoals without which `goals` still have no answer.
    pub(super) fn shrink(&mut self, mut goals: Vec<Subgoal<'p>>) -> Vec<Subgoal<'p>> {
        let (mut too_few, mut enough) = (0, goals.len());
        while enough - too_few > 1 {
            let middle = too_few.midpoint(enough);
            let prefix = self.conjunction(&goals[..middle]);
            *(if self.refutes(prefix, &[]) { &mut enough } else { &mut too_few }) = middle;
        }
        goals.truncate(enough);
        if let Some((&last, others)) = goals.split_last()
            && others.len() > MOST_TRIES
            && self.is_monotone(last.cell)
            && self.refutes(last.cell, &[])
        {
            return vec![last];
        }
        self.thin(&mut goals);
        let mut position = goals.len().saturating_sub(MOST_TRIES);
        while position + 1 < goals.len() {
            let candidate = goals.remove(position);
            let rest = self.conjunction(&goals);
            if self.steers(candidate.cell, &goals[position..]) || !self.refutes(rest, &[]) {
                goals.insert(position, candidate);
                position += 1;
            }
        }
        goals
    }

    /// Drops runs of a long list of subgoals, halving their length, so that finding a few among many
    /// takes few questions.
    fn thin(&mut self, goals: &mut Vec<Subgoal<'p>>) {
        let mut run = goals.len() / 2;
        while goals.len() > MOST_TRIES && run > 0 && self.has_steps() {
            let mut start = 0;
            while start + run < goals.len() && self.has_steps() {
                let rest = [&goals[..start], &goals[start + run..]].concat();
                let (dropped, whole) =
                    (self.conjunction(&goals[start..start + run]), self.conjunction(&rest));
                if !self.steers(dropped, &rest[start..]) && self.refutes(whole, &[]) {
                    *goals = rest;
                } else {
                    start += run;
                }
            }
            run /= 2;
        }
    }

    /// Whether `goal` may bind a variable that a later test or negation looks at. Without `goal`
    /// they might still fail, but for a reason that the program does not have.
    fn steers(&mut self, goal: Cell, later: &[Subgoal<'_>]) -> bool {
        let later = self.conjunction(later);
        !self.shared(goal, later).is_empty() && !self.is_monotone(later)
    }

    /// The variables of `left` that are also in `right`.
    pub(super) fn shared(&mut self, left: Cell, right: Cell) -> Vec<Cell> {
        let right: FxHashSet<_> = self.store.variables(right).into_iter().collect();
        self.store.variables(left).into_iter().filter(|it| right.contains(it)).collect()
    }

    /// The addresses of the arguments, outermost first, that can be anything while `goals` still
    /// have no answer.
    pub(super) fn generalise(&mut self, goals: &[Subgoal<'_>]) -> Vec<usize> {
        let (whole, mut erased) = (self.conjunction(goals), Vec::new());
        if !self.is_monotone(whole) {
            return erased;
        }
        let inside = |scene: &Self, cell| scene.store.argument_addresses(scene.store.resolve(cell));
        let calls = goals
            .iter()
            .filter(|goal| self.store.functor(goal.cell).is_some_and(|it| !it.is_control()));
        let mut queue: VecDeque<_> = calls.flat_map(|goal| inside(self, goal.cell)).collect();
        for _ in 0..MOST_TRIES {
            let Some(address) = queue.pop_front() else { break };
            erased.push(address);
            if !self.refutes(whole, &erased) {
                erased.pop();
                queue.extend(inside(self, self.store.at(address)));
            }
        }
        erased
    }
}
