//! The standard order of terms, as SWI-Prolog has it.

use std::cmp::Ordering;

use super::{Cell, Store, Tag, View};
use crate::symbols::Symbols;

impl Store {
    #[inline]
    pub(crate) fn identical(&mut self, left: Cell, right: Cell) -> bool {
        let (left, right) = (self.resolve(left), self.resolve(right));
        let are_same =
            |store: &mut Self, left, right| left == right || store.are_equal_boxes(left, right);
        if left.is_compound() && right.is_compound() {
            self.all_pairs(left, right, are_same)
        } else {
            are_same(self, left, right)
        }
    }

    #[inline]
    pub(crate) fn compare(&mut self, left: Cell, right: Cell, symbols: &Symbols) -> Ordering {
        let (left, right) = (self.resolve(left), self.resolve(right));
        if !(left.is_compound() && right.is_compound()) {
            return self.compare_roots(left, right, symbols);
        }
        let mut order = Ordering::Equal;
        self.all_pairs(left, right, |store, left, right| {
            order = store.compare_roots(left, right, symbols);
            order.is_eq()
        });
        order
    }

    #[inline(always)]
    fn compare_roots(&mut self, left: Cell, right: Cell, symbols: &Symbols) -> Ordering {
        match (left.tag(), right.tag()) {
            _ if left == right => Ordering::Equal,
            (Tag::Integer, Tag::Integer) => left.as_integer().cmp(&right.as_integer()),
            (Tag::Atom, Tag::Atom) => {
                symbols.order(left.as_functor().name, right.as_functor().name)
            }
            _ => self.compare_views(left, right, symbols),
        }
    }

    fn compare_views(&mut self, left: Cell, right: Cell, symbols: &Symbols) -> Ordering {
        for boxed in [left, right].into_iter().filter(|it| it.tag() == Tag::Boxed) {
            self.charge(self.boxed(boxed).len());
        }
        match (self.view(left), self.view(right)) {
            (View::Variable, View::Variable) => left.index().cmp(&right.index()),
            (View::Number(a), View::Number(b)) => a.standard_order(&b),
            (View::String(a), View::String(b)) => a.cmp(&b),
            (View::Compound(a), View::Compound(b)) => {
                a.arity.cmp(&b.arity).then_with(|| symbols.order(a.name, b.name))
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
