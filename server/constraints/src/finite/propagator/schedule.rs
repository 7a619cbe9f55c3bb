//! Tasks that share a resource.

use super::Outcome;
use super::order::precede;
use crate::finite::store::Store;
use crate::finite::{Halt, Int, Variable};

/// Of two tasks, one goes first once the other cannot.
pub(super) fn serialized(
    store: &mut Store,
    starts: &[Variable],
    durations: &[Int],
) -> Result<Outcome, Halt> {
    // In the order of their earliest starts, a task can clash only with a run of the next ones.
    let mut tasks: Vec<_> = starts.iter().copied().zip(durations).collect();
    tasks.sort_by(|a, b| store.min(a.0).cmp(store.min(b.0)));
    let earliest: Vec<_> = tasks.iter().map(|it| store.min(it.0).clone()).collect();
    let mut is_entailed = true;
    for (index, &(a, a_takes)) in tasks.iter().enumerate() {
        let latest_end = store.max(a) + a_takes;
        let rivals = earliest[index + 1..].partition_point(|it| *it < latest_end);
        store.work += rivals;
        for &(b, b_takes) in &tasks[index + 1..][..rivals] {
            let outcome = if store.min(a) + a_takes > *store.max(b) {
                precede(store, b, b_takes, a)?
            } else if store.min(b) + b_takes > *store.max(a) {
                precede(store, a, a_takes, b)?
            } else {
                Outcome::Waiting
            };
            is_entailed &= matches!(outcome, Outcome::Entailed);
        }
    }
    Ok(Outcome::entailed_if(is_entailed))
}

/// Time-tabling: adds up what the tasks use wherever they are placed, and keeps each task from the
/// times at which too little is left. Durations are positive, and uses are not negative.
pub(super) fn cumulative(
    store: &mut Store,
    scope: &[Variable],
    limit: &Int,
) -> Result<Outcome, Halt> {
    let is_ground = store.are_fixed(scope);
    let (tasks, _) = scope.as_chunks::<4>();
    // From its latest start to its earliest end, a task is sure to run.
    let cores: Vec<_> = tasks
        .iter()
        .map(|&[start, _, end, uses]| {
            [store.max(start), store.min(end), store.min(uses)].map(Int::clone)
        })
        .collect();
    let steps = cores.iter().filter(|[from, to, _]| from < to);
    let mut steps: Vec<_> =
        steps.flat_map(|[from, to, uses]| [(from, uses.clone()), (to, -uses)]).collect();
    steps.sort();
    let (mut load, mut profile) = (Int::ZERO, Vec::new());
    for pair in steps.windows(2) {
        load = &load + &pair[0].1;
        if pair[0].0 < pair[1].0 {
            if load > *limit {
                return Err(Halt::Inconsistent);
            }
            profile.push((pair[0].0, pair[1].0, limit - &load));
        }
    }
    for (&[start, duration, end, uses], [core_from, core_to, least]) in tasks.iter().zip(&cores) {
        store.at_most(uses, limit)?;
        if store.are_fixed(&[start, end]) {
            continue;
        }
        store.work += profile.len();
        let full = profile
            .iter()
            .filter(|(from, to, left)| left < least && !(core_from <= *from && *to <= core_to));
        for &(from, to, _) in full.clone() {
            if store.min(start) < to && store.min(start) + store.min(duration) > *from {
                store.at_least(start, to)?;
            }
        }
        for &(from, to, _) in full.rev() {
            if store.max(end) > from && store.max(end) - store.min(duration) < *to {
                store.at_most(end, from)?;
            }
        }
    }
    Ok(Outcome::entailed_if(is_ground))
}
