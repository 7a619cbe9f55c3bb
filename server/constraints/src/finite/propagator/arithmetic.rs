//! `z = f(x, y)`, by reasoning on bounds.

use super::{Outcome, power};
use crate::finite::domain::Interval;
use crate::finite::function::MOST_BITS;
use crate::finite::store::Store;
use crate::finite::{Domain, Function, Halt, Int, Variable};

/// Left to itself, `x · y = z` creeps to a divisor of `z`, however far that is.
const MOST_ROUNDS: usize = 32;

pub(super) fn propagate(
    store: &mut Store,
    function: Function,
    scope @ [x, y, z]: [Variable; 3],
) -> Result<Outcome, Halt> {
    for round in 0.. {
        let bits = scope.iter().map(|&it| store.min(it).bits().max(store.max(it).bits())).max();
        let words = bits.unwrap_or(0) as usize / 64;
        store.work += 8 + words * (8 + words / 16);
        if let (Some(x), Some(y)) = (store.value(x), store.value(y)) {
            let value = match function.apply(x, y) {
                // Such a value is surely outside a domain of shorter numbers.
                Err(Halt::TooLarge)
                    if store.domain(z).is_finite() && bits < Some(MOST_BITS / 2) =>
                {
                    Err(Halt::Inconsistent)
                }
                value => value,
            };
            return store.fix(z, &value?).map(|()| Outcome::Entailed);
        }
        if round == MOST_ROUNDS || bits > Some(MOST_BITS / 4) {
            break;
        }
        let before = store.changes;
        match narrow(store, function, scope)? {
            Outcome::Waiting if store.changes == before => break,
            Outcome::Waiting => {}
            outcome => return Ok(outcome),
        }
    }
    Ok(Outcome::Waiting)
}

fn narrow(
    store: &mut Store,
    function: Function,
    scope @ [x, y, z]: [Variable; 3],
) -> Result<Outcome, Halt> {
    match function {
        Function::Multiply if x == y => return power::with_exponent(store, x, &Int::Small(2), z),
        Function::Multiply => return multiply(store, scope),
        Function::Power => return power::narrow(store, scope),
        Function::Min | Function::Max => return extreme(store, function, scope),
        Function::Abs if store.min(x).sign() >= 0 => return Ok(Outcome::Equal(x, z)),
        Function::Abs => {
            store.at_least(z, &Int::ZERO)?;
            store.intersect(z, &store.domain(x).mirrored())?;
            store.intersect(x, &store.domain(z).mirrored())?;
            return Ok(Outcome::entailed_if(x != z && store.value(z).is_some()));
        }
        Function::Quotient | Function::Div => divide(store, function, scope)?,
        Function::Mod | Function::Rem => remainder(store, function, scope)?,
        Function::Msb | Function::Lsb | Function::Popcount => {
            if function != Function::Popcount {
                store.at_least(x, &Int::ONE)?;
            }
            let most = store.domain(x).magnitude();
            let bits = if most.is_finite() { Int::Small(most.bits() as i64) } else { most };
            store.confine(z, &Int::ZERO, &bits)?;
        }
        Function::BitAnd | Function::BitOr | Function::BitXor
            if store.min(x).sign() >= 0 && store.min(y).sign() >= 0 =>
        {
            store.confine(z, &Int::ZERO, &(store.max(x) + store.max(y)))?;
        }
        _ => {}
    }
    Ok(Outcome::Waiting)
}

fn multiply(store: &mut Store, [x, y, z]: [Variable; 3]) -> Result<Outcome, Halt> {
    let (low, high) = corners(&store.bounds(x), &store.bounds(y), |a, b| a * b);
    store.confine(z, &low, &high)?;
    for (factor, other) in [(x, y), (y, x)] {
        match store.value(other) {
            Some(Int::Small(0)) => return store.fix(z, &Int::ZERO).map(|()| Outcome::Entailed),
            Some(Int::Small(1)) => return Ok(Outcome::Equal(factor, z)),
            _ => {}
        }
        if !store.domain(z).contains(&Int::ZERO) {
            store.remove(factor, &Int::ZERO)?;
        } else if store.domain(other).contains(&Int::ZERO) {
            continue;
        }
        let product = store.bounds(z);
        let quotients = signed_parts(store.domain(other)).map(|part| {
            (corners(&product, &part, Int::div_ceil).0, corners(&product, &part, Int::div_floor).1)
        });
        let (low, high) = hull(quotients);
        store.confine(factor, &low, &high)?;
    }
    Ok(Outcome::Waiting)
}

fn divide(store: &mut Store, function: Function, [x, y, z]: [Variable; 3]) -> Result<(), Halt> {
    store.remove(y, &Int::ZERO)?;
    let quotient = if function == Function::Div { Int::div_floor } else { Int::div_truncate };
    let dividend = store.bounds(x);
    let (low, high) =
        hull(signed_parts(store.domain(y)).map(|part| corners(&dividend, &part, quotient)));
    store.confine(z, &low, &high)?;

    let (low, high) = corners(&store.bounds(z), &store.bounds(y), |a, b| a * b);
    let (below, above) = remainders(function, store.domain(y), &(low.clone(), high.clone()));
    store.confine(x, &(&low + &below), &(&high + &above))
}

fn remainder(store: &mut Store, function: Function, [x, y, z]: [Variable; 3]) -> Result<(), Halt> {
    store.remove(y, &Int::ZERO)?;
    let (low, high) = remainders(function, store.domain(y), &store.bounds(x));
    store.confine(z, &low, &high)?;
    if function == Function::Rem || (store.min(x).sign() >= 0 && store.min(y).sign() > 0) {
        let (low, high) = store.bounds(x);
        store.confine(z, &low.min(Int::ZERO), &high.max(Int::ZERO))?;
        match store.bounds(z) {
            (low, _) if low.sign() > 0 => store.at_least(x, &low)?,
            (_, high) if high.sign() < 0 => store.at_most(x, &high)?,
            _ => {}
        }
    }
    if store.min(y).sign() > 0 {
        store.at_least(y, &store.min(z).next())?;
    }
    if let (Some(divisor), Some(rest)) = (store.value(y), store.value(z)) {
        let (period, (low, high)) = (divisor.abs(), store.bounds(x));
        let distance = |gap: Int| if gap.is_finite() { gap.modulo(&period) } else { Int::ZERO };
        store.confine(x, &(&low + &distance(rest - &low)), &(&high - &distance(&high - rest)))?;
    }
    Ok(())
}

/// The bounds of what a division leaves over, where the dividend has the signs of `signs`.
fn remainders(function: Function, divisor: &Domain, signs: &Interval) -> Interval {
    if matches!(function, Function::Div | Function::Mod) {
        return (divisor.min().next().min(Int::ZERO), divisor.max().previous().max(Int::ZERO));
    }
    let most = divisor.magnitude().previous();
    let low = if signs.0.sign() > 0 { Int::ZERO } else { -&most };
    (low, if signs.1.sign() < 0 { Int::ZERO } else { most })
}

fn extreme(
    store: &mut Store,
    function: Function,
    [x, y, z]: [Variable; 3],
) -> Result<Outcome, Halt> {
    // The minimum is the maximum, seen in a mirror.
    let seen = |(low, high): Interval| {
        if function == Function::Max { (low, high) } else { (-&high, -&low) }
    };
    let (a, b) = (seen(store.bounds(x)), seen(store.bounds(y)));
    let (low, high) = seen(((&a.0).max(&b.0).clone(), (&a.1).max(&b.1).clone()));
    store.confine(z, &low, &high)?;
    let result = seen(store.bounds(z));
    if x == y || a.1 <= b.0 || a.1 < result.0 {
        return Ok(Outcome::Equal(y, z));
    }
    if b.1 <= a.0 || b.1 < result.0 {
        return Ok(Outcome::Equal(x, z));
    }
    let (low, high) = seen((Int::Inf, result.1));
    store.confine(x, &low, &high)?;
    store.confine(y, &low, &high)?;
    Ok(Outcome::Waiting)
}

/// The bounds of a function that is monotone in each argument.
fn corners(x: &Interval, y: &Interval, function: impl Fn(&Int, &Int) -> Int) -> Interval {
    let values =
        [(&x.0, &y.0), (&x.0, &y.1), (&x.1, &y.0), (&x.1, &y.1)].map(|it| function(it.0, it.1));
    hull(values.into_iter().map(|it| (it.clone(), it)))
}

/// The least interval around those that are not empty.
fn hull(intervals: impl Iterator<Item = Interval>) -> Interval {
    let inhabited = intervals.filter(|(low, high)| low <= high);
    inhabited.fold((Int::Sup, Int::Inf), |all, it| (all.0.min(it.0), all.1.max(it.1)))
}

/// The bounds of the negative values, and of the positive ones.
fn signed_parts(domain: &Domain) -> impl Iterator<Item = Interval> + use<> {
    let parts = [domain.between(&Int::Inf, &Int::Small(-1)), domain.between(&Int::ONE, &Int::Sup)];
    parts.into_iter().flatten().map(|it| (it.min().clone(), it.max().clone()))
}
