//! `z = x ^ y`, by roots and logarithms of bounds.

use super::Outcome;
use crate::finite::function::{MOST_BITS, power};
use crate::finite::store::Store;
use crate::finite::{Halt, Int, Variable};

/// A bound that is longer than this is not worth its cost.
const MOST_BOUND_BITS: u64 = 1 << 14;

pub(super) fn narrow(store: &mut Store, [x, y, z]: [Variable; 3]) -> Result<Outcome, Halt> {
    if let Some(exponent) = store.value(y).cloned() {
        return with_exponent(store, x, &exponent, z);
    }
    if store.value(x) == Some(&Int::ONE) {
        return store.fix(z, &Int::ONE).map(|()| Outcome::Entailed);
    }
    let (least, most) = (store.domain(x).nearest_zero().abs(), store.domain(x).magnitude());
    if least > Int::ONE {
        store.confine(y, &Int::ZERO, &logarithm(&least, &store.domain(z).magnitude()))?;
        let smallest = store.domain(z).nearest_zero().abs();
        if most.is_finite() && smallest > Int::ONE {
            store.at_least(y, &logarithm(&most, &smallest.previous()).next())?;
        }
    }
    let high = at_least_power(&most.max(Int::ONE), store.max(y).max(&Int::ZERO));
    let low = match store.min(x).sign() {
        1 => at_most_power(&least, store.min(y).max(&Int::ZERO)),
        0 => Int::ZERO,
        _ => -&high,
    };
    store.confine(z, &low, &high)?;
    if store.min(y).sign() > 0 {
        let most = root(&store.domain(z).magnitude(), store.min(y));
        store.confine(x, &-&most, &most)?;
    }
    Ok(Outcome::Waiting)
}

pub(super) fn with_exponent(
    store: &mut Store,
    x: Variable,
    exponent: &Int,
    z: Variable,
) -> Result<Outcome, Halt> {
    if exponent.sign() < 0 {
        store.keep(x, [-1, 1].map(|it| (Int::Small(it), Int::Small(it))))?;
    }
    if exponent.sign() <= 0 || *exponent == Int::ONE {
        if exponent.is_odd() {
            return Ok(Outcome::Equal(x, z));
        }
        return store.fix(z, &Int::ONE).map(|()| Outcome::Entailed);
    }
    // The least and the greatest base whose power is within a natural bound.
    let from =
        |low: &Int| if low.sign() > 0 { root(&low.previous(), exponent).next() } else { Int::ZERO };
    let to = |high: &Int| root(high, exponent);
    if exponent.is_odd() {
        let (low, high) = store.bounds(x);
        let low = if low.sign() < 0 {
            -&at_least_power(&-&low, exponent)
        } else {
            at_most_power(&low, exponent)
        };
        let high = if high.sign() < 0 {
            -&at_most_power(&-&high, exponent)
        } else {
            at_least_power(&high, exponent)
        };
        store.confine(z, &low, &high)?;
        let (low, high) = store.bounds(z);
        let low = if low.sign() < 0 { -&to(&-&low) } else { from(&low) };
        let high = if high.sign() < 0 { -&from(&-&high) } else { to(&high) };
        store.confine(x, &low, &high)?;
    } else {
        let (least, most) = (store.domain(x).nearest_zero().abs(), store.domain(x).magnitude());
        store.confine(z, &at_most_power(&least, exponent), &at_least_power(&most, exponent))?;
        let (low, high) = (from(store.min(z)), to(store.max(z)));
        store.keep(x, [(-&high, -&low), (low.clone(), high.clone())])?;
        return Ok(Outcome::entailed_if(x != z && low == high && store.value(z).is_some()));
    }
    Ok(Outcome::Waiting)
}

/// The power of two naturals, or something greater.
fn at_least_power(base: &Int, exponent: &Int) -> Int {
    if base.is_finite() {
        power(base, exponent, MOST_BOUND_BITS).unwrap_or(Int::Sup)
    } else {
        Int::Sup
    }
}

/// The power of two finite naturals, or something less.
fn at_most_power(base: &Int, exponent: &Int) -> Int {
    power(base, exponent, MOST_BOUND_BITS).unwrap_or_else(|_| base.clone())
}

/// The root of a natural, rounded down.
fn root(value: &Int, degree: &Int) -> Int {
    match degree.small() {
        _ if !value.is_finite() => Int::Sup,
        Some(2) if let Int::Small(value) = value => Int::Small(value.isqrt()),
        Some(degree) if (degree as u64) < value.bits() => {
            value.to_big().nth_root(degree as usize).into()
        }
        _ => Int::Small(value.sign()),
    }
}

/// The greatest exponent, from 0, at which the power of a base over 1 is at most `value`.
fn logarithm(base: &Int, value: &Int) -> Int {
    if !value.is_finite() {
        return Int::Sup;
    }
    let (mut low, mut high) = (0, (value.bits() / (base.bits() - 1)) as i64);
    while low < high {
        let middle = (low + high + 1) / 2;
        if power(base, &Int::Small(middle), MOST_BITS).is_ok_and(|it| it <= *value) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    Int::Small(low)
}
