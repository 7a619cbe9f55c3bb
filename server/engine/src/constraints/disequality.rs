//! `dif/2`, kept as a list of equations that must not all come to hold.

use super::Projection;
use crate::store::{Attribute, Cell, Store};
use crate::symbols::Atom;

/// How many equations are looked at and waited on. One would be enough to catch a clash. A bound
/// keeps the work linear when long terms are bound a part at a time.
const WATCHED: usize = 16;

impl Store {
    /// Tells that two terms differ. Gives whether they still can.
    pub(crate) fn differ(&mut self, left: Cell, right: Cell) -> bool {
        let equation = self.compound(Atom::EQUAL, &[left, right]);
        let equations = self.list(&[equation]);
        self.deny(equations)
    }

    /// Tells that not all of a list of equations hold. Gives whether that still can be so.
    pub(crate) fn deny(&mut self, mut rest: Cell) -> bool {
        loop {
            let mut first = Vec::new();
            while first.len() < WATCHED
                && let Some([equation, tail]) = self.matches(rest, Atom::LIST)
            {
                first.extend(self.matches::<2>(equation, Atom::EQUAL));
                rest = tail;
            }
            if first.is_empty() {
                return false;
            }
            let Some(unifier) = self.unifier(&first) else { return true };
            if unifier.is_empty() {
                continue;
            }
            let sides = unifier.iter().take(WATCHED).flatten();
            let mut variables: Vec<_> = sides.copied().filter(|it| it.is_variable()).collect();
            // A variable moves when it gets its first attribute, and these should keep their order.
            variables.sort_unstable_by_key(|it| it.index());
            for sides in unifier.iter().rev() {
                let equation = self.compound(Atom::EQUAL, sides);
                rest = self.compound(Atom::LIST, &[equation, rest]);
            }
            let goal = self.compound(Atom::DIFFER, &[rest]);
            self.suspend(&variables, goal, goal);
            variables.into_iter().for_each(|variable| self.alert_guards(variable));
            return true;
        }
    }
}

/// What would make all the equations hold; none if nothing can.
fn solved(store: &mut Store, equations: Cell) -> Option<Vec<[Cell; 2]>> {
    let equations = store.elements(equations).0;
    let pairs: Vec<_> = equations.iter().filter_map(|&it| store.matches(it, Atom::EQUAL)).collect();
    store.unifier(&pairs)
}

/// Adds `dif(X, a)`, or `dif(f(X, Y), f(a, b))` for several equations.
pub(super) fn project(store: &mut Store, equations: Cell, projection: &mut Projection) {
    let Some(mut unifier) = solved(store, equations) else { return };
    for sides in &mut unifier {
        if sides[1].is_variable() {
            sides.sort_by_key(|it| it.index());
        }
    }
    let sides = match unifier[..] {
        [only] => only,
        _ => [0, 1].map(|side| {
            let parts: Vec<_> = unifier.iter().map(|it| it[side]).collect();
            store.compound(Atom::F, &parts)
        }),
    };
    let goal = store.compound(Atom::DIF, &sides);
    projection.add(store, goal);
}

/// Whether the terms differ however the finite-domain variables are labelled, once each other
/// variable is a new atom.
pub(super) fn is_free(store: &mut Store, equations: Cell) -> bool {
    let is_finite = |store: &Store, it| store.attribute(it, Attribute::Domain).is_some();
    solved(store, equations).is_none_or(|unifier| {
        unifier.iter().flatten().any(|&side| side.is_variable() && !is_finite(store, side))
    })
}
