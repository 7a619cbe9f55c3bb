//! Finds the weights that show linear constraints to be contradictory, by the simplex method.

use super::linear::{Vector, blend, negated};
use crate::progress::{Budget, Halt};

/// Weights, none negative, under which the constraints add up to a negative constant and no
/// positive coefficient. By Farkas's lemma they exist unless the constraints have a rational
/// solution without a negative coordinate.
pub(super) fn weights(
    length: usize,
    constraints: &[Vector],
    budget: &mut Budget<'_>,
) -> Result<Option<Vector>, Halt> {
    // Each row is an expression that equals zero: a constraint minus its slack variable, at first.
    // The row's basic variable has a negative coefficient there, and occurs in no other row.
    let mut rows = Vec::new();
    for (index, constraint) in constraints.iter().enumerate() {
        budget.spend(2 + constraints.len() / 16)?;
        let slacks = (0..constraints.len()).map(|other| -i64::from(other == index));
        rows.push(constraint.iter().copied().chain(slacks).collect::<Vector>());
    }
    let mut basics: Vec<_> = (length..length + rows.len()).collect();

    // Choosing the least variable both times, as in Bland's rule, rules out cycles.
    while let Some(row) = (0..rows.len()).filter(|&r| rows[r][0] < 0).min_by_key(|&r| basics[r]) {
        let Some(column) = rows[row].iter().position(|&entry| entry > 0) else {
            return Ok(Some(negated(&rows[row][length..])));
        };
        let pivot = negated(&rows[row]);
        for other in rows.iter_mut().filter(|other| other[column] != 0) {
            budget.spend(2 + pivot.len() / 8)?;
            *other = blend(-pivot[column], other, other[column], &pivot)?;
        }
        rows[row] = pivot;
        basics[row] = column;
    }
    Ok(None)
}
