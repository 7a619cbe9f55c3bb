//! Tuples as substitutions: composing them, taking them apart, and renaming their variables.

use super::{Node, NodeId, Tuple, TupleBuilder};
use crate::{Error, Interface, Sort, Symbol, SymbolKind};

impl Tuple {
    /// `⟨x₁, …, xₙ⟩`.
    pub fn identity(variables: usize) -> Self {
        Self::wiring(variables, 0..variables)
    }

    /// `self ; next`: the components of `next`, with this tuple's in place of its variables.
    ///
    /// # Errors
    /// If this tuple does not give the wires that `next` takes.
    pub fn then(&self, next: &Self) -> Result<Self, Error> {
        self.target().must_be(next.source())?;
        Ok(self.before(next))
    }

    /// `self ⊗ other`.
    #[must_use]
    pub fn beside(&self, other: &Self) -> Self {
        let mut source = self.source().clone();
        source.append(other.source());
        let mut builder = TupleBuilder::over(source);
        let variables: Vec<NodeId> = builder.variables().collect();
        let (own, others) = variables.split_at(self.variables());
        let roots = [builder.insert(self, own), builder.insert(other, others)].concat();
        builder.extract(&roots)
    }

    /// The tuple of some of its subterms, over all its variables.
    #[must_use]
    pub fn select(&self, subterms: &[NodeId]) -> Self {
        self.nodes.extract(subterms)
    }

    /// The number of its variables, whether they occur or not.
    pub fn variables(&self) -> usize {
        self.nodes.variables
    }

    /// The variables that occur, by first occurrence.
    pub fn occurring(&self) -> Vec<usize> {
        let (mut seen, mut found) = (vec![false; self.nodes.len()], Vec::new());
        let mut pending: Vec<_> = self.roots.iter().rev().collect();
        while let Some(&id) = pending.pop() {
            if !std::mem::replace(&mut seen[id.0], true) {
                match self.get(id) {
                    Node::Variable(index) => found.push(index),
                    Node::Apply(_, arguments) => pending.extend(arguments.iter().rev()),
                }
            }
        }
        found
    }

    /// The same components over the variables that occur, numbered by first occurrence. Two tuples
    /// are variants exactly when this makes them equal.
    #[must_use]
    pub fn canonical(&self) -> Self {
        self.over(&self.occurring())
    }

    /// Whether `other` is an instance of this tuple of terms.
    pub fn subsumes(&self, other: &Self) -> bool {
        self.pullback(other)
            .is_ok_and(|it| it.right.canonical() == Self::identity(other.variables()))
    }

    /// Its goals with `∧` and `□` taken away: one component for each subgoal.
    #[must_use]
    pub fn subgoals(&self) -> Self {
        let (mut goals, mut pending) = (Vec::new(), self.roots.iter().rev().collect::<Vec<_>>());
        while let Some(&id) = pending.pop() {
            match self.get(id) {
                Node::Apply(symbol, parts)
                    if matches!(symbol.kind(), SymbolKind::Conjunction | SymbolKind::EmptyGoal) =>
                {
                    pending.extend(parts.iter().rev());
                }
                _ => goals.push(id),
            }
        }
        self.select(&goals)
    }

    /// Splits the goal at `id` into the terms that it is applied to, and its shape, which takes one
    /// wire for each. The shape of an atomic goal is its predicate.
    pub fn split(&self, id: NodeId) -> (Self, Self) {
        let (mut outline, mut terms, mut pending) = (Vec::new(), Vec::new(), vec![id]);
        while let Some(id) = pending.pop() {
            match self.get(id) {
                Node::Apply(symbol, arguments) if symbol.sort() == Sort::Goal => {
                    outline.push(Some(symbol));
                    pending.extend(arguments.iter().rev());
                }
                _ => {
                    outline.push(None);
                    terms.push(id);
                }
            }
        }
        (self.select(&terms), Self::context(&outline))
    }

    /// The conjunction of its components, which are goals.
    pub(crate) fn conjunction(&self) -> Self {
        let mut builder = TupleBuilder(self.nodes.clone());
        let and = |rest, first| builder.push(Symbol::conjunction(), &[first, rest]);
        let goal = self.roots.iter().copied().rev().reduce(and);
        let goal = goal.unwrap_or_else(|| builder.push(Symbol::empty_goal(), &[]));
        builder.extract(&[goal])
    }

    /// The terms written in prefix form by `outline`, with a variable of its own for each `None`.
    pub(crate) fn context(outline: &[Option<&Symbol>]) -> Self {
        let mut holes = outline.iter().filter(|it| it.is_none()).count();
        let (mut builder, mut built) = (TupleBuilder::new(holes), Vec::new());
        for &symbol in outline.iter().rev() {
            let id = if let Some(symbol) = symbol {
                let arguments: Vec<_> = built.drain(built.len() - symbol.arity()..).rev().collect();
                builder.push(symbol.clone(), &arguments)
            } else {
                holes -= 1;
                NodeId(holes)
            };
            built.push(id);
        }
        built.reverse();
        builder.extract(&built)
    }

    /// The tuple of these variables.
    pub(crate) fn wiring(variables: usize, word: impl IntoIterator<Item = usize>) -> Self {
        let roots = word.into_iter().map(NodeId).collect();
        Self { nodes: TupleBuilder::new(variables).0, roots }
    }

    /// [`Tuple::then`], for tuples that are known to fit.
    pub(crate) fn before(&self, next: &Self) -> Self {
        let mut builder = TupleBuilder(self.nodes.clone());
        let roots = builder.insert(next, &self.roots);
        builder.extract(&roots)
    }

    /// The components of both, which have the same variables.
    pub(crate) fn pair(&self, other: &Self) -> Self {
        let mut builder = TupleBuilder(self.nodes.clone());
        let variables: Vec<NodeId> = builder.variables().collect();
        let others = builder.insert(other, &variables);
        Self { nodes: builder.0, roots: [&self.roots[..], &others].concat().into() }
    }

    /// The same components over these of its variables, among which are all that occur.
    pub(crate) fn over(&self, variables: &[usize]) -> Self {
        let sorts: Vec<Sort> = self.source().sorts().collect();
        let source: Interface = variables.iter().map(|&variable| sorts[variable]).collect();
        let mut values = vec![NodeId(0); self.variables()];
        variables.iter().enumerate().for_each(|(new, &old)| values[old] = NodeId(new));
        let mut builder = TupleBuilder::over(source);
        let roots = builder.insert(self, &values).into();
        Self { nodes: builder.0, roots }
    }

    /// The variable that is the component at `wire`, if it is one.
    pub(crate) fn variable_at(&self, wire: usize) -> Option<usize> {
        Some(self.roots[wire].0).filter(|&index| index < self.variables())
    }

    /// The tuple of the components at `wires`.
    pub(crate) fn at(&self, wires: impl IntoIterator<Item = usize>) -> Self {
        self.select(&wires.into_iter().map(|wire| self.roots[wire]).collect::<Vec<_>>())
    }
}

impl TupleBuilder {
    /// Adds the components of `tuple`, with `values` in place of its variables.
    ///
    /// # Errors
    /// If the values do not fit the variables.
    pub fn instance(&mut self, tuple: &Tuple, values: &[NodeId]) -> Result<Vec<NodeId>, Error> {
        self.sorts(values).must_be(tuple.source())?;
        Ok(self.insert(tuple, values))
    }

    /// [`TupleBuilder::instance`], for values that are known to fit.
    pub(crate) fn insert(&mut self, tuple: &Tuple, values: &[NodeId]) -> Vec<NodeId> {
        let (mut moved, mut arguments) = (values.to_vec(), Vec::new());
        for (symbol, range) in &tuple.nodes.applications {
            arguments.clear();
            arguments.extend(tuple.nodes.arguments[range.clone()].iter().map(|id| moved[id.0]));
            moved.push(self.push(symbol.clone(), &arguments));
        }
        tuple.roots.iter().map(|root| moved[root.0]).collect()
    }
}
