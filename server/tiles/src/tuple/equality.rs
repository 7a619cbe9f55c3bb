//! Equality of tuples, with `∧` associative and `□` its unit.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Node, NodeId, Symbol, SymbolKind, Tuple};

impl PartialEq for Tuple {
    fn eq(&self, other: &Self) -> bool {
        let mut classes = Classes::default();
        self.source() == other.source() && classes.of_roots(self) == classes.of_roots(other)
    }
}

impl Eq for Tuple {}

impl Hash for Tuple {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut hashes: Vec<u64> = Vec::with_capacity(self.nodes().len());
        for node in self.nodes() {
            let parts = node.arguments().iter().map(|id| hashes[id.0]);
            hashes.push(match node {
                Node::Variable(index) => FxBuildHasher.hash_one(index + 1),
                Node::Apply(symbol, _) => match symbol.kind() {
                    // Addition is associative and has a unit, as `∧` is and has.
                    SymbolKind::Conjunction | SymbolKind::EmptyGoal => {
                        parts.fold(0, u64::wrapping_add)
                    }
                    _ => parts.fold(FxBuildHasher.hash_one(symbol), |hash, part| {
                        FxBuildHasher.hash_one((hash, part))
                    }),
                },
            });
        }
        self.roots().iter().for_each(|root| state.write_u64(hashes[root.0]));
    }
}

impl Tuple {
    /// A number for each component, which equal components share.
    pub(crate) fn classes(&self) -> Vec<usize> {
        Classes::default().of_roots(self)
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Variable(usize),
    Apply(&'a Symbol, Vec<usize>),
    Conjunction(Vec<usize>),
}

/// Gives equal subterms the same number.
#[derive(Default)]
struct Classes<'a>(FxHashMap<Key<'a>, usize>);

impl<'a> Classes<'a> {
    fn of_roots(&mut self, tuple: &'a Tuple) -> Vec<usize> {
        // A conjunction gets no number until it is known to be whole: to number each of its tails
        // would take quadratic time.
        let mut known: Vec<Option<usize>> = Vec::new();
        for node in tuple.nodes() {
            let key = match node {
                Node::Variable(index) => Some(Key::Variable(index)),
                Node::Apply(symbol, arguments) => match symbol.kind() {
                    SymbolKind::Conjunction | SymbolKind::EmptyGoal => None,
                    _ => Some(Key::Apply(symbol, self.of_each(tuple, &known, arguments))),
                },
            };
            known.push(key.map(|key| self.number(key)));
        }
        self.of_each(tuple, &known, tuple.roots())
    }

    fn of_each(&mut self, tuple: &Tuple, known: &[Option<usize>], ids: &[NodeId]) -> Vec<usize> {
        let class = |id: &NodeId| known[id.0].unwrap_or_else(|| self.of_goals(tuple, known, *id));
        ids.iter().map(class).collect()
    }

    fn of_goals(&mut self, tuple: &Tuple, known: &[Option<usize>], conjunction: NodeId) -> usize {
        let (mut goals, mut pending) = (Vec::new(), vec![conjunction]);
        while let Some(id) = pending.pop() {
            match known[id.0] {
                Some(goal) => goals.push(goal),
                None => pending.extend(tuple.get(id).arguments().iter().rev()),
            }
        }
        match goals[..] {
            [only] => only,
            _ => self.number(Key::Conjunction(goals)),
        }
    }

    fn number(&mut self, key: Key<'a>) -> usize {
        let next = self.0.len();
        *self.0.entry(key).or_insert(next)
    }
}
