//! The atoms that a search has lately used, so that most uses need no lock on the shared table.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use super::Machine;
use crate::Stop;
use crate::store::Cell;
use crate::symbols::Atom;

/// What an atom takes beside its text, roughly.
const OVERHEAD: usize = 128;
const SLOTS: usize = 256;

/// A new entry replaces whichever has its slot.
#[derive(Default)]
pub(super) struct Names {
    by_atom: Slots,
    /// Only public atoms.
    by_text: Slots,
}

#[derive(Default)]
struct Slots(Vec<Option<(Atom, SmolStr)>>);

impl Slots {
    fn at(&mut self, hash: usize) -> &mut Option<(Atom, SmolStr)> {
        if self.0.is_empty() {
            self.0.resize(SLOTS, None);
        }
        &mut self.0[hash % SLOTS]
    }
}

impl Machine<'_> {
    pub(crate) fn name(&mut self, atom: Atom) -> &SmolStr {
        let (symbols, slot) = (self.symbols(), self.names.by_atom.at(atom.0 as usize));
        slot.take_if(|it| it.0 != atom);
        &slot.get_or_insert_with(|| (atom, symbols.text(atom))).1
    }

    /// An atom that lasts until the request ends. It is never one of the library's private ones.
    pub(crate) fn new_atom(&mut self, text: &str) -> Result<Cell, Stop> {
        self.store.charge(16 + text.len() / 2);
        let slot = self.names.by_text.at(FxBuildHasher.hash_one(text) as usize);
        if let Some((atom, _)) = slot.as_ref().filter(|it| it.1 == text) {
            return Ok(Cell::atom(*atom));
        }
        let (atom, is_new) = self.watch.lease().atom(&self.program.symbols, text);
        // A long text would be held twice.
        if text.len() <= OVERHEAD {
            *slot = Some((atom, text.into()));
            self.names.by_atom.at(atom.0 as usize).clone_from(slot);
        }
        self.retain(if is_new { text.len() + OVERHEAD } else { 0 })?;
        Ok(Cell::atom(atom))
    }
}
