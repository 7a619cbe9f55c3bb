//! The table of arithmetic functions.

use std::cmp::Ordering;
use std::f64::consts;
use std::sync::LazyLock;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use rustc_hash::FxHashMap;

use super::Number::{self, Big, Float, Small};
use super::Quick;
use super::number::{bits, truncated};

/// One operation on a larger integer could not be cancelled in good time.
pub(super) const MOST_BITS: usize = 1 << 21;

pub(super) enum Fault {
    Evaluation(&'static str),
    NotInteger(Number),
    Domain(&'static str, Number),
    TooLarge,
}

const ZERO_DIVISOR: Fault = Fault::Evaluation("zero_divisor");
const UNDEFINED: Fault = Fault::Evaluation("undefined");

type Value = Result<Number, Fault>;

#[derive(Debug)]
pub(crate) struct Function {
    name: &'static str,
    arity: usize,
    pub(super) apply: fn(&[Number]) -> Value,
    /// The same function on machine numbers, to try first.
    pub(crate) quick: Option<Quick>,
}

impl Function {
    pub(crate) fn named(name: &str, arity: usize) -> Option<&'static Self> {
        static BY_NAME: LazyLock<FxHashMap<(&str, usize), &Function>> =
            LazyLock::new(|| FUNCTIONS.iter().map(|f| ((f.name, f.arity), f)).collect());
        BY_NAME.get(&(name, arity)).copied()
    }

    /// The name and arity of each.
    #[cfg(test)]
    pub(crate) fn all() -> impl Iterator<Item = (&'static str, usize)> {
        FUNCTIONS.iter().map(|it| (it.name, it.arity)).chain([("random", 1), ("random_float", 0)])
    }

    const fn quick(self, quick: Quick) -> Self {
        Self { quick: Some(quick), ..self }
    }
}

const fn function(name: &'static str, arity: usize, apply: fn(&[Number]) -> Value) -> Function {
    Function { name, arity, apply, quick: None }
}

static FUNCTIONS: &[Function] = &[
    function("+", 2, |x| mixed(x, |a, b| a + b, |a, b| a + b)).quick(Quick::Add),
    function("-", 2, |x| mixed(x, |a, b| a - b, |a, b| a - b)).quick(Quick::Subtract),
    function("*", 2, |x| mixed(x, |a, b| a * b, |a, b| a * b)).quick(Quick::Multiply),
    function("/", 2, divide).quick(Quick::Divide),
    function("//", 2, |x| division(x, |a, b| a / b)).quick(Quick::Quotient),
    function("rem", 2, |x| division(x, |a, b| a % b)).quick(Quick::Remainder),
    function("mod", 2, |x| division(x, |a, b| a.mod_floor(&b))).quick(Quick::Modulo),
    function("div", 2, |x| division(x, |a, b| a.div_floor(&b))),
    function("gcd", 2, |x| gcd(integer(&x[0])?, integer(&x[1])?)),
    function("lcm", 2, lcm),
    function("min", 2, |x| Ok(extreme(x, Ordering::Less))).quick(Quick::Min),
    function("max", 2, |x| Ok(extreme(x, Ordering::Greater))).quick(Quick::Max),
    function("**", 2, power),
    function("^", 2, power),
    function("+", 1, |x| Ok(x[0].clone())),
    function("-", 1, |x| unary(x, |a| -a, |a| -a)),
    function("abs", 1, |x| unary(x, |a| a.abs(), f64::abs)),
    function("sign", 1, |x| unary(x, |a| a.signum(), |a| if a == 0.0 { 0.0 } else { a.signum() })),
    // Bits.
    function("/\\", 2, |x| integral(x, |a, b| a & b)).quick(Quick::And),
    function("\\/", 2, |x| integral(x, |a, b| a | b)).quick(Quick::Or),
    function("xor", 2, |x| integral(x, |a, b| a ^ b)).quick(Quick::Xor),
    function("\\", 1, |x| Ok((!integer(&x[0])?).into())),
    function("<<", 2, |x| shift(integer(&x[0])?, integer(&x[1])?)).quick(Quick::ShiftLeft),
    function(">>", 2, |x| shift(integer(&x[0])?, -integer(&x[1])?)).quick(Quick::ShiftRight),
    function("msb", 1, |x| Ok(Small(bits(&positive(&x[0], 1)?) as i64 - 1))),
    function("lsb", 1, |x| Ok(Small(positive(&x[0], 1)?.trailing_zeros().unwrap_or(0) as i64))),
    function("popcount", 1, |x| Ok(Small(positive(&x[0], 0)?.unsigned_abs().count_ones() as i64))),
    function("getbit", 2, |x| {
        let (value, at) = (positive(&x[0], 0)?, positive(&x[1], 0)?.to_usize());
        Ok(Small(at.is_some_and(|at| value.bit(at)).into()))
    }),
    // Conversions.
    function("eval", 1, |x| Ok(x[0].clone())),
    function("ceil", 1, |x| Ok(rounded(x, f64::ceil))),
    function("copysign", 2, copy_sign),
    function("float", 1, |x| real(x, |a| a)),
    function("integer", 1, |x| Ok(rounded(x, f64::round))),
    function("round", 1, |x| Ok(rounded(x, f64::round))),
    function("truncate", 1, |x| Ok(rounded(x, f64::trunc))),
    function("floor", 1, |x| Ok(rounded(x, f64::floor))),
    function("ceiling", 1, |x| Ok(rounded(x, f64::ceil))),
    function("float_integer_part", 1, |x| unary(x, |a| a, f64::trunc)),
    function("float_fractional_part", 1, |x| unary(x, |_| IBig::ZERO, f64::fract)),
    // Analysis.
    function("sqrt", 1, |x| real(x, f64::sqrt)),
    function("exp", 1, |x| real(x, f64::exp)),
    function("log", 1, |x| real(x, f64::ln)),
    function("log10", 1, |x| real(x, f64::log10)),
    function("sinh", 1, |x| real(x, f64::sinh)),
    function("cosh", 1, |x| real(x, f64::cosh)),
    function("tanh", 1, |x| real(x, f64::tanh)),
    function("asinh", 1, |x| real(x, f64::asinh)),
    function("acosh", 1, |x| real(x, f64::acosh)),
    function("atanh", 1, |x| real(x, f64::atanh)),
    function("sin", 1, |x| real(x, f64::sin)),
    function("cos", 1, |x| real(x, f64::cos)),
    function("tan", 1, |x| real(x, f64::tan)),
    function("asin", 1, |x| real(x, f64::asin)),
    function("acos", 1, |x| real(x, f64::acos)),
    function("atan", 1, |x| real(x, f64::atan)),
    function("atan", 2, |x| finite(x[0].to_float().atan2(x[1].to_float()))),
    function("atan2", 2, |x| finite(x[0].to_float().atan2(x[1].to_float()))),
    function("pi", 0, |_| Ok(Float(consts::PI))),
    function("e", 0, |_| Ok(Float(consts::E))),
    function("epsilon", 0, |_| Ok(Float(f64::EPSILON))),
    function("inf", 0, |_| Ok(Float(f64::INFINITY))),
    function("nan", 0, |_| Ok(Float(f64::NAN))),
];

fn integer(number: &Number) -> Result<IBig, Fault> {
    number.to_integer().ok_or_else(|| Fault::NotInteger(number.clone()))
}

fn bounded(value: IBig) -> Value {
    if bits(&value) > MOST_BITS { Err(Fault::TooLarge) } else { Ok(value.into()) }
}

fn finite(value: f64) -> Value {
    match value {
        _ if value.is_nan() => Err(UNDEFINED),
        _ if value.is_infinite() => Err(Fault::Evaluation("float_overflow")),
        _ => Ok(Float(value)),
    }
}

fn real(x: &[Number], apply: fn(f64) -> f64) -> Value {
    finite(apply(x[0].to_float()))
}

fn unary(x: &[Number], exact: fn(IBig) -> IBig, inexact: fn(f64) -> f64) -> Value {
    Ok(match x[0] {
        Float(value) => Float(inexact(value)),
        _ => exact(integer(&x[0])?).into(),
    })
}

fn integral(x: &[Number], apply: fn(IBig, IBig) -> IBig) -> Value {
    bounded(apply(integer(&x[0])?, integer(&x[1])?))
}

fn mixed(x: &[Number], exact: fn(IBig, IBig) -> IBig, inexact: fn(f64, f64) -> f64) -> Value {
    if x.iter().any(Number::is_float) {
        finite(inexact(x[0].to_float(), x[1].to_float()))
    } else {
        integral(x, exact)
    }
}

fn division(x: &[Number], apply: fn(IBig, IBig) -> IBig) -> Value {
    if let [Small(_) | Big(_), Small(0)] = x { Err(ZERO_DIVISOR) } else { integral(x, apply) }
}

/// It is quadratic in the bits, so its operands have a lower limit.
fn gcd(a: IBig, b: IBig) -> Value {
    let (a, b) = if bits(&a) < bits(&b) { (b, a) } else { (a, b) };
    match bits(&b) {
        0 => Ok(a.abs().into()),
        bits if bits > MOST_BITS / 32 => Err(Fault::TooLarge),
        _ => Ok(Integer::gcd(&(a % &b), &b).into()),
    }
}

fn copy_sign(x: &[Number]) -> Value {
    let size = unary(x, |a| a.abs(), f64::abs)?;
    if x[1].to_float().is_sign_negative() { unary(&[size], |a| -a, |a| -a) } else { Ok(size) }
}

fn lcm(x: &[Number]) -> Value {
    let (a, b) = (integer(&x[0])?, integer(&x[1])?);
    match gcd(a.clone(), b.clone())? {
        Small(0) => Ok(Small(0)),
        divisor => bounded((a / integer(&divisor)? * b).abs()),
    }
}

/// An integer that must be at least `least`, which is 0 or 1.
fn positive(number: &Number, least: u8) -> Result<IBig, Fault> {
    let (value, wanted) = (integer(number)?, ["not_less_than_zero", "not_less_than_one"]);
    if value < least.into() {
        Err(Fault::Domain(wanted[usize::from(least)], number.clone()))
    } else {
        Ok(value)
    }
}

/// Exact where the quotient of two integers is one.
fn divide(x: &[Number]) -> Value {
    if !x.iter().any(Number::is_float) && matches!(division(x, |a, b| a % b)?, Small(0)) {
        return division(x, |a, b| a / b);
    }
    let (a, b) = (x[0].to_float(), x[1].to_float());
    if b == 0.0 && a != 0.0 { Err(ZERO_DIVISOR) } else { finite(a / b) }
}

/// Of two equal numbers, the float.
fn extreme(x: &[Number], wanted: Ordering) -> Number {
    let first = match x[0].by_value(&x[1]) {
        Some(Ordering::Equal) => x[0].is_float(),
        Some(order) => order == wanted,
        None => x[0].to_float().is_nan(),
    };
    x[usize::from(!first)].clone()
}

fn power(x: &[Number]) -> Value {
    let (base, exponent) = (x[0].to_float(), x[1].to_float());
    match x {
        [_, Small(0)] | [Small(1), _] => Ok(Small(1)),
        _ if base == 0.0 && exponent < 0.0 => Err(ZERO_DIVISOR),
        [Float(_), _] | [_, Float(_)] => finite(base.powf(exponent)),
        [Small(0), _] => Ok(Small(0)),
        [Small(-1), _] => Ok(Small(if integer(&x[1])?.is_even() { 1 } else { -1 })),
        _ if exponent < 0.0 => finite(base.powf(exponent)),
        _ => {
            let base = integer(&x[0])?;
            if (bits(&base) - 1) as f64 * exponent > MOST_BITS as f64 {
                return Err(Fault::TooLarge);
            }
            bounded(base.pow(exponent as usize))
        }
    }
}

fn shift(value: IBig, left: IBig) -> Value {
    let distance = left.abs().to_usize().unwrap_or(usize::MAX);
    if left.is_negative() || value.is_zero() {
        let distance = distance.min(bits(&value) + 1);
        Ok((value >> distance).into())
    } else if distance > MOST_BITS {
        Err(Fault::TooLarge)
    } else {
        bounded(value << distance)
    }
}

fn rounded(x: &[Number], round: fn(f64) -> f64) -> Number {
    match x[0] {
        Float(value) => truncated(round(value)).map_or(Float(value), Number::from),
        _ => x[0].clone(),
    }
}
