//! Connectives, and the truth of a membership.

use super::Outcome;
use crate::finite::store::Store;
use crate::finite::{Connective, Domain, Halt, Variable};

/// Reads what is left of the truth table.
pub(super) fn gate(
    store: &mut Store,
    connective: Connective,
    scope: [Variable; 3],
) -> Result<Outcome, Halt> {
    const PAIRS: [(usize, usize); 3] = [(0, 1), (0, 2), (1, 2)];
    let rows = [(false, false), (false, true), (true, false), (true, true)]
        .map(|(left, right)| [left, right, connective.apply(left, right)]);
    let known = scope.map(|it| store.truth(it));
    let rows = rows.iter().filter(|row| {
        (0..3).all(|i| known[i].is_none_or(|it| it == row[i]))
            && PAIRS.iter().all(|&(i, j)| scope[i] != scope[j] || row[i] == row[j])
    });
    let first = rows.clone().next().ok_or(Halt::Inconsistent)?;
    let is_open = [0, 1, 2].map(|i| rows.clone().any(|row| row[i] != first[i]));
    for i in (0..3).filter(|&i| !is_open[i]) {
        store.decide(scope[i], first[i])?;
    }
    let (count, open) = (rows.clone().count(), is_open.iter().filter(|&&it| it).count());
    let twins = PAIRS.into_iter().find(|&(i, j)| is_open[i] && is_open[j] && first[i] == first[j]);
    Ok(match twins {
        Some((i, j)) if count == 2 && open == 2 => Outcome::Equal(scope[i], scope[j]),
        _ => Outcome::entailed_if(count == 1 << open),
    })
}

pub(super) fn member(
    store: &mut Store,
    domain: &Domain,
    variable: Variable,
    truth: Variable,
) -> Result<Outcome, Halt> {
    store.work += domain.words();
    match store.truth(truth) {
        Some(true) => store.intersect(variable, domain)?,
        Some(false) => {
            store.intersect(variable, &domain.complement().ok_or(Halt::Inconsistent)?)?
        }
        None if store.domain(variable).is_subset(domain) => store.decide(truth, true)?,
        None if store.domain(variable).intersection(domain).is_none() => {
            store.decide(truth, false)?
        }
        None => return Ok(Outcome::Waiting),
    }
    Ok(Outcome::Entailed)
}
