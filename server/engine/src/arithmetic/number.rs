//! Numbers, and how they compare.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

#[derive(Clone, Debug)]
pub(crate) enum Number {
    Small(i64),
    /// Never one that fits in `Small`.
    Big(BigInt),
    Float(f64),
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        value.to_i64().map_or(Self::Big(value), Self::Small)
    }
}

impl Number {
    pub(crate) fn is_float(&self) -> bool {
        matches!(self, Self::Float(_))
    }

    pub(crate) fn to_integer(&self) -> Option<BigInt> {
        match self {
            Self::Small(value) => Some((*value).into()),
            Self::Big(value) => Some(value.clone()),
            Self::Float(_) => None,
        }
    }

    /// The nearest float, which is infinite for a huge integer.
    pub(crate) fn to_float(&self) -> f64 {
        match self {
            Self::Small(value) => *value as f64,
            Self::Big(value) => value.to_f64().unwrap_or(f64::INFINITY),
            Self::Float(value) => *value,
        }
    }

    /// How many words its digits take, beyond what fits in one.
    pub(crate) fn words(&self) -> usize {
        match self {
            Self::Big(value) => value.bits() as usize / 64,
            _ => 0,
        }
    }

    /// The order of `</2`: an integer that meets a float becomes one. NaN has no order.
    #[inline]
    pub(crate) fn by_value(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => Some(a.cmp(b)),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(b),
            (Self::Big(a), Self::Big(b)) => Some(a.cmp(b)),
            (Self::Big(a), Self::Small(b)) => Some(a.cmp(&BigInt::from(*b))),
            (Self::Small(a), Self::Big(b)) => Some(BigInt::from(*a).cmp(b)),
            _ => self.to_float().partial_cmp(&other.to_float()),
        }
    }

    /// The order of `@</2`: total, with a float before the integer that equals it.
    pub(crate) fn standard_order(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Float(a), Self::Float(b)) => a.total_cmp(b),
            (Self::Float(a), _) => match BigInt::from_f64(a.floor()) {
                Some(floor) => match Self::from(floor).standard_order(other) {
                    Ordering::Equal if a.fract() == 0.0 => Ordering::Less,
                    Ordering::Equal => Ordering::Greater,
                    order => order,
                },
                None => a.total_cmp(&0.0),
            },
            (_, Self::Float(_)) => other.standard_order(self).reverse(),
            _ => self.by_value(other).unwrap_or(Ordering::Equal),
        }
    }
}
