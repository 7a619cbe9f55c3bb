//! One dynamic predicate's clauses, in persistent trees, indexed on the arguments that calls bind.

use std::ops::Bound::{Excluded, Unbounded};
use std::rc::Rc;

use rpds::RedBlackTreeMap;
use rustc_hash::FxHashMap;

use crate::store::{Cell, Record};

/// What a clause takes beside its terms, and what each index takes for it, roughly.
pub(super) const CLAUSE_OVERHEAD: usize = 160;
const ENTRY_OVERHEAD: usize = 96;

/// Among so many clauses, a call does not ask another index.
const FEW: usize = 8;
const MOST_INDEXES: usize = 4;

/// What the clauses of all predicates take.
pub(super) type Bytes = Rc<std::cell::Cell<usize>>;

/// It counts as memory until the last call that can see it is gone.
pub(super) struct Stored {
    /// Its head and its body.
    pub(super) terms: Record,
    /// Orders the clauses of a predicate.
    position: i64,
    total: Bytes,
}

impl Stored {
    pub(super) fn new(terms: Record, position: i64, total: &Bytes) -> Rc<Self> {
        total.update(|it| it + terms.bytes() + CLAUSE_OVERHEAD);
        Rc::new(Self { terms, position, total: Rc::clone(total) })
    }
}

impl Drop for Stored {
    fn drop(&mut self) {
        self.total.update(|it| it - self.terms.bytes() - CLAUSE_OVERHEAD);
    }
}

/// Clauses in order. A clone is cheap, and later changes leave it as it was.
#[derive(Clone, Default)]
enum Sequence {
    #[default]
    Empty,
    One(Rc<Stored>),
    Many(RedBlackTreeMap<i64, Rc<Stored>>),
}

impl Sequence {
    fn len(&self) -> usize {
        match self {
            Self::Empty => 0,
            Self::One(_) => 1,
            Self::Many(tree) => tree.size(),
        }
    }

    fn insert(&mut self, clause: &Rc<Stored>) {
        let entry = |it: &Rc<Stored>| (it.position, Rc::clone(it));
        match self {
            Self::Empty => *self = Self::One(Rc::clone(clause)),
            Self::One(only) => *self = Self::Many([only, clause].map(entry).into_iter().collect()),
            Self::Many(tree) => tree.insert_mut(clause.position, Rc::clone(clause)),
        }
    }

    fn remove(&mut self, position: i64) -> bool {
        match self {
            Self::One(only) if only.position == position => {
                *self = Self::Empty;
                true
            }
            Self::Many(tree) => tree.remove_mut(&position),
            _ => false,
        }
    }

    fn after(&self, position: Option<i64>) -> Option<&Rc<Stored>> {
        match (self, position) {
            (Self::Empty, _) => None,
            (Self::One(only), _) => (Some(only.position) > position).then_some(only),
            (Self::Many(tree), None) => tree.first().map(|it| it.1),
            (Self::Many(tree), Some(at)) => {
                tree.range((Excluded(at), Unbounded)).next().map(|it| it.1)
            }
        }
    }

    fn iter(&self) -> impl Iterator<Item = &Rc<Stored>> {
        std::iter::successors(self.after(None), |it| self.after(Some(it.position)))
    }
}

/// The clauses that a call may match, as they were when it was made.
pub(super) struct Candidates([Sequence; 2]);

impl Candidates {
    /// The one that follows `clause`, or with none the first.
    pub(super) fn after(&self, clause: Option<&Stored>) -> Option<Rc<Stored>> {
        let firsts = self.0.iter().filter_map(|it| it.after(clause.map(|it| it.position)));
        firsts.min_by_key(|it| it.position).cloned()
    }

    fn len(&self) -> usize {
        self.0.iter().map(Sequence::len).sum()
    }
}

struct Index {
    argument: usize,
    /// Under none, the clauses with a variable there.
    by_key: FxHashMap<Option<Cell>, Sequence>,
}

impl Index {
    fn insert(&mut self, clause: &Rc<Stored>) {
        self.by_key.entry(clause.terms.argument_key(self.argument)).or_default().insert(clause);
    }

    fn remove(&mut self, clause: &Stored) {
        let key = clause.terms.argument_key(self.argument);
        if self.by_key.get_mut(&key).is_some_and(|it| it.remove(clause.position) && it.len() == 0) {
            self.by_key.remove(&key);
        }
    }
}

#[derive(Default)]
pub(super) struct Clauses {
    all: Sequence,
    indexes: Vec<Index>,
}

impl Clauses {
    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Rc<Stored>> {
        self.all.iter()
    }

    pub(super) fn insert(&mut self, clause: &Rc<Stored>) {
        self.all.insert(clause);
        self.indexes.iter_mut().for_each(|index| index.insert(clause));
        clause.total.update(|it| it + self.indexes.len() * ENTRY_OVERHEAD);
    }

    /// Another call may have removed it already.
    pub(super) fn remove(&mut self, clause: &Stored) {
        if self.all.remove(clause.position) {
            self.indexes.iter_mut().for_each(|index| index.remove(clause));
            clause.total.update(|it| it - self.indexes.len() * ENTRY_OVERHEAD);
        }
    }

    /// For a call whose bound arguments have these positions and keys.
    pub(super) fn candidates(&mut self, keys: impl Iterator<Item = (usize, Cell)>) -> Candidates {
        let mut best = Candidates([self.all.clone(), Sequence::Empty]);
        for (argument, key) in keys {
            let Some(index) = self.index(argument) else { continue };
            let under = |key| index.by_key.get(&key).cloned().unwrap_or_default();
            let found = Candidates([Some(key), None].map(under));
            if found.len() < best.len() {
                best = found;
            }
            if best.len() <= FEW {
                break;
            }
        }
        best
    }

    fn index(&mut self, argument: usize) -> Option<&Index> {
        if self.indexes.len() < MOST_INDEXES
            && self.indexes.iter().all(|it| it.argument != argument)
        {
            let mut index = Index { argument, by_key: FxHashMap::default() };
            for clause in self.all.iter() {
                index.insert(clause);
                clause.total.update(|it| it + ENTRY_OVERHEAD);
            }
            self.indexes.push(index);
        }
        self.indexes.iter().find(|it| it.argument == argument)
    }
}
