//! Instantiates a clause by unifying its atoms with the heads of other clauses.

use super::MAX_NODES;
use crate::horn::{Atom, Clause, ClauseBuilder, Node, NodeId};
use crate::progress::{Budget, Halt, within};

/// The most general instance of `clause` in which each of the given atoms of it is an instance of
/// the head of the clause beside it, if there is one.
pub(super) fn instantiate(
    clause: &Clause,
    matches: &[(&Atom, &Clause)],
    budget: &mut Budget<'_>,
) -> Result<Option<Clause>, Halt> {
    let mut unifier = Unifier::default();
    unifier.load(clause, budget)?;
    for (atom, other) in matches {
        let offset = unifier.load(other, budget)?;
        let pairs = atom.arguments.iter().zip(&other.head.arguments);
        let pairs = pairs.map(|(left, right)| (left.index(), offset + right.index()));
        if !unifier.unify(pairs.collect(), budget)? {
            return Ok(None);
        }
    }
    unifier.copy(clause, budget)
}

/// Classes of equal terms. A class with a symbol is represented by a node that has it.
#[derive(Default)]
struct Unifier<'a> {
    /// Each node, with the position at which the nodes of its clause start.
    nodes: Vec<(&'a Node, usize)>,
    parents: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Visit {
    Unseen,
    Open,
    Copied(NodeId),
}

impl<'a> Unifier<'a> {
    fn load(&mut self, clause: &'a Clause, budget: &mut Budget<'_>) -> Result<usize, Halt> {
        budget.spend(4 + clause.nodes.len() / 4)?;
        let offset = self.nodes.len();
        within(offset + clause.nodes.len(), MAX_NODES)?;
        self.nodes.extend(clause.nodes.iter().map(|node| (node, offset)));
        self.parents.extend(offset..self.nodes.len());
        Ok(offset)
    }

    fn find(&mut self, mut node: usize) -> usize {
        while self.parents[node] != node {
            self.parents[node] = self.parents[self.parents[node]];
            node = self.parents[node];
        }
        node
    }

    fn arguments(&self, node: usize) -> impl Iterator<Item = usize> + use<'a> {
        let (node, offset) = self.nodes[node];
        node.arguments().iter().map(move |id| offset + id.index())
    }

    /// Leaves the occurs check to [`Self::copy`].
    fn unify(
        &mut self,
        mut pairs: Vec<(usize, usize)>,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Halt> {
        while let Some((left, right)) = pairs.pop() {
            budget.spend(1)?;
            let (left, right) = (self.find(left), self.find(right));
            match (self.nodes[left].0, self.nodes[right].0) {
                _ if left == right => {}
                (Node::Variable, _) => self.parents[left] = right,
                (_, Node::Variable) => self.parents[right] = left,
                (Node::Apply(first, _), Node::Apply(second, _)) if first == second => {
                    self.parents[left] = right;
                    pairs.extend(self.arguments(left).zip(self.arguments(right)));
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// The first clause that was loaded, under the unifier, unless a term contains itself.
    fn copy(&mut self, clause: &Clause, budget: &mut Budget<'_>) -> Result<Option<Clause>, Halt> {
        let mut terms = ClauseBuilder::default();
        let mut visits = vec![Visit::Unseen; self.nodes.len()];
        let mut copy_atom = |atom: &Atom| {
            let mut pending: Vec<_> = atom.arguments.iter().map(|id| (id.index(), false)).collect();
            // Arguments are copied from the last to the first, so the first ends up on top.
            let mut built = Vec::new();
            while let Some((node, has_arguments)) = pending.pop() {
                budget.spend(3)?;
                let node = self.find(node);
                let copy = match (visits[node], self.nodes[node].0) {
                    (Visit::Copied(copy), _) => copy,
                    (_, Node::Variable) => terms.variable(),
                    (Visit::Unseen, _) => {
                        visits[node] = Visit::Open;
                        pending.push((node, true));
                        pending.extend(self.arguments(node).map(|argument| (argument, false)));
                        continue;
                    }
                    (Visit::Open, Node::Apply(symbol, arguments)) if has_arguments => {
                        let first = built.len() - arguments.len();
                        terms.apply(*symbol, built.drain(first..).rev().collect())
                    }
                    (Visit::Open, _) => return Ok(None),
                };
                visits[node] = Visit::Copied(copy);
                built.push(copy);
            }
            built.reverse();
            Ok(Some(Atom::new(atom.predicate, built)))
        };
        let Some(head) = copy_atom(&clause.head)? else { return Ok(None) };
        let body: Option<Vec<_>> = clause.body.iter().map(copy_atom).collect::<Result<_, _>>()?;
        Ok(body.map(|body| terms.finish(head, body)))
    }
}
