//! The functions that are not linear, and their values.

use dashu_int::IBig;

use super::{Halt, Int};

/// The longest number that is worth making in one step, which nothing can interrupt.
pub(super) const MOST_BITS: u64 = 1 << 20;

/// A function of integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// The product.
    Multiply,
    /// The quotient, rounded toward zero.
    Quotient,
    /// The quotient, rounded down.
    Div,
    /// The remainder that has the divisor's sign.
    Mod,
    /// The remainder that has the dividend's sign.
    Rem,
    /// The power. Only 1 and -1 have negative ones.
    Power,
    /// The lesser.
    Min,
    /// The greater.
    Max,
    /// The magnitude of one integer.
    Abs,
    /// The bits of both.
    BitAnd,
    /// The bits of either.
    BitOr,
    /// The bits of just one.
    BitXor,
    /// The product with a power of two, rounded down.
    ShiftLeft,
    /// The quotient by a power of two, rounded down.
    ShiftRight,
    /// The place of the highest bit of one positive integer.
    Msb,
    /// The place of the lowest bit of one positive integer.
    Lsb,
    /// How many bits are set in one integer's magnitude.
    Popcount,
}

impl Function {
    /// How many arguments it takes.
    pub fn arity(self) -> usize {
        if matches!(self, Self::Abs | Self::Msb | Self::Lsb | Self::Popcount) { 1 } else { 2 }
    }

    /// Its value at two integers, of which a function of one ignores the second.
    ///
    /// # Errors
    ///
    /// [`Halt::Inconsistent`] where it is undefined, and [`Halt::TooLarge`].
    pub fn apply(self, x: &Int, y: &Int) -> Result<Int, Halt> {
        Ok(match self {
            Self::Quotient | Self::Div | Self::Mod | Self::Rem if y.sign() == 0 => {
                return Err(Halt::Inconsistent);
            }
            Self::Msb | Self::Lsb if x.sign() <= 0 => return Err(Halt::Inconsistent),
            Self::Multiply if x.bits().min(y.bits()) > MOST_BITS / 2 => return Err(Halt::TooLarge),
            Self::Multiply => x * y,
            Self::Quotient => x.div_truncate(y),
            Self::Div => x.div_floor(y),
            Self::Mod => x.modulo(y),
            Self::Rem => x - &(&x.div_truncate(y) * y),
            Self::Power => power(x, y, MOST_BITS)?,
            Self::Min => x.min(y).clone(),
            Self::Max => x.max(y).clone(),
            Self::Abs => x.abs(),
            Self::BitAnd => (x.to_big() & y.to_big()).into(),
            Self::BitOr => (x.to_big() | y.to_big()).into(),
            Self::BitXor => (x.to_big() ^ y.to_big()).into(),
            Self::ShiftLeft => shift(x, y)?,
            Self::ShiftRight => shift(x, &-y)?,
            Self::Msb => Int::Small(x.bits() as i64 - 1),
            Self::Lsb => IBig::from(x.to_big().trailing_zeros().unwrap_or(0)).into(),
            Self::Popcount => IBig::from(x.to_big().into_parts().1.count_ones()).into(),
        })
    }
}

/// The power of two integers, unless it has well over `most_bits` bits.
pub(super) fn power(base: &Int, exponent: &Int, most_bits: u64) -> Result<Int, Halt> {
    match (base.small(), exponent.sign()) {
        (Some(1), _) | (_, 0) => return Ok(Int::ONE),
        (Some(-1), _) => return Ok(Int::Small(if exponent.is_odd() { -1 } else { 1 })),
        (_, -1) => return Err(Halt::Inconsistent),
        (Some(0), _) => return Ok(Int::ZERO),
        _ => {}
    }
    let exponent = exponent.small().and_then(|it| u32::try_from(it).ok());
    let exponent = exponent.filter(|&it| (base.bits() - 1).saturating_mul(it.into()) <= most_bits);
    let exponent = exponent.ok_or(Halt::TooLarge)?;
    let small = base.small().and_then(|it| it.checked_pow(exponent));
    Ok(small.map_or_else(|| base.to_big().pow(exponent as usize).into(), Int::Small))
}

fn shift(value: &Int, left: &Int) -> Result<Int, Halt> {
    match left.small() {
        _ if value.sign() == 0 => Ok(Int::ZERO),
        Some(left @ ..0) => Ok((value.to_big() >> left.unsigned_abs() as usize).into()),
        Some(left) if left as u64 <= MOST_BITS => Ok((value.to_big() << left as usize).into()),
        _ if left.sign() < 0 => Ok(Int::Small(value.sign().min(0))),
        _ => Err(Halt::TooLarge),
    }
}
