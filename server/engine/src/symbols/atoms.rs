//! The table of atoms. One that no source names goes with its last lease.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use super::Atom;

#[derive(Default)]
pub(super) struct Atoms {
    /// Each with its hash, so that growing and removing read no text.
    by_name: HashTable<(Atom, u32)>,
    entries: Vec<Entry>,
    free: Vec<Atom>,
}

#[derive(Default)]
struct Entry {
    text: SmolStr,
    /// No program can write a private atom, so none can call the machine's own predicates.
    is_private: bool,
    /// Whether some source names it.
    is_lasting: bool,
    leases: u32,
}

impl Entry {
    fn is_wanted(&self) -> bool {
        self.is_lasting || self.leases > 0
    }
}

impl Atoms {
    pub(super) fn len(&self) -> usize {
        self.by_name.len()
    }

    #[cfg(test)]
    pub(super) fn capacity(&self) -> usize {
        self.entries.capacity() + self.free.capacity() + self.by_name.capacity()
    }

    pub(super) fn text(&self, atom: Atom) -> &SmolStr {
        &self.entries[atom.0 as usize].text
    }

    pub(super) fn is_private(&self, atom: Atom) -> bool {
        self.entries[atom.0 as usize].is_private
    }

    pub(super) fn lasting(&mut self, text: &str, is_private: bool) -> Atom {
        let atom = self.intern(text, is_private);
        self.entries[atom.0 as usize].is_lasting = true;
        atom
    }

    pub(super) fn intern(&mut self, text: &str, is_private: bool) -> Atom {
        let (Self { by_name, entries, free }, hash) = (self, hash(text));
        let is_it = |&(atom, its_hash): &(Atom, u32)| {
            let entry = || &entries[atom.0 as usize];
            its_hash == hash && entry().is_private == is_private && entry().text == text
        };
        let slot = by_name.entry(spread(hash), is_it, |it| spread(it.1)).or_insert_with(|| {
            let atom = free.pop().unwrap_or_else(|| {
                entries.push(Entry::default());
                Atom(entries.len() as u32 - 1)
            });
            entries[atom.0 as usize] = Entry { text: text.into(), is_private, ..Entry::default() };
            (atom, hash)
        });
        slot.get().0
    }

    /// Counts one more lease, and tells whether the atom needs it.
    pub(super) fn lease(&mut self, atom: Atom) -> bool {
        let entry = &mut self.entries[atom.0 as usize];
        entry.leases += u32::from(!entry.is_lasting);
        !entry.is_lasting
    }

    /// Ends one lease of each.
    pub(super) fn release(&mut self, atoms: impl Iterator<Item = Atom>) {
        let before = self.len();
        for atom in atoms {
            let entry = &mut self.entries[atom.0 as usize];
            entry.leases -= 1;
            if !entry.is_wanted() {
                let hash = spread(hash(&std::mem::take(entry).text));
                self.by_name.find_entry(hash, |it| it.0 == atom).map(|it| it.remove()).ok();
                self.free.push(atom);
            }
        }
        if before > 2 * self.len() {
            self.shrink();
        }
    }

    /// Gives back the room that a goal's many atoms took.
    fn shrink(&mut self) {
        // The lowest are used first, so that the next to last for good do not pin the end.
        self.free.sort_unstable_by_key(|atom| Reverse(atom.0));
        let ends = self.free.iter().zip((0..self.entries.len()).rev());
        let spare = ends.take_while(|(atom, last)| atom.0 as usize == *last).count();
        self.entries.truncate(self.entries.len() - spare);
        self.free.drain(..spare);
        self.entries.shrink_to_fit();
        self.free.shrink_to_fit();
        self.by_name.shrink_to_fit(|it| spread(it.1));
    }
}

fn hash(text: &str) -> u32 {
    FxBuildHasher.hash_one(text) as u32
}

/// The table reads both ends of a hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
