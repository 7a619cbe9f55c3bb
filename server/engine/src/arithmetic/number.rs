//! Numbers, and how they compare.

use std::cmp::Ordering;

use dashu_int::{IBig, Word};

#[derive(Clone, Debug)]
pub(crate) enum Number {
    Small(i64),
    /// Never one that fits in `Small`.
    Big(IBig),
    Float(f64),
}

impl From<IBig> for Number {
    fn from(value: IBig) -> Self {
        i64::try_from(&value).map_or(Self::Big(value), Self::Small)
    }
}

/// How many bits its magnitude has.
pub(super) fn bits(value: &IBig) -> usize {
    let words = value.as_sign_words().1;
    words.last().map_or(0, |top| words.len() * Word::BITS as usize - top.leading_zeros() as usize)
}

/// A float without a fraction, unless it is infinite or NaN.
pub(super) fn truncated(value: f64) -> Option<IBig> {
    let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
    let distance = usize::from(exponent.unsigned_abs());
    let size = IBig::from(mantissa);
    value.is_finite().then(|| if exponent < 0 { size >> distance } else { size << distance } * sign)
}

impl Number {
    pub(crate) fn is_float(&self) -> bool {
        matches!(self, Self::Float(_))
    }

    pub(crate) fn to_integer(&self) -> Option<IBig> {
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
            Self::Big(value) => value.to_f64().value(),
            Self::Float(value) => *value,
        }
    }

    /// How many words its digits take, beyond what fits in one.
    pub(crate) fn words(&self) -> usize {
        match self {
            Self::Big(value) => bits(value) / 64,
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
            (Self::Big(a), Self::Small(b)) => Some(a.cmp(&IBig::from(*b))),
            (Self::Small(a), Self::Big(b)) => Some(IBig::from(*a).cmp(b)),
            _ => self.to_float().partial_cmp(&other.to_float()),
        }
    }

    /// The order of `@</2`: total, with a float before the integer that equals it.
    pub(crate) fn standard_order(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Float(a), Self::Float(b)) => a.total_cmp(b),
            (Self::Float(a), _) => match truncated(a.floor()) {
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
