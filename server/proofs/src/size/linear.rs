//! Exact arithmetic on vectors of integers. An overflow ends the attempt; nothing is rounded.

use num_integer::Integer;

use crate::progress::Halt;

/// A linear expression: its constant, then one coefficient for each dimension. As a constraint it
/// says that the expression is not negative.
pub(super) type Vector = Vec<i64>;

pub(super) fn narrow(wide: i128) -> Result<i64, Halt> {
    // Staying well inside the range lets negations and sums of products go unchecked.
    if wide.unsigned_abs() < 1 << 48 { Ok(wide as i64) } else { Err(Halt::TooLarge) }
}

pub(super) fn unit(length: usize, position: usize) -> Vector {
    (0..length).map(|index| i64::from(index == position)).collect()
}

pub(super) fn negated(vector: &[i64]) -> Vector {
    vector.iter().map(|entry| -entry).collect()
}

pub(super) fn dot(left: &[i64], right: &[i64]) -> Result<i64, Halt> {
    narrow(left.iter().zip(right).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum())
}

/// The sum of each vector times its weight.
pub(super) fn combination(
    length: usize,
    weights: &[i64],
    vectors: &[Vector],
) -> Result<Vector, Halt> {
    let terms = weights.iter().zip(vectors);
    let entry = |index| {
        let products =
            terms.clone().map(|(&w, v): (_, &Vector)| i128::from(w) * i128::from(v[index]));
        narrow(products.sum())
    };
    (0..length).map(entry).collect()
}

/// The shortest vector in the direction of `a * left + b * right`.
pub(super) fn blend(a: i64, left: &[i64], b: i64, right: &[i64]) -> Result<Vector, Halt> {
    let entry = |(&l, &r): (&i64, &i64)| {
        narrow(i128::from(a) * i128::from(l) + i128::from(b) * i128::from(r))
    };
    let mut vector: Vector = left.iter().zip(right).map(entry).collect::<Result<_, _>>()?;
    let divisor = vector.iter().fold(0, |gcd, entry| if gcd == 1 { 1 } else { entry.gcd(&gcd) });
    if divisor > 1 {
        vector.iter_mut().for_each(|entry| *entry /= divisor);
    }
    Ok(vector)
}
