//! The order of two integers, and of two lists.

use super::Outcome;
use crate::finite::store::Store;
use crate::finite::{Halt, Int, Variable};

pub(super) fn three_way(store: &mut Store, [order, x, y]: [Variable; 3]) -> Result<Outcome, Halt> {
    let possible = [
        x != y && store.min(x) < store.max(y),
        store.domain(x).intersection(store.domain(y)).is_some(),
        x != y && store.max(x) > store.min(y),
    ];
    let signs = (-1..=1).zip(possible).filter(|it| it.1);
    store.keep(order, signs.map(|(sign, _)| (Int::Small(sign), Int::Small(sign))))?;
    match store.value(order).map(Int::sign) {
        Some(0) => Ok(Outcome::Equal(x, y)),
        Some(-1) => precede(store, x, &Int::ONE, y),
        Some(_) => precede(store, y, &Int::ONE, x),
        None => Ok(Outcome::Waiting),
    }
}

/// Orders the first pair that may differ, strictly if the rest is in the wrong order.
pub(super) fn lexicographic(store: &mut Store, scope: &[Variable]) -> Result<Outcome, Halt> {
    let (left, right) = scope.split_at(scope.len() / 2);
    let mut pairs = left.iter().copied().zip(right.iter().copied()).filter(|(x, y)| x != y);
    let differs = |&(x, y): &_| store.value(x).is_none() || store.value(x) != store.value(y);
    let Some((x, y)) = pairs.find(differs) else { return Ok(Outcome::Entailed) };
    let deciding = pairs.find(|&(x, y)| store.min(x) != store.max(y));
    let is_strict = deciding.is_some_and(|(x, y)| store.min(x) > store.max(y));
    precede(store, x, &Int::Small(is_strict.into()), y)?;
    Ok(Outcome::entailed_if(store.max(x) < store.min(y)))
}

/// Narrows for `first + gap ≤ second`.
pub(super) fn precede(
    store: &mut Store,
    first: Variable,
    gap: &Int,
    second: Variable,
) -> Result<Outcome, Halt> {
    store.at_most(first, &(store.max(second) - gap))?;
    store.at_least(second, &(store.min(first) + gap))?;
    Ok(Outcome::entailed_if(store.max(first) + gap <= *store.min(second)))
}
