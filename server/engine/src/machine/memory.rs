//! When to collect garbage, and when a goal holds too much.

use super::{Machine, Next};
use crate::Stop;
use crate::store::growth;

/// The least number of cells between two collections.
pub(super) const NURSERY: usize = 1 << 18;

impl Machine<'_> {
    /// Runs between two steps, where the only live registers are the arguments of the next call.
    pub(super) fn manage_memory(&mut self) -> Result<(), Stop> {
        let arity = match self.next {
            Next::Enter(procedure) => procedure.arity,
            Next::Asserted(rules) => rules.arity,
            Next::Fail | Next::Proceed => 0,
            _ => return Ok(()),
        };
        let protected = self.choices.last().map_or(0, |choice| choice.mark.cells());
        self.peak = self.peak.max(self.frames.len() + self.choices.len() + protected);
        self.store.fit_stacks();
        growth::fit(&mut self.frames);
        growth::fit(&mut self.slots);
        growth::fit(&mut self.choices);
        growth::fit(&mut self.saved);
        let is_full = self.store.afford(self.bytes()).is_err();
        if !is_full && self.store.len() < self.collect_at {
            return Ok(());
        }
        let mut marks: Vec<_> = self.choices.iter_mut().map(|choice| &mut choice.mark).collect();
        let mut roots = [
            &mut self.registers.0[..arity],
            &mut self.slots,
            &mut self.saved,
            std::slice::from_mut(&mut self.bound_globals),
        ];
        self.store.collect(&mut roots, &mut marks);
        let live = self.store.len();
        self.peak = self.peak.max(live);
        self.collect_at = live + NURSERY.max(2 * live + self.slots.len() + self.saved.len());
        // Without some room to spare, every slice would collect again.
        self.store.afford(self.bytes() + if is_full { self.bytes() / 4 } else { 0 })
    }

    fn bytes(&self) -> usize {
        self.store.bytes()
            + size_of_val(self.frames.as_slice())
            + size_of_val(self.slots.as_slice())
            + size_of_val(self.choices.as_slice())
            + size_of_val(self.saved.as_slice())
            + self.retained
            + self.database.bytes()
            + self.output.bytes()
    }

    /// Ends the `findall/3` calls from the one at `first` up.
    pub(crate) fn close_bags(&mut self, first: usize) {
        for record in self.bags.drain(first..).flatten() {
            self.retained -= record.bytes();
        }
    }
}
