//! The arrow that builds a tuple's terms from one wire for each occurrence of a variable.
//!
//! A low term is written as it nests: `(α ⊗ β) ; f`. A tall one, such as a long list, is cut along
//! its heaviest path into contexts, which are plugged together in a balanced tree. So neither the
//! arrow nor the recursion here is deeper than logarithmic.

use crate::{Arrow, Error, Interface, Node, NodeId, Sort, SymbolKind, Tuple};

/// The tallest term that is written as it nests.
const LOW: usize = 8;

pub(super) fn arrow(tuple: &Tuple) -> Result<Arrow, Error> {
    let sizes = tuple.unfolded(|_| 1)?;
    let mut heights: Vec<usize> = Vec::with_capacity(sizes.len());
    for node in tuple.nodes() {
        let above = |id: &NodeId| heights[id.index()] + 1;
        heights.push(match conjuncts(node) {
            // A chain of conjunctions is one `∧ₙ`.
            Some([first, rest]) if conjuncts(tuple.get(rest)).is_some() => {
                above(&first).max(heights[rest.index()])
            }
            _ => node.arguments().iter().map(above).max().unwrap_or(0),
        });
    }
    Terms { tuple, variables: tuple.source().sorts().collect(), sizes, heights }.row(tuple.roots())
}

fn conjuncts(node: Node<'_>) -> Option<[NodeId; 2]> {
    match node {
        Node::Apply(symbol, &[left, right]) if symbol.kind() == SymbolKind::Conjunction => {
            Some([left, right])
        }
        _ => None,
    }
}

struct Terms<'a> {
    tuple: &'a Tuple,
    variables: Vec<Sort>,
    sizes: Vec<usize>,
    heights: Vec<usize>,
}

/// A term with a hole: its arrow takes the wires `before`, the hole's, and the wires `after`.
#[derive(Clone)]
struct Context {
    before: Interface,
    arrow: Arrow,
    after: Interface,
}

impl Terms<'_> {
    fn row(&self, ids: &[NodeId]) -> Result<Arrow, Error> {
        Arrow::par(ids.iter().map(|&id| self.term(id)).collect::<Result<Vec<_>, _>>()?)
    }

    fn term(&self, mut id: NodeId) -> Result<Arrow, Error> {
        let mut path = Vec::new();
        loop {
            let (operator, operands) = self.operation(id);
            let heaviest = (0..operands.len()).max_by_key(|&at| self.sizes[operands[at].index()]);
            let Some(at) = heaviest.filter(|_| self.heights[id.index()] > LOW) else {
                let arrow = match operands[..] {
                    [] => operator,
                    _ => Arrow::seq([self.row(&operands)?, operator])?,
                };
                path.push(Context {
                    before: Interface::default(),
                    arrow,
                    after: Interface::default(),
                });
                return Ok(plug(&path)?.arrow);
            };
            let (left, right) = (self.row(&operands[..at])?, self.row(&operands[at + 1..])?);
            let (before, after) = (left.source().clone(), right.source().clone());
            id = operands[at];
            let arguments = Arrow::par([left, Arrow::identity(self.sort(id).into()), right])?;
            path.push(Context { before, arrow: Arrow::seq([arguments, operator])?, after });
        }
    }

    /// The last arrow of the term at `id`, and the terms that it is applied to.
    fn operation(&self, id: NodeId) -> (Arrow, Vec<NodeId>) {
        let (mut goals, mut last) = (Vec::new(), id);
        while let Some([first, rest]) = conjuncts(self.tuple.get(last)) {
            goals.push(first);
            last = rest;
        }
        goals.push(last);
        match self.tuple.get(id) {
            _ if goals.len() > 1 => (Arrow::conjunction(goals.len()), goals),
            Node::Variable(_) => (Arrow::identity(self.sort(id).into()), Vec::new()),
            Node::Apply(symbol, arguments) => (Arrow::symbol(symbol.clone()), arguments.to_vec()),
        }
    }

    fn sort(&self, id: NodeId) -> Sort {
        match self.tuple.get(id) {
            Node::Variable(index) => self.variables[index],
            Node::Apply(symbol, _) => symbol.sort(),
        }
    }
}

/// Plugs each context of a path, which is not empty, into the hole of the one before it.
fn plug(path: &[Context]) -> Result<Context, Error> {
    if let [only] = path {
        return Ok(only.clone());
    }
    let mut remaining = path.iter().map(|context| context.arrow.size()).sum::<usize>() / 2;
    let lighter_half = path.iter().take_while(|context| {
        remaining = remaining.saturating_sub(context.arrow.size());
        remaining > 0
    });
    let (outer, inner) = path.split_at(lighter_half.count().max(1));
    let (Context { mut before, arrow, after }, mut inner) = (plug(outer)?, plug(inner)?);
    let filling = [Arrow::identity(before.clone()), inner.arrow, Arrow::identity(after.clone())];
    before.append(&inner.before);
    inner.after.append(&after);
    Ok(Context { before, arrow: Arrow::seq([Arrow::par(filling)?, arrow])?, after: inner.after })
}
