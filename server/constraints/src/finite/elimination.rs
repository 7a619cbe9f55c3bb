//! Refutes linear constraints by Fourier–Motzkin elimination, which needs no bounds. It shows that
//! `X < Y, Y < Z` entails `X < Z`, where propagation sees nothing and search never ends.

use super::propagator::Kind;
use super::residue::Component;
use super::sum::Sum;
use super::{Int, Relation, Solver};
use crate::Budget;

/// Elimination can square the number of rows, and the length of a coefficient, at each variable.
const MOST_ROWS: usize = 512;
const MOST_WORDS: usize = 64;

impl Solver {
    /// Whether a propagation that has not finished is shown to end in a clash, as that of
    /// `X < Y, Y < X` does after a step for each value.
    pub fn is_doomed(&self, budget: &mut Budget) -> bool {
        let due = self.store.due().flat_map(|id| &self.propagators[id.index()].scope);
        let component = self.component(due.copied());
        budget.spend(component.variables.len() as u64).is_ok()
            && self.is_refuted(&component, budget)
    }

    /// Whether the linear constraints of a component are shown to have no solution.
    pub(super) fn is_refuted(&self, component: &Component, budget: &mut Budget) -> bool {
        // Each row is at most zero.
        let (mut rows, mut nonzero) = (Vec::new(), Vec::new());
        for &variable in &component.variables {
            let (low, high) = self.store.bounds(variable);
            rows.extend(low.is_finite().then(|| Sum::from(low).minus(variable.into())));
            rows.extend(high.is_finite().then(|| Sum::from(variable).minus(high.into())));
        }
        for id in component.propagators.iter().flatten() {
            let propagator = &self.propagators[id.index()];
            let Kind::Linear(linear) = &propagator.kind else { continue };
            let sum = linear.sum(&self.store, &propagator.scope);
            match linear.required(&self.store, &propagator.scope) {
                Some(Relation::Equal) => rows.extend([row(sum.clone(), Relation::AtLeast), sum]),
                Some(Relation::Unequal) => nonzero.push(sum),
                Some(relation) => rows.push(row(sum, relation)),
                None => {}
            }
        }
        let mut clashes = |extra: Option<Sum>| {
            budget.spend(rows.len() as u64).is_ok()
                && eliminate(rows.iter().cloned().chain(extra).collect(), budget)
        };
        clashes(None)
            || nonzero.iter().any(|sum| {
                [Relation::Less, Relation::Greater]
                    .iter()
                    .all(|&it| clashes(Some(row(sum.clone(), it))))
            })
    }
}

fn row(sum: Sum, relation: Relation) -> Sum {
    sum.normalised(relation).0
}

/// Whether it derives that a positive number is at most zero. Terms are in the order of their
/// variables, so the newest variable is last wherever it occurs.
fn eliminate(mut rows: Vec<Sum>, budget: &mut Budget) -> bool {
    loop {
        if rows.iter().any(|it| it.value().is_some_and(|it| it.sign() > 0)) {
            return true;
        }
        let Some(variable) = rows.iter().filter_map(|it| Some(it.terms.last()?.1)).max() else {
            return false;
        };
        if budget.spend(rows.len() as u64).is_err() {
            return false;
        }
        let coefficient =
            |sum: &Sum| sum.terms.last().filter(|it| it.1 == variable).map(|it| it.0.clone());
        let (above, below): (Vec<(Int, Sum)>, Vec<_>) = rows
            .extract_if(.., |it| coefficient(it).is_some())
            .filter_map(|it| Some((coefficient(&it)?, it)))
            .partition(|it| it.0.sign() > 0);
        let pairs = above.iter().flat_map(|upper| below.iter().map(move |lower| (upper, lower)));
        for ((a, upper), (b, lower)) in pairs.take(MOST_ROWS) {
            if budget.spend(4 * (upper.terms.len() + lower.terms.len()) as u64).is_err() {
                return false;
            }
            if a.words() + b.words() <= MOST_WORDS {
                rows.push(row(
                    upper.clone().times(&-b).plus(lower.clone().times(a)),
                    Relation::AtMost,
                ));
            }
        }
    }
}
