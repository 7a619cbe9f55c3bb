//! Horn clauses. The terms of a clause share one flat array, so nothing recurses over them.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl $name {
            pub(crate) const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type! {
    /// A position in a program's symbols.
    SymbolId
}
index_type! {
    /// A position in a program's predicates.
    PredicateId
}
index_type! {
    /// A position in a clause's nodes.
    NodeId
}

impl PredicateId {
    /// The predicate without arguments that holds if the goal has an answer.
    pub(crate) const GOAL: Self = Self::new(0);
}

/// Arguments. Most fit inline, so that a long list is built and dropped quickly.
pub(crate) type Terms = SmallVec<[NodeId; 2]>;

/// A term. Equal terms of a clause are the same node.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Variable,
    Apply(SymbolId, Terms),
}

impl Node {
    pub(crate) fn arguments(&self) -> &[NodeId] {
        match self {
            Self::Variable => &[],
            Self::Apply(_, arguments) => arguments,
        }
    }
}

/// A predicate applied to terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Atom {
    pub(crate) predicate: PredicateId,
    pub(crate) arguments: Box<[NodeId]>,
}

impl Atom {
    pub(crate) fn new(predicate: PredicateId, arguments: impl Into<Box<[NodeId]>>) -> Self {
        Self { predicate, arguments: arguments.into() }
    }
}

/// `head :- body`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Clause {
    /// Each comes after its arguments.
    pub(crate) nodes: Box<[Node]>,
    pub(crate) head: Atom,
    pub(crate) body: Box<[Atom]>,
}

impl Clause {
    /// The fact whose arguments are distinct variables.
    pub(crate) fn most_general(predicate: PredicateId, arity: usize) -> Self {
        let mut terms = ClauseBuilder::default();
        let arguments: Vec<_> = (0..arity).map(|_| terms.variable()).collect();
        terms.finish(Atom::new(predicate, arguments), Vec::new())
    }

    pub(crate) fn variables(&self) -> impl Iterator<Item = NodeId> {
        (0..self.nodes.len()).filter(|&index| self.nodes[index] == Node::Variable).map(NodeId::new)
    }

    /// The body, then the head.
    pub(crate) fn atoms(&self) -> impl DoubleEndedIterator<Item = &Atom> {
        self.body.iter().chain([&self.head])
    }
}

/// Collects the terms of a clause.
#[derive(Default)]
pub(crate) struct ClauseBuilder {
    /// Each node, with its position if it is a variable, to keep variables apart.
    nodes: IndexSet<(Node, Option<NodeId>), FxBuildHasher>,
}

impl ClauseBuilder {
    /// A variable that differs from every other.
    pub(crate) fn variable(&mut self) -> NodeId {
        let id = NodeId::new(self.nodes.len());
        self.nodes.insert((Node::Variable, Some(id)));
        id
    }

    pub(crate) fn apply(&mut self, symbol: SymbolId, arguments: Terms) -> NodeId {
        NodeId::new(self.nodes.insert_full((Node::Apply(symbol, arguments), None)).0)
    }

    pub(crate) fn finish(self, head: Atom, body: Vec<Atom>) -> Clause {
        let nodes = self.nodes.into_iter().map(|(node, _)| node).collect();
        Clause { nodes, head, body: body.into() }
    }
}
