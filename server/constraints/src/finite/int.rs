//! Integers of any size, with the two infinities that bound them.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// An integer or an infinity. Zero times an infinity is zero, and a sum of opposite infinities is
/// the left one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Int {
    /// Below every integer.
    Inf,
    /// One that fits in a word.
    Small(i64),
    /// Never one that fits in a word: make it with [`From`].
    Big(Arc<IBig>),
    /// Above every integer.
    Sup,
}

use Int::{Big, Inf, Small, Sup};

impl Int {
    /// 0.
    pub const ZERO: Self = Small(0);
    /// 1.
    pub const ONE: Self = Small(1);

    /// Whether it is an integer.
    #[inline]
    pub fn is_finite(&self) -> bool {
        matches!(self, Small(_) | Big(_))
    }

    #[inline]
    pub(super) fn small(&self) -> Option<i64> {
        if let Small(value) = self { Some(*value) } else { None }
    }

    #[inline]
    pub(super) fn sign(&self) -> i64 {
        match self {
            Inf => -1,
            Small(value) => value.signum(),
            Big(value) if value.is_negative() => -1,
            Big(_) | Sup => 1,
        }
    }

    pub(super) fn abs(&self) -> Self {
        if self.sign() < 0 { -self } else { self.clone() }
    }

    /// The length of its magnitude; 0 for an infinity.
    #[inline]
    pub(super) fn bits(&self) -> u64 {
        match self {
            Small(value) => (64 - value.unsigned_abs().leading_zeros()).into(),
            Big(value) => (&**value).unsigned_abs().bit_len() as u64,
            Inf | Sup => 0,
        }
    }

    /// The words that it holds on the heap.
    #[inline]
    pub fn words(&self) -> usize {
        if let Big(value) = self { 6 + value.as_sign_words().1.len() } else { 0 }
    }

    #[inline]
    pub(super) fn next(&self) -> Self {
        self + &Self::ONE
    }

    #[inline]
    pub(super) fn previous(&self) -> Self {
        self - &Self::ONE
    }

    pub(super) fn to_big(&self) -> IBig {
        match self {
            Small(value) => (*value).into(),
            Big(value) => (**value).clone(),
            Inf | Sup => unreachable!("an infinity has no digits"),
        }
    }

    /// The quotient rounded down, or its limit. The divisor is not zero.
    #[inline]
    pub(super) fn div_floor(&self, divisor: &Self) -> Self {
        match (self, divisor) {
            (_, Small(1)) => self.clone(),
            (_, Small(-1)) => -self,
            (Small(a), Small(b)) => Small(Integer::div_floor(a, b)),
            (_, Inf | Sup) => Small((self.sign() * divisor.sign()).min(0)),
            (Inf | Sup, _) => self * divisor,
            _ => self.to_big().div_floor(&divisor.to_big()).into(),
        }
    }

    #[inline]
    pub(super) fn div_ceil(&self, divisor: &Self) -> Self {
        -&(-self).div_floor(divisor)
    }

    pub(super) fn div_truncate(&self, divisor: &Self) -> Self {
        if self.sign() == divisor.sign() { self.div_floor(divisor) } else { self.div_ceil(divisor) }
    }

    #[inline]
    pub(super) fn div_exact(&self, divisor: &Self) -> Option<Self> {
        let quotient = self.div_floor(divisor);
        (&quotient * divisor == *self).then_some(quotient)
    }

    /// The remainder that has the divisor's sign.
    pub(super) fn modulo(&self, divisor: &Self) -> Self {
        self - &(&self.div_floor(divisor) * divisor)
    }

    pub(super) fn is_odd(&self) -> bool {
        self.modulo(&Small(2)) == Self::ONE
    }

    pub(super) fn gcd(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(a), Small(b)) if *a != i64::MIN && *b != i64::MIN => Small(a.gcd(b)),
            (Small(0), only) | (only, Small(0)) => only.abs(),
            // The library's method is quadratic in the longer number.
            (long, short @ Small(_)) | (short @ Small(_), long) => {
                long.modulo(short).to_big().gcd(&short.to_big()).into()
            }
            _ => self.to_big().gcd(&other.to_big()).into(),
        }
    }

    #[cold]
    fn wide_add(&self, other: &Self) -> Self {
        match (self, other) {
            (Inf | Sup, _) => self.clone(),
            (_, Inf | Sup) => other.clone(),
            _ => (self.to_big() + other.to_big()).into(),
        }
    }

    #[cold]
    fn wide_mul(&self, other: &Self) -> Self {
        if self.is_finite() && other.is_finite() {
            return (self.to_big() * other.to_big()).into();
        }
        match self.sign() * other.sign() {
            0 => Self::ZERO,
            1 => Sup,
            _ => Inf,
        }
    }

    #[cold]
    fn wide_cmp(&self, other: &Self) -> Ordering {
        let rank = |it: &Self| match it {
            Small(_) => 0,
            Big(_) => it.sign(),
            Inf | Sup => 2 * it.sign(),
        };
        match (self, other) {
            (Big(a), Big(b)) => a.cmp(b),
            _ => rank(self).cmp(&rank(other)),
        }
    }
}

impl From<i64> for Int {
    fn from(value: i64) -> Self {
        Small(value)
    }
}

impl From<usize> for Int {
    fn from(count: usize) -> Self {
        i64::try_from(count).map_or_else(|_| IBig::from(count).into(), Small)
    }
}

impl From<IBig> for Int {
    fn from(value: IBig) -> Self {
        value.to_i64().map_or_else(|| Big(Arc::new(value)), Small)
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Small(a), Small(b)) = (self, other) { a.cmp(b) } else { self.wide_cmp(other) }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Add for &Int {
    type Output = Int;

    #[inline]
    fn add(self, other: Self) -> Int {
        let sum = self.small().zip(other.small()).and_then(|(a, b)| a.checked_add(b));
        sum.map_or_else(|| self.wide_add(other), Small)
    }
}

impl Sub for &Int {
    type Output = Int;

    #[inline]
    fn sub(self, other: Self) -> Int {
        let difference = self.small().zip(other.small()).and_then(|(a, b)| a.checked_sub(b));
        difference.map_or_else(|| self.wide_add(&-other), Small)
    }
}

impl Mul for &Int {
    type Output = Int;

    #[inline]
    fn mul(self, other: Self) -> Int {
        let product = self.small().zip(other.small()).and_then(|(a, b)| a.checked_mul(b));
        product.map_or_else(|| self.wide_mul(other), Small)
    }
}

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        self.small().and_then(i64::checked_neg).map_or_else(|| self.wide_mul(&Small(-1)), Small)
    }
}
