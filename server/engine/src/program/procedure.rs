//! A predicate's clauses, indexed on any argument.
//!
//! An argument's index is built when a call first has that argument bound. A call takes the
//! shortest list of candidates that one of its arguments gives.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use tilelp_syntax::{Shape, Subterm};

use super::Clause;
use crate::compile::Register;
use crate::store::{Cell, Store, key_of};
use crate::symbols::{Scope, Symbols};

pub(crate) type Clauses<'p> = &'p [Arc<Clause>];

/// Up to this many keys, a search through them beats a hash.
const FEW: usize = 8;

pub(crate) struct Procedure {
    pub(crate) arity: usize,
    pub(crate) clauses: Box<[Arc<Clause>]>,
    /// The arguments that some head constrains, those that most do first.
    indexes: Box<[(Register, OnceLock<Index>)]>,
}

impl Procedure {
    pub(super) fn new(arity: usize, clauses: Box<[Arc<Clause>]>) -> Self {
        let is_open = |term: Subterm<'_>| matches!(term.shape(), Shape::Variable(_));
        let mut open: Vec<_> = (0..arity).map(|position| (0, position)).collect();
        for clause in &clauses {
            for (count, argument) in open.iter_mut().zip(clause.parts().0.arguments().iter()) {
                count.0 += usize::from(is_open(argument));
            }
        }
        open.retain(|&(count, _)| count < clauses.len() && clauses.len() > 1);
        open.sort_unstable();
        let indexes = open.iter().map(|&(_, at)| (Register(at as u16), OnceLock::new())).collect();
        Self { arity, clauses, indexes }
    }

    /// Whether it is the program's, and not the library's.
    pub(crate) fn is_own(&self) -> bool {
        self.clauses.first().is_none_or(|clause| clause.scope == Scope::User)
    }

    /// The clauses that may match a call, in order.
    #[inline(always)]
    pub(crate) fn candidates(
        &self,
        argument: impl Fn(usize) -> Cell,
        store: &Store,
        symbols: &Symbols,
    ) -> Clauses<'_> {
        let mut best: Clauses<'_> = &self.clauses;
        for (register, index) in &self.indexes {
            let value = store.resolve(argument(register.index()));
            if value.is_variable() {
                continue;
            }
            let index = index.get_or_init(|| Index::new(&self.clauses, register.index(), symbols));
            let found = index.get(store.key(value));
            if found.len() <= 1 {
                return found;
            }
            if found.len() < best.len() {
                best = found;
            }
        }
        best
    }
}

/// For each key of one argument, the clauses that have it or a variable there.
#[derive(Default)]
struct Index {
    few: Vec<(Cell, Range<u32>)>,
    many: FxHashMap<Cell, Range<u32>>,
    /// Those with a variable.
    open: Range<u32>,
    clauses: Vec<Arc<Clause>>,
}

impl Index {
    #[cold]
    fn new(clauses: Clauses<'_>, position: usize, symbols: &Symbols) -> Self {
        let key = |it: &Clause| key_of(it.parts().0.arguments().at(position), symbols, it.scope);
        let (mut keyed, mut open) = (Vec::new(), Vec::new());
        for (number, clause) in clauses.iter().enumerate() {
            match key(clause) {
                Some(key) => keyed.push((key, number)),
                None => open.push(number),
            }
        }
        // Lists first: they are the commonest key.
        keyed.sort_unstable_by_key(|&(key, number)| (key != Cell::LIST, key.bits(), number));
        let groups = keyed.chunk_by(|a, b| a.0 == b.0);
        let keys = groups.clone().count();

        let mut index = Self::default();
        // Each key repeats the open clauses, which must not make the index quadratic.
        if keys * open.len() > 16 * clauses.len() + 4096 {
            index.open = index.add(clauses, 0..clauses.len());
            return index;
        }
        index.open = index.add(clauses, open.iter().copied());
        let mut numbers = Vec::new();
        for group in groups {
            numbers.extend(group.iter().map(|&(_, number)| number).chain(open.iter().copied()));
            numbers.sort_unstable();
            let range = index.add(clauses, numbers.drain(..));
            if keys <= FEW {
                index.few.push((group[0].0, range));
            } else {
                index.many.insert(group[0].0, range);
            }
        }
        index
    }

    fn add(&mut self, clauses: Clauses<'_>, numbers: impl Iterator<Item = usize>) -> Range<u32> {
        let start = self.clauses.len() as u32;
        self.clauses.extend(numbers.map(|number| Arc::clone(&clauses[number])));
        start..self.clauses.len() as u32
    }

    #[inline(always)]
    fn get(&self, key: Cell) -> Clauses<'_> {
        let range = match self.few.iter().find(|entry| entry.0 == key) {
            Some((_, range)) => range,
            None if self.few.is_empty() => self.many.get(&key).unwrap_or(&self.open),
            None => &self.open,
        };
        &self.clauses[range.start as usize..range.end as usize]
    }
}
