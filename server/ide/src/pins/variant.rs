//! Compares a pinned answer with one that was found, up to the names of unbound variables.

use rustc_hash::{FxHashMap, FxHashSet};
use tilelp_syntax::{Shape, Subterm, Variable};

use super::constraints::{self, Agreement};
use crate::Answer;

/// Whether `pinned` gives the goal's variables the values and the constraints that `answer` does.
/// A variable whose name starts with `_` counts only if it is on the left of an equation.
pub(super) fn agree(pinned: Subterm<'_>, answer: &Answer) -> Agreement {
    let names = pinned.term().variables();
    let mut comparison = Comparison::default();
    let mut named = FxHashMap::default();
    let mut residue = Vec::new();
    for part in pinned.operands(",").filter(|part| part.matches::<0>("true").is_none()) {
        let sides = part.matches("=");
        match sides {
            Some([left, right]) if !comparison.equate(left, right) => return Agreement::Different,
            Some(_) => {}
            None => residue.push(part),
        }
        for node in part.descendants() {
            if let Some(name) = variable(node).map(|it| names[it.index()].as_str())
                && (sides.is_some_and(|[left, _]| node.id() == left.id()) || !name.starts_with('_'))
            {
                named.insert(name, node);
            }
        }
    }
    let have_same_values = answer.values().all(|(name, value)| match named.get(name) {
        Some(&pinned) => comparison.compare(pinned, value),
        None if name.starts_with('_') => true,
        // The pin leaves it unbound, and apart from all others.
        None => variable(value).is_some_and(|it| comparison.taken.insert(it)),
    });
    if !have_same_values {
        return Agreement::Different;
    }
    constraints::agree(&residue, &answer.residue().collect::<Vec<_>>(), &mut comparison)
}

#[derive(Default)]
pub(super) struct Comparison<'a> {
    /// What the pin's equations say of its variables.
    bound: FxHashMap<Variable, Subterm<'a>>,
    /// The answer's variable for each unbound one of the pin.
    partners: FxHashMap<Variable, Variable>,
    /// The answer's variables that have a partner.
    taken: FxHashSet<Variable>,
    /// The pin's variables that have one, in the order in which they got it.
    paired: Vec<Variable>,
}

impl<'a> Comparison<'a> {
    fn resolve(&self, mut term: Subterm<'a>) -> Subterm<'a> {
        while let Some(&value) = variable(term).and_then(|it| self.bound.get(&it)) {
            term = value;
        }
        term
    }

    /// Takes in an equation, unless both its sides have values already.
    fn equate(&mut self, left: Subterm<'a>, right: Subterm<'a>) -> bool {
        let (left, right) = (self.resolve(left), self.resolve(right));
        match (variable(left), variable(right)) {
            (Some(left), Some(right)) if left == right => true,
            (Some(left), _) => self.bound.insert(left, right).is_none(),
            (_, Some(right)) => self.bound.insert(right, left).is_none(),
            (None, None) => false,
        }
    }

    /// Compares each pair, and forgets the partners that it has made if they are not all equal.
    pub(super) fn compare_all(&mut self, pairs: &[(Subterm<'a>, Subterm<'_>)]) -> bool {
        let before = self.paired.len();
        let equal = pairs.iter().all(|&(pinned, found)| self.compare(pinned, found));
        for ours in self.paired.drain(if equal { self.paired.len() } else { before }..) {
            self.partners.remove(&ours).map(|theirs| self.taken.remove(&theirs));
        }
        equal
    }

    fn compare(&mut self, pinned: Subterm<'a>, found: Subterm<'_>) -> bool {
        let mut pending = vec![(pinned, found)];
        // Both sides may share their parts, and so stand for terms of exponential size.
        let mut seen = FxHashSet::default();
        while let Some((pinned, found)) = pending.pop() {
            let pinned = self.resolve(pinned);
            if !seen.insert((pinned.id(), found.id())) {
                continue;
            }
            let equal = match (pinned.shape(), found.shape()) {
                // Top levels abbreviate long terms so.
                (Shape::Atom("..."), _) | (Shape::Nil, Shape::Nil) => true,
                (Shape::Variable(ours), Shape::Variable(theirs)) => {
                    if !self.partners.contains_key(&ours) && self.taken.insert(theirs) {
                        self.partners.insert(ours, theirs);
                        self.paired.push(ours);
                    }
                    self.partners.get(&ours) == Some(&theirs)
                }
                (Shape::Atom(a), Shape::Atom(b)) | (Shape::String(a), Shape::String(b)) => a == b,
                (Shape::Integer(a), Shape::Integer(b)) => a == b,
                (Shape::BigInteger(a), Shape::BigInteger(b)) => a == b,
                (Shape::Float(a), Shape::Float(b)) => a.total_cmp(&b).is_eq(),
                (Shape::Compound(a, ours), Shape::Compound(b, theirs)) => {
                    pending.extend(ours.iter().zip(theirs.iter()));
                    a == b && ours.len() == theirs.len()
                }
                _ => false,
            };
            if !equal {
                return false;
            }
        }
        true
    }
}

fn variable(term: Subterm<'_>) -> Option<Variable> {
    match term.shape() {
        Shape::Variable(variable) => Some(variable),
        _ => None,
    }
}
