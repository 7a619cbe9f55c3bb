//! How often each key occurs among some variables, by counting.

use super::Outcome;
use crate::finite::store::Store;
use crate::finite::{Domain, Halt, Int, Variable};

pub(super) fn prepare(store: &mut Store, keys: &[Int], scope: &[Variable]) -> Result<(), Halt> {
    let keys_only = Domain::union(keys.iter().map(|it| (it.clone(), it.clone())));
    scope[keys.len()..]
        .iter()
        .try_for_each(|&it| store.intersect(it, keys_only.as_ref().ok_or(Halt::Inconsistent)?))
}

pub(super) fn propagate(
    store: &mut Store,
    keys: &[Int],
    scope: &[Variable],
) -> Result<Outcome, Halt> {
    let (counts, variables) = scope.split_at(keys.len());
    let is_ground = store.are_fixed(variables);
    store.work += keys.len() * variables.len();
    for (key, &count) in keys.iter().zip(counts) {
        let may_take = variables.iter().copied().filter(|&it| store.domain(it).contains(key));
        let (sure, open): (Vec<_>, Vec<_>) = may_take.partition(|&it| store.value(it).is_some());
        let (least, most) = (Int::from(sure.len()), Int::from(sure.len() + open.len()));
        store.confine(count, &least, &most)?;
        if *store.max(count) == least {
            open.iter().try_for_each(|&it| store.remove(it, key))?;
        } else if *store.min(count) == most {
            open.iter().try_for_each(|&it| store.fix(it, key))?;
        }
    }
    // The counts add up to the number of variables.
    let bounds: Vec<_> = counts.iter().map(|&it| store.bounds(it)).collect();
    let spare = bounds.iter().fold(Int::from(variables.len()), |rest, it| &rest - &it.0);
    let lacking = bounds.iter().fold(Int::from(variables.len()), |rest, it| &rest - &it.1);
    for (&count, (low, high)) in counts.iter().zip(&bounds) {
        store.confine(count, &(high + &lacking), &(low + &spare))?;
    }
    Ok(Outcome::entailed_if(is_ground))
}
