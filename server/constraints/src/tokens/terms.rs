//! First-order terms, each of which is kept once, so that equal terms are the same number.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A function symbol or a constant, as the caller numbers them. It always has the same arity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

/// A term of some [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

impl Term {
    pub(super) const MIN: Self = Self(0);
    pub(super) const MAX: Self = Self(u32::MAX);
}

/// What a [`Term`] is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A variable of an entailment or a guard. A variable that the store constrains is not one of
    /// these, but a constant: no match may bind it.
    Variable(usize),
    /// A symbol with its arguments.
    Apply(Symbol, Box<[Term]>),
}

/// A table of terms, which only grows.
#[derive(Debug, Default)]
pub struct Terms(IndexMap<Node, Measures, FxBuildHasher>);

#[derive(Clone, Copy, Debug)]
struct Measures {
    width: usize,
    depth: usize,
}

impl Terms {
    /// The term of a node whose arguments are in the table.
    pub fn add(&mut self, node: Node) -> Term {
        let measures = match &node {
            Node::Variable(index) => Measures { width: index + 1, depth: 0 },
            Node::Apply(_, arguments) => Measures {
                width: arguments.iter().map(|&it| self.width(it)).max().unwrap_or(0),
                depth: arguments.iter().map(|&it| self.depth(it) + 1).max().unwrap_or(0),
            },
        };
        Term(self.0.insert_full(node, measures).0 as u32)
    }

    /// What a term of this table is.
    pub fn get(&self, term: Term) -> &Node {
        self.0.get_index(term.0 as usize).expect("a term comes from its own table").0
    }

    /// How many terms there are.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Whether a term has no variable.
    pub fn is_closed(&self, term: Term) -> bool {
        self.width(term) == 0
    }

    /// The arguments of a term; none for a variable.
    pub fn arguments(&self, term: Term) -> &[Term] {
        match self.get(term) {
            Node::Apply(_, arguments) => arguments,
            Node::Variable(_) => &[],
        }
    }

    /// One more than the number of its last variable.
    pub(super) fn width(&self, term: Term) -> usize {
        self.0[term.0 as usize].width
    }

    pub(super) fn depth(&self, term: Term) -> usize {
        self.0[term.0 as usize].depth
    }

    pub(super) fn symbol(&self, token: Term) -> Symbol {
        match self.get(token) {
            Node::Apply(symbol, _) => *symbol,
            Node::Variable(_) => unreachable!("no token is a variable"),
        }
    }

    /// Replaces subterms as `done` says, and adds to it what became of the others.
    pub(super) fn rewrite(&mut self, root: Term, done: &mut FxHashMap<Term, Term>) -> Term {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            if done.contains_key(&term) {
                pending.pop();
                continue;
            }
            let waiting = pending.len();
            pending.extend(self.arguments(term).iter().filter(|it| !done.contains_key(it)));
            if pending.len() == waiting {
                let arguments = self.arguments(term).iter().map(|it| done[it]).collect();
                let new = self.add(Node::Apply(self.symbol(term), arguments));
                done.insert(term, new);
            }
        }
        done[&root]
    }
}
