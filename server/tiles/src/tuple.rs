//! Tuples of terms over canonical variables: the normal form of an arrow.
//! Bruni, Montanari and Rossi, "Algebraic theories".
//!
//! A tuple is a flat array in which arguments come before their parent and may be shared. So terms
//! of any depth are folded in one loop, and a unifier that is exponential as text stays small.

mod display;
mod equality;
mod substitution;

use std::ops::Range;

use crate::{Error, Interface, MAX_SIZE, Sort, Symbol};

/// Terms or goals `⟨t₁, …, tₖ⟩` over the variables `x₁, …, xₙ`: an arrow from `n` wires to `k`.
///
/// Conjunctions keep the nesting that they were built with, but `==` takes `∧` to be associative,
/// with the unit `□`.
#[derive(Clone)]
pub struct Tuple {
    nodes: Nodes,
    roots: Box<[NodeId]>,
}

/// The position of a subterm in its [`Tuple`] or [`TupleBuilder`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(usize);

impl NodeId {
    pub(crate) const fn new(index: usize) -> Self {
        Self(index)
    }

    /// Its position in [`Tuple::nodes`].
    pub const fn index(self) -> usize {
        self.0
    }
}

/// What a subterm is.
#[derive(Clone, Copy, Debug)]
pub enum Node<'a> {
    /// The variable at this index, from 0.
    Variable(usize),
    /// A symbol, and its arguments.
    Apply(&'a Symbol, &'a [NodeId]),
}

/// One node for each variable, and then the applications.
#[derive(Clone, Debug)]
struct Nodes {
    source: Interface,
    variables: usize,
    applications: Vec<(Symbol, Range<usize>)>,
    arguments: Vec<NodeId>,
}

impl Nodes {
    fn len(&self) -> usize {
        self.variables + self.applications.len()
    }

    fn get(&self, id: NodeId) -> Node<'_> {
        match id.0.checked_sub(self.variables).map(|index| &self.applications[index]) {
            Some((symbol, arguments)) => Node::Apply(symbol, &self.arguments[arguments.clone()]),
            None => Node::Variable(id.0),
        }
    }

    fn extract(&self, roots: &[NodeId]) -> Tuple {
        let mut used = vec![false; self.len()];
        roots.iter().for_each(|root| used[root.0] = true);
        for index in (0..used.len()).rev() {
            if used[index] {
                self.get(NodeId(index)).arguments().iter().for_each(|id| used[id.0] = true);
            }
        }
        let mut kept = TupleBuilder::over(self.source.clone());
        let mut moved: Vec<NodeId> = (0..used.len()).map(NodeId).collect();
        for index in (0..used.len()).filter(|&index| used[index]) {
            if let Node::Apply(symbol, arguments) = self.get(NodeId(index)) {
                let arguments: Vec<NodeId> = arguments.iter().map(|id| moved[id.0]).collect();
                moved[index] = kept.push(symbol.clone(), &arguments);
            }
        }
        Tuple { nodes: kept.0, roots: roots.iter().map(|root| moved[root.0]).collect() }
    }
}

impl Tuple {
    /// The sorts of its variables.
    pub fn source(&self) -> &Interface {
        &self.nodes.source
    }

    /// The sorts of its components.
    pub fn target(&self) -> Interface {
        let variables: Vec<Sort> = self.source().sorts().collect();
        let sort = |&root: &NodeId| match self.get(root) {
            Node::Variable(index) => variables[index],
            Node::Apply(symbol, _) => symbol.sort(),
        };
        self.roots.iter().map(sort).collect()
    }

    /// Its components, from left to right.
    pub fn roots(&self) -> &[NodeId] {
        &self.roots
    }

    /// The subterm at `id`, which must come from this tuple.
    pub fn get(&self, id: NodeId) -> Node<'_> {
        self.nodes.get(id)
    }

    /// Every variable in order, and then every other subterm, each after its arguments.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> + ExactSizeIterator {
        (0..self.nodes.len()).map(|index| self.get(NodeId(index)))
    }

    /// The symbol of each subterm that has one.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.nodes.applications.iter().map(|(symbol, _)| symbol)
    }

    /// The sum of `weight` over each subterm when it is written out, unless that passes
    /// [`MAX_SIZE`] for the whole tuple.
    pub(crate) fn unfolded(&self, weight: impl Fn(Node<'_>) -> usize) -> Result<Vec<usize>, Error> {
        let total = |sizes: &[usize], ids: &[NodeId], own: usize| {
            let sum = ids.iter().fold(own, |sum, id| sum.saturating_add(sizes[id.0]));
            if sum > MAX_SIZE { Err(Error::TooLarge) } else { Ok(sum) }
        };
        let mut sizes = Vec::with_capacity(self.nodes.len());
        for node in self.nodes() {
            sizes.push(total(&sizes, node.arguments(), weight(node))?);
        }
        total(&sizes, &self.roots, 0)?;
        Ok(sizes)
    }
}

impl<'a> Node<'a> {
    /// Its arguments; a variable has none.
    pub fn arguments(self) -> &'a [NodeId] {
        match self {
            Self::Variable(_) => &[],
            Self::Apply(_, arguments) => arguments,
        }
    }
}

/// Builds tuples, arguments first. A node may be used any number of times, in any of its tuples.
#[derive(Clone, Debug)]
pub struct TupleBuilder(Nodes);

impl TupleBuilder {
    /// A builder of tuples over this many variables, which stand for terms.
    pub fn new(variables: usize) -> Self {
        Self::over(Interface::terms(variables))
    }

    /// The variable at `index`, from 0.
    ///
    /// # Errors
    /// If there are not so many.
    pub fn variable(&self, index: usize) -> Result<NodeId, Error> {
        let variables = self.0.variables;
        if index < variables {
            Ok(NodeId(index))
        } else {
            Err(Error::NoVariable { index, variables })
        }
    }

    /// Adds `symbol` applied to nodes of this builder.
    ///
    /// # Errors
    /// If the number or the sorts of the arguments are not the symbol's.
    pub fn apply(&mut self, symbol: Symbol, arguments: &[NodeId]) -> Result<NodeId, Error> {
        self.sorts(arguments).must_be(symbol.source())?;
        Ok(self.push(symbol, arguments))
    }

    /// The tuple of these nodes, over all the variables. Nodes that it does not use are left out.
    ///
    /// # Errors
    /// If it has more than [`MAX_SIZE`] goals when written out.
    pub fn tuple(&self, roots: &[NodeId]) -> Result<Tuple, Error> {
        let tuple = self.extract(roots);
        // Equality spells conjunctions out, so goals may not hide their number by sharing.
        let is_goal = |node: Node<'_>| matches!(node, Node::Apply(s, _) if s.sort() == Sort::Goal);
        tuple.unfolded(|node| usize::from(is_goal(node)))?;
        Ok(tuple)
    }

    fn sorts(&self, ids: &[NodeId]) -> Interface {
        let sort = |&id: &NodeId| match self.0.get(id) {
            Node::Variable(_) => Sort::Term,
            Node::Apply(symbol, _) => symbol.sort(),
        };
        ids.iter().map(sort).collect()
    }

    pub(crate) fn over(source: Interface) -> Self {
        let variables = source.len();
        Self(Nodes { source, variables, applications: Vec::new(), arguments: Vec::new() })
    }

    /// Every variable, in order.
    pub fn variables(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.0.variables).map(NodeId)
    }

    /// [`TupleBuilder::apply`], for arguments that are known to fit.
    pub(crate) fn push(&mut self, symbol: Symbol, arguments: &[NodeId]) -> NodeId {
        let first = self.0.arguments.len();
        self.0.arguments.extend(arguments);
        self.0.applications.push((symbol, first..self.0.arguments.len()));
        NodeId(self.0.len() - 1)
    }

    /// [`TupleBuilder::tuple`], for goals that are known not to be shared.
    pub(crate) fn extract(&self, roots: &[NodeId]) -> Tuple {
        self.0.extract(roots)
    }
}
