//! Pullbacks in the category of substitutions, which are most general unifiers.
//! Bruni, Montanari and Rossi, "Resolution via pullbacks".
//!
//! Subterms are merged into classes first and searched for a cycle afterwards (Huet's method), so
//! the time is almost linear however much the terms share.

use crate::{Arrow, Interface, Node, NodeId, Symbol, Tuple, TupleBuilder};

/// The most general way to make two arrows `α` and `β` agree: `left ; α = right ; β`.
///
/// Its variables are numbered by first occurrence, in `left` and then in `right`. The projections
/// are tuples, because written out as arrows they can be exponentially larger.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pullback {
    /// What the variables of `α` become.
    pub left: Tuple,
    /// What the variables of `β` become.
    pub right: Tuple,
}

/// Why two arrows have no pullback. Wires are those of the common target, counted from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoPullback {
    /// Once the wires before it agree, this one needs two different symbols in one place.
    #[error("{left} clashes with {right} on wire {}", wire + 1)]
    Clash {
        /// The first wire that cannot agree.
        wire: usize,
        /// What the first arrow has there.
        left: Symbol,
        /// What the second arrow has there.
        right: Symbol,
    },
    /// The occurs check fails.
    #[error("a term built with {symbol} would contain itself on wire {}", wire + 1)]
    Occurs {
        /// The first wire whose term would be infinite.
        wire: usize,
        /// The symbol of a term that would contain itself.
        symbol: Symbol,
    },
    /// The question is ill-posed: the targets differ, or they hold goals, which have no most
    /// general unifier because `∧` is associative.
    #[error(
        "a pullback needs two arrows into the same terms, but these go into {left} and {right}"
    )]
    Targets {
        /// The first arrow's target.
        left: Interface,
        /// The second arrow's target.
        right: Interface,
    },
}

impl Arrow {
    /// The pullback of this arrow and `other`.
    ///
    /// # Errors
    /// If their terms do not unify, or they do not go into the same `tⁿ`.
    pub fn pullback(&self, other: &Self) -> Result<Pullback, NoPullback> {
        self.tuple().pullback(&other.tuple())
    }
}

impl Tuple {
    /// The pullback of this tuple and `other`, whose variables are distinct from this one's.
    ///
    /// # Errors
    /// If their terms do not unify, or they do not go into the same `tⁿ`.
    pub fn pullback(&self, other: &Self) -> Result<Pullback, NoPullback> {
        let (left, right) = (self.target(), other.target());
        if left != right || left != Interface::terms(left.len()) {
            return Err(NoPullback::Targets { left, right });
        }
        let offset = self.nodes().len();
        let parent = (0..offset + other.nodes().len()).collect();
        let mut classes = Classes { left: self, right: other, offset, parent };
        for (wire, (left, right)) in self.roots().iter().zip(other.roots()).enumerate() {
            classes.unify(wire, left.index(), offset + right.index())?;
        }
        classes.check_occurrences()?;
        Ok(classes.projections())
    }
}

/// A union-find over the nodes of both tuples. A class that has an application is led by one.
struct Classes<'a> {
    left: &'a Tuple,
    right: &'a Tuple,
    /// Where the nodes of `right` start.
    offset: usize,
    parent: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Unseen,
    Open,
    Closed,
}

impl<'a> Classes<'a> {
    fn find(&mut self, mut node: usize) -> usize {
        while self.parent[node] != node {
            self.parent[node] = self.parent[self.parent[node]];
            node = self.parent[node];
        }
        node
    }

    /// The symbol and the arguments of `node`, unless it is a variable.
    fn application(
        &self,
        node: usize,
    ) -> Option<(&'a Symbol, impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + use<'a>)>
    {
        let (tuple, offset) =
            if node < self.offset { (self.left, 0) } else { (self.right, self.offset) };
        match tuple.get(NodeId::new(node - offset)) {
            Node::Variable(_) => None,
            Node::Apply(symbol, ids) => {
                Some((symbol, ids.iter().map(move |id| id.index() + offset)))
            }
        }
    }

    fn unify(&mut self, wire: usize, left: usize, right: usize) -> Result<(), NoPullback> {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.find(left), self.find(right));
            match (self.application(left), self.application(right)) {
                _ if left == right => {}
                (None, _) => self.parent[left] = right,
                (_, None) => self.parent[right] = left,
                (Some((f, lefts)), Some((g, rights))) if f == g => {
                    self.parent[right] = left;
                    pending.extend(lefts.zip(rights).rev());
                }
                (Some((f, _)), Some((g, _))) => {
                    return Err(NoPullback::Clash { wire, left: f.clone(), right: g.clone() });
                }
            }
        }
        Ok(())
    }

    fn check_occurrences(&mut self) -> Result<(), NoPullback> {
        let mut visits = vec![Visit::Unseen; self.parent.len()];
        for (wire, root) in self.left.roots().iter().enumerate() {
            if let Some(symbol) = self.walk(root.index(), &mut visits, &mut Vec::new()) {
                return Err(NoPullback::Occurs { wire, symbol: symbol.clone() });
            }
        }
        Ok(())
    }

    /// Adds the unseen classes under `start` to `order`, from left to right, each after its
    /// arguments. Stops at a class that contains itself, and returns its symbol.
    fn walk(
        &mut self,
        start: usize,
        visits: &mut [Visit],
        order: &mut Vec<usize>,
    ) -> Option<&'a Symbol> {
        let mut pending = vec![(start, Visit::Open)];
        while let Some((node, visit)) = pending.pop() {
            let class = self.find(node);
            match (visits[class], visit) {
                (Visit::Closed, _) => continue,
                (Visit::Unseen, _) => {
                    pending.push((class, Visit::Closed));
                    if let Some((_, arguments)) = self.application(class) {
                        pending.extend(arguments.rev().map(|node| (node, Visit::Open)));
                    }
                }
                (Visit::Open, Visit::Closed) => order.push(class),
                (Visit::Open, _) => return self.application(class).map(|(symbol, _)| symbol),
            }
            visits[class] = visit;
        }
        None
    }

    fn projections(&mut self) -> Pullback {
        let left = 0..self.left.source().len();
        let right = self.offset..self.offset + self.right.source().len();
        let (mut visits, mut order) = (vec![Visit::Unseen; self.parent.len()], Vec::new());
        for variable in left.clone().chain(right.clone()) {
            self.walk(variable, &mut visits, &mut order);
        }

        let (free, bound): (Vec<usize>, Vec<usize>) =
            order.into_iter().partition(|&class| self.application(class).is_none());
        let mut builder = TupleBuilder::new(free.len());
        let mut built = vec![NodeId::new(0); self.parent.len()];
        free.into_iter().zip(builder.variables()).for_each(|(class, id)| built[class] = id);
        for class in bound {
            if let Some((symbol, arguments)) = self.application(class) {
                let arguments: Vec<NodeId> = arguments.map(|node| built[self.find(node)]).collect();
                built[class] = builder.push(symbol.clone(), &arguments);
            }
        }

        let [left, right] = [left, right].map(|variables| {
            builder.extract(&variables.map(|node| built[self.find(node)]).collect::<Vec<_>>())
        });
        Pullback { left, right }
    }
}
