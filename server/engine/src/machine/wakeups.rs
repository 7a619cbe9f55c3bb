//! Interrupts a clause to run the goals that its bindings have woken.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::stacks::Alternative;
use super::{Machine, Next};
use crate::compile::{Code, Instruction, Skip, live_registers};
use crate::errors::Interrupt;
use crate::store::Cell;
use crate::symbols::Atom;

/// The live registers at each instruction where a clause has been interrupted.
pub(super) type Liveness = FxHashMap<*const Instruction, FixedBitSet>;

impl<'p> Machine<'p> {
    /// Does what is queued. Gives what to do in place of going on with `code`, if anything.
    ///
    /// A test that has scheduled a goal skips to `otherwise` if that goal fails.
    #[inline(never)]
    pub(super) fn wake(
        &mut self,
        code: Code<'p>,
        otherwise: Option<Skip>,
    ) -> Result<Option<Next<'p>>, Interrupt> {
        let Some(mut goals) = self.propagate()? else { return Ok(Some(Next::Fail)) };
        if goals.is_empty() {
            return Ok(None);
        }
        let registers = self.live_values(code);
        if let Some(distance) = otherwise {
            goals.push(self.store.compound(Atom::META_CUT, &[self.height()]));
            let branch = &code[distance as usize..];
            let saved = self.live_values(branch);
            self.registers.load(&saved);
            self.save_arguments(Alternative::Branch(branch), saved.len());
        }
        let start = self.slots.len();
        self.slots.extend(registers);
        self.push_frame(code, start);
        let goals = self.store.list(&goals);
        self.registers.load(&[goals, Cell::height(self.entry_height)]);
        Ok(Some(Next::Call(self.target(Atom::WAKE.with_arity(2))?)))
    }

    /// Gives an interrupted clause back the height that its neck cut goes to.
    pub(crate) fn resume_clause(&mut self, entry_height: usize) {
        self.entry_height = entry_height;
    }

    /// The first registers, with `[]` for each that is dead and so may point anywhere.
    fn live_values(&mut self, code: Code<'p>) -> Vec<Cell> {
        let symbols = self.symbols();
        let live =
            self.liveness.entry(code.as_ptr()).or_insert_with(|| live_registers(code, symbols));
        let mut values = vec![Cell::NIL; live.maximum().map_or(0, |last| last + 1)];
        live.ones().for_each(|index| values[index] = self.registers.0[index]);
        values
    }
}
