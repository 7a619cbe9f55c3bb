//! Unification, with the occurs check.

use std::ops::Range;

use super::{Cell, Store, Tag, Visits};

/// The arguments of two terms that are still to be compared.
pub(super) struct Pairs {
    left: Range<usize>,
    right: usize,
}

impl Store {
    /// On failure some variables may be left bound, for backtracking to undo.
    #[inline(always)]
    pub(crate) fn unify(&mut self, left: Cell, right: Cell) -> bool {
        let (left, right) = (self.resolve(left), self.resolve(right));
        if left.is_compound() && right.is_compound() {
            self.all_pairs(left, right, Self::unify_leaves)
        } else {
            self.unify_leaves(left, right)
        }
    }

    /// Unifies with an atom or a small integer.
    #[inline(always)]
    pub(crate) fn unify_constant(&mut self, term: Cell, constant: Cell) -> bool {
        let term = self.resolve(term);
        if term.is_variable() {
            self.assign(term.index(), constant);
            return true;
        }
        term == constant
    }

    pub(crate) fn unifiable(&mut self, left: Cell, right: Cell) -> bool {
        self.tentatively(|store| store.unify(left, right))
    }

    /// The bindings, each a variable and its value, that would unify the sides of every pair,
    /// whatever constraints they would break.
    pub(crate) fn unifier(&mut self, pairs: &[[Cell; 2]]) -> Option<Vec<[Cell; 2]>> {
        self.tentatively(|store| {
            let first = store.trail.len();
            pairs.iter().all(|&[left, right]| store.unify(left, right)).then(|| {
                // The other entries flag ground terms, which may be so only during the trial.
                let bound = store.trail[first..]
                    .iter()
                    .filter(|it| it.previous.is_variable() && it.previous.index() == it.address);
                bound
                    .map(|it| [Cell::variable(it.address), store.cells[it.address].unflagged()])
                    .collect()
            })
        })
    }

    /// Unifies, or gives the first two subterms that do not. What was bound until then stays so.
    pub(crate) fn conflict(&mut self, left: Cell, right: Cell) -> Option<(Cell, Cell)> {
        let mut conflict = None;
        self.all_pairs(self.resolve(left), self.resolve(right), |store, left, right| {
            conflict = (!store.unify_leaves(left, right)).then_some((left, right));
            conflict.is_none()
        });
        conflict
    }

    /// Unifies two resolved terms that are not compound with the same functor.
    #[inline(always)]
    fn unify_leaves(&mut self, left: Cell, right: Cell) -> bool {
        match (left.is_variable(), right.is_variable()) {
            _ if left == right => true,
            (true, true) => {
                // The newer points to the older, so that it is less often trailed.
                let (old, new) =
                    if left.index() < right.index() { (left, right) } else { (right, left) };
                let old = if new.is_flagged() { old } else { self.embed(old) };
                self.assign(new.index(), old);
                true
            }
            (true, false) => self.bind(left, right),
            (false, true) => self.bind(right, left),
            (false, false) => self.are_equal_boxes(left, right),
        }
    }

    #[inline(always)]
    pub(super) fn are_equal_boxes(&self, left: Cell, right: Cell) -> bool {
        left.tag() == Tag::Boxed
            && right.tag() == Tag::Boxed
            && self.boxed(left) == self.boxed(right)
    }

    #[inline(always)]
    fn bind(&mut self, variable: Cell, value: Cell) -> bool {
        if self.would_cycle(variable, value) {
            return false;
        }
        self.assign(variable.index(), value);
        true
    }

    /// Walks two resolved terms in step, from left to right, through their common functors, while
    /// `accept` holds wherever they part.
    pub(super) fn all_pairs(
        &mut self,
        mut left: Cell,
        mut right: Cell,
        mut accept: impl FnMut(&mut Self, Cell, Cell) -> bool,
    ) -> bool {
        let mut visits = Visits::new(self);
        let mut current = Pairs { left: 0..0, right: 0 };
        self.pairs.clear();
        let accepted = loop {
            if !(left.is_compound() && right.is_compound() && self.key(left) == self.key(right)) {
                if !accept(self, left, right) {
                    break false;
                }
            } else if left.index() != right.index() {
                let inner = Pairs {
                    left: self.argument_addresses(left),
                    right: self.argument_addresses(right).start,
                };
                if visits.is_new((left.index(), right.index()), inner.left.len()) {
                    let outer = std::mem::replace(&mut current, inner);
                    if !outer.left.is_empty() {
                        self.pairs.push(outer);
                    }
                }
            }
            if current.left.is_empty() {
                let Some(outer) = self.pairs.pop() else { break true };
                current = outer;
            }
            left = self.resolve(self.cells[current.left.start]);
            right = self.resolve(self.cells[current.right]);
            current.left.start += 1;
            current.right += 1;
        };
        self.charge(visits.count);
        accepted
    }
}
