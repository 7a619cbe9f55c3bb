//! What backtracking does not undo, besides clauses: global variables and chance.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Machine;
use crate::Stop;
use crate::store::{Cell, Record};
use crate::symbols::Atom;

/// What an entry of a map takes beside its contents, roughly.
const OVERHEAD: usize = 96;

#[derive(Default)]
pub(crate) struct State {
    /// Whether it may change. Only Prolog's own search makes its calls in Prolog's order.
    pub(crate) may_change: bool,
    /// Each global variable's lasting value, and the count of assignments when it was given.
    globals: FxHashMap<Cell, (Record, usize)>,
    assignments: usize,
    pub(crate) seed: u64,
    pub(super) has_drawn: bool,
    pub(super) has_answered: bool,
    /// For each call of `call_nth/2` or `distinct/2`, how many answers it has seen, and which.
    pub(crate) tallies: Vec<(usize, FxHashSet<Record>)>,
}

impl Machine<'_> {
    /// Comes before each use of state, and stops a search whose order is not Prolog's.
    pub(crate) fn use_state(&self) -> Result<(), Stop> {
        if self.state.may_change {
            return Ok(());
        }
        Err(Stop::Unsupported("a change of state outside depth-first search".into()))
    }

    /// Counts bytes that are held outside the heap.
    pub(crate) fn retain(&mut self, bytes: usize) -> Result<(), Stop> {
        self.retained += bytes;
        self.store.afford(self.retained)
    }

    /// The next 64 random bits, by SplitMix64 (Steele, Lea and Flood).
    pub(crate) fn draw(&mut self) -> Result<u64, Stop> {
        self.use_state()?;
        self.state.has_drawn = true;
        self.state.seed = self.state.seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mix = |bits: u64, shift: u32, factor| (bits ^ (bits >> shift)).wrapping_mul(factor);
        let bits = mix(mix(self.state.seed, 30, 0xBF58_476D_1CE4_E5B9), 27, 0x94D0_49BB_1331_11EB);
        Ok(bits ^ (bits >> 31))
    }

    pub(crate) fn set_global(&mut self, key: Cell, value: Cell) -> Result<(), Stop> {
        self.use_state()?;
        let record = self.preserve(value)?;
        self.retain(record.bytes() + OVERHEAD)?;
        self.state.assignments += 1;
        if let Some((old, _)) = self.state.globals.insert(key, (record, self.state.assignments)) {
            self.retained -= old.bytes() + OVERHEAD;
        }
        Ok(())
    }

    /// Gives a global variable a value until backtracking.
    pub(crate) fn bind_global(&mut self, key: Cell, value: Cell) -> Result<(), Stop> {
        self.use_state()?;
        let (mut entries, _) = self.store.elements(self.bound_globals);
        entries.retain(|&entry| self.store.arguments(entry)[0] != key);
        let entry = [key, value, Cell::count(self.state.assignments)];
        entries.push(self.store.compound(Atom::TUPLE, &entry));
        let entries = self.store.list(&entries);
        self.store.assign(self.bound_globals.index(), entries);
        Ok(())
    }

    pub(crate) fn global(&mut self, key: Cell) -> Result<Option<Cell>, Stop> {
        self.use_state()?;
        let (entries, _) = self.store.elements(self.bound_globals);
        let lasting = self.state.globals.get(&key);
        let bound = entries.iter().find_map(|&entry| {
            let [own, value, when] = self.store.matches(entry, Atom::TUPLE)?;
            (own == key && lasting.is_none_or(|it| it.1 <= when.index())).then_some(value)
        });
        Ok(bound.or_else(|| Some(self.store.restore(&lasting?.0))))
    }
}
