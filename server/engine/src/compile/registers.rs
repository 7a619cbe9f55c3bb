//! Which register holds which variable, at one point of a clause.

use super::body::{Slot, Slots};
use super::instruction::{Argument, Moves, Register};

#[derive(Clone)]
pub(super) struct Registers {
    /// None for a variable that has not occurred yet, or is dead.
    homes: Vec<Option<Register>>,
    /// How many variables and unfinished terms each register holds.
    holders: Vec<u16>,
}

impl Registers {
    pub(super) fn new(slots: usize) -> Self {
        Self { homes: vec![None; slots], holders: Vec::new() }
    }

    /// The state when a frame or a choice point gives back `saved`.
    pub(super) fn resumed(&self, saved: &[Slot]) -> Self {
        let mut resumed = Self::new(self.homes.len());
        for (index, &slot) in saved.iter().enumerate() {
            resumed.assign(slot, Register(index as u16));
        }
        resumed
    }

    pub(super) fn home(&self, slot: Slot) -> Option<Register> {
        self.homes[slot]
    }

    pub(super) fn homes(&self, slots: &[Slot]) -> Box<[Register]> {
        slots.iter().filter_map(|&slot| self.homes[slot]).collect()
    }

    /// Those of `wanted` that have a value.
    pub(super) fn live(&self, wanted: &Slots) -> Vec<Slot> {
        wanted.ones().filter(|&slot| self.homes[slot].is_some()).collect()
    }

    pub(super) fn assign(&mut self, slot: Slot, register: Register) {
        self.hold(register);
        self.homes[slot] = Some(register);
    }

    /// Frees the registers of the variables that are not `wanted`.
    pub(super) fn retain(&mut self, wanted: &Slots) {
        for slot in 0..self.homes.len() {
            if let Some(register) = self.homes[slot].take_if(|_| !wanted.contains(slot)) {
                self.release(register);
            }
        }
    }

    pub(super) fn hold(&mut self, register: Register) {
        if self.holders.len() <= register.index() {
            self.holders.resize(register.index() + 1, 0);
        }
        self.holders[register.index()] += 1;
    }

    pub(super) fn release(&mut self, register: Register) {
        self.holders[register.index()] -= 1;
    }

    /// `preferred` if it is free, or else the first free register from `lowest` up.
    pub(super) fn free(&self, preferred: Option<usize>, lowest: usize) -> Register {
        let is_free = |index: &usize| self.holders.get(*index).is_none_or(|&count| count == 0);
        let index = preferred.into_iter().chain(lowest..self.holders.len()).find(is_free);
        Register(index.unwrap_or(lowest.max(self.holders.len())) as u16)
    }

    /// Puts `arguments` in the first registers, all as if at once.
    pub(super) fn moves(&self, arguments: &[Argument]) -> Moves {
        let spare = self.free(None, arguments.len());
        let mut waiting: Vec<_> = (0..).map(Register).zip(arguments.iter().copied()).collect();
        waiting.retain(|&(to, from)| from != Argument::Value(to));
        let mut moves = Vec::with_capacity(waiting.len());
        while let Some(&(first, _)) = waiting.first() {
            let is_read =
                |register| waiting.iter().any(|&(_, from)| from == Argument::Value(register));
            if let Some(ready) = waiting.iter().position(|&(to, _)| !is_read(to)) {
                let (to, from) = waiting.remove(ready);
                moves.push((to, from.into()));
                continue;
            }
            // Only cycles are left: open one.
            moves.push((spare, Argument::Value(first).into()));
            for (_, from) in waiting.iter_mut().filter(|(_, from)| *from == Argument::Value(first))
            {
                *from = Argument::Value(spare);
            }
        }
        moves.into()
    }
}
