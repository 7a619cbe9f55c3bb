//! The standard order of terms, as SWI-Prolog has it.

use std::cmp::Ordering;

use super::{Cell, Store, View};
use crate::symbols::Symbols;

impl Store {
    pub(crate) fn identical(&mut self, left: Cell, right: Cell) -> bool {
        self.all_pairs(self.resolve(left), self.resolve(right), |store, left, right| {
            left == right || store.are_equal_boxes(left, right)
        })
    }

    pub(crate) fn compare(&mut self, left: Cell, right: Cell, symbols: &Symbols) -> Ordering {
        let mut order = Ordering::Equal;
        self.all_pairs(self.resolve(left), self.resolve(right), |store, left, right| {
            order = store.compare_roots(left, right, symbols);
            order.is_eq()
        });
        order
    }

    fn compare_roots(&self, left: Cell, right: Cell, symbols: &Symbols) -> Ordering {
        if left == right {
            return Ordering::Equal;
        }
        // The empty list has the text of the atom '[]', and is not that atom.
        let by_name = |a, b| symbols.text(a).cmp(&symbols.text(b)).then(a.0.cmp(&b.0));
        match (self.view(left), self.view(right)) {
            (View::Variable, View::Variable) => left.index().cmp(&right.index()),
            (View::Number(a), View::Number(b)) => a.standard_order(&b),
            (View::String(a), View::String(b)) => a.cmp(&b),
            (View::Atom(a), View::Atom(b)) => by_name(a, b),
            (View::Compound(a), View::Compound(b)) => {
                a.arity.cmp(&b.arity).then_with(|| by_name(a.name, b.name))
            }
            (a, b) => rank(&a).cmp(&rank(&b)),
        }
    }
}

fn rank(view: &View) -> u8 {
    match view {
        View::Variable => 0,
        View::Number(_) => 1,
        View::String(_) => 2,
        View::Atom(_) => 3,
        View::Compound(_) => 4,
    }
}
