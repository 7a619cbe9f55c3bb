//! Whether the store entails an equation, for some values of a guard's own variables.

use crate::Stop;
use crate::machine::Machine;
use crate::store::{Attribute, Cell};

/// What is left once two terms have been matched.
pub(crate) struct Matched {
    /// The variables that may still be bound.
    pub(crate) locals: Vec<Cell>,
    /// Pairs of integers, which only the finite-domain solver can tell to be equal.
    pub(crate) finite: Vec<[Cell; 2]>,
}

impl Machine<'_> {
    /// Makes two terms the same by binding only the variables in the list `locals`, if that can be.
    pub(crate) fn match_terms(
        &mut self,
        sides: [Cell; 2],
        locals: Cell,
    ) -> Result<Option<Matched>, Stop> {
        let (mut unbound, mut finite) = (self.store.addresses(locals), Vec::new());
        let mut pending = vec![sides];
        while let Some(sides) = pending.pop() {
            self.store.charge(2);
            self.check_overrun()?;
            let store = &mut self.store;
            let sides @ [left, right] = sides.map(|it| store.resolve(it));
            let is_local = |it: Cell| it.is_variable() && unbound.contains(&it.index());
            let is_finite = |it| store.attribute(it, Attribute::Domain).is_some();
            let is_same = match sides.map(is_local) {
                _ if left == right => true,
                [true, true] => store.unify(left, right),
                [true, _] | [_, true] => {
                    unbound.remove(&if is_local(left) { left } else { right }.index());
                    store.unify(left, right)
                }
                _ if left.is_compound() && store.functor(left) == store.functor(right) => {
                    let pairs = store.arguments(left).iter().zip(store.arguments(right));
                    pending.extend(pairs.rev().map(|(&left, &right)| [left, right]));
                    true
                }
                _ if sides.iter().any(|&it| is_finite(it))
                    && sides.iter().all(|&it| is_finite(it) || it.is_integer()) =>
                {
                    finite.push(sides);
                    true
                }
                _ => store.identical(left, right),
            };
            if !is_same {
                return Ok(None);
            }
        }
        let locals = self.store.elements(locals).0.into_iter().map(|it| self.store.resolve(it));
        let locals = locals.filter(|it| it.is_variable() && unbound.contains(&it.index()));
        Ok(Some(Matched { locals: locals.collect(), finite }))
    }
}
