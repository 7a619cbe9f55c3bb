//! The clauses of a predicate, by what one argument of their heads is.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::patch::Patch;
use super::{Clause, Clauses, Procedure};
use crate::store::{Cell, key_of};
use crate::symbols::Symbols;

/// Up to this many keys, a search through them beats a hash.
const FEW: usize = 8;

/// For each key of one argument, the clauses that have it or a variable there.
#[derive(Default)]
pub(super) struct Index {
    few: Vec<(Cell, Range<u32>)>,
    many: FxHashMap<Cell, Range<u32>>,
    /// Those with a variable.
    open: Range<u32>,
    clauses: Vec<Arc<Clause>>,
    /// The procedure and the argument whose index has the keys that this one lacks.
    base: Option<(Arc<Procedure>, usize)>,
}

impl Index {
    pub(super) fn new(clauses: Clauses<'_>, position: usize, symbols: &Symbols) -> Self {
        let (mut keyed, mut open) = (Vec::new(), Vec::new());
        for (number, clause) in clauses.iter().enumerate() {
            match key(clause, position, symbols) {
                Some(key) => keyed.push((key, number)),
                None => open.push(number),
            }
        }
        // Lists first: they are the commonest key.
        keyed.sort_unstable_by_key(|&(key, number)| (key != Cell::LIST, key.bits(), number));
        let groups = keyed.chunk_by(|a, b| a.0 == b.0);
        let keys = groups.clone().count();

        let (mut index, numbered) = (Self::default(), |at: usize| Arc::clone(&clauses[at]));
        // Each key repeats the open clauses, which must not make the index quadratic.
        if keys * open.len() > 16 * clauses.len() + 4096 {
            index.open = index.add(clauses.iter().cloned());
            return index;
        }
        index.open = index.add(open.iter().copied().map(numbered));
        let mut numbers = Vec::new();
        for group in groups {
            numbers.extend(group.iter().map(|&(_, number)| number).chain(open.iter().copied()));
            numbers.sort_unstable();
            let range = index.add(numbers.drain(..).map(numbered));
            if keys <= FEW {
                index.few.push((group[0].0, range));
            } else {
                index.many.insert(group[0].0, range);
            }
        }
        index
    }

    /// An index of only the keys that `patch` bears on; none if it bears on all.
    pub(super) fn patched(patch: &Patch, position: usize, symbols: &Symbols) -> Option<Self> {
        let key = |clause: &Clause| key(clause, position, symbols);
        let changed = patch.removed().chain(patch.added());
        let keys: Vec<_> = changed.map(|it| key(it)).collect::<Option<_>>()?;
        let base = patch.base().index(position, symbols)?;
        if base.few.is_empty() && base.many.is_empty() {
            return None;
        }
        let mut index =
            Self { base: Some((Arc::clone(patch.base()), position)), ..Self::default() };
        for changed in keys {
            if !index.many.contains_key(&changed) {
                let range =
                    index.add(patch.apply(base.get(changed), |it| key(it) == Some(changed)));
                index.many.insert(changed, range);
            }
        }
        Some(index)
    }

    fn add(&mut self, clauses: impl IntoIterator<Item = Arc<Clause>>) -> Range<u32> {
        let start = self.clauses.len() as u32;
        self.clauses.extend(clauses);
        start..self.clauses.len() as u32
    }

    #[inline(always)]
    pub(super) fn get(&self, key: Cell) -> Clauses<'_> {
        match self.few.iter().find(|entry| entry.0 == key) {
            Some((_, range)) => self.range(range),
            None if self.few.is_empty() => self.get_hashed(key),
            None => self.range(&self.open),
        }
    }

    /// Its keys, unless they are hashed.
    pub(super) fn few_keys(&self) -> Option<impl Iterator<Item = Cell>> {
        (self.many.is_empty() && self.base.is_none()).then(|| self.few.iter().map(|it| it.0))
    }

    fn get_hashed(&self, key: Cell) -> Clauses<'_> {
        if let Some(range) = self.many.get(&key) {
            return self.range(range);
        }
        let base = self.base.as_ref().and_then(|(base, at)| base.index_cell(*at)?.get());
        base.map_or_else(|| self.range(&self.open), |base| base.get(key))
    }

    #[inline(always)]
    fn range(&self, range: &Range<u32>) -> Clauses<'_> {
        &self.clauses[range.start as usize..range.end as usize]
    }
}

fn key(clause: &Clause, position: usize, symbols: &Symbols) -> Option<Cell> {
    key_of(clause.parts().0.arguments().at(position), symbols, clause.scope)
}
