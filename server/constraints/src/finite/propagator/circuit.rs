//! The successors in a graph that is one cycle.

use super::{Outcome, distinct};
use crate::finite::store::Store;
use crate::finite::{Halt, Int, Variable};

pub(super) fn prepare(store: &mut Store, scope: &[Variable]) -> Result<(), Halt> {
    distinct::reject_repeats(scope)?;
    scope.iter().try_for_each(|&it| store.confine(it, &Int::ONE, &scope.len().into()))
}

/// The successors differ, and no path closes before it has every node.
pub(super) fn propagate(
    store: &mut Store,
    scope: &[Variable],
    order: &mut [u32],
    done: &mut usize,
) -> Result<Outcome, Halt> {
    distinct::by_matching(store, scope, order, done)?;
    let successors: Vec<_> =
        scope.iter().map(|&it| Some(store.value(it)?.small()? as usize - 1)).collect();
    let mut is_entered = vec![false; scope.len()];
    for &node in successors.iter().flatten() {
        if std::mem::replace(&mut is_entered[node], true) {
            return Err(Halt::Inconsistent);
        }
    }
    let path = |start| std::iter::successors(Some(start), |&node: &usize| successors[node]);
    if successors.iter().all(Option::is_some) {
        let is_short = !scope.is_empty() && path(0).take(scope.len()).skip(1).any(|it| it == 0);
        return if is_short { Err(Halt::Inconsistent) } else { Ok(Outcome::Entailed) };
    }
    let mut on_paths = 0;
    for start in (0..scope.len()).filter(|&it| !is_entered[it]) {
        let (length, end) = path(start).fold((0, start), |(length, _), node| (length + 1, node));
        on_paths += length;
        if length < scope.len() {
            store.remove(scope[end], &(start + 1).into())?;
        }
    }
    // Any other node is on a short cycle.
    if on_paths < scope.len() { Err(Halt::Inconsistent) } else { Ok(Outcome::Waiting) }
}
