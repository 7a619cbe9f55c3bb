//! The commonest binary functions, on machine integers and floats.
//!
//! Each gives nothing where the result needs a big integer or is an error, and leaves that case
//! to the table of functions.

use super::Number::{self, Float, Small};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Quick {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Modulo,
    Min,
    Max,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

impl Quick {
    /// Whether it makes one pass over big integers.
    pub(super) fn is_linear(self) -> bool {
        use Quick::{Divide, Modulo, Multiply, Quotient, Remainder};
        !matches!(self, Multiply | Divide | Quotient | Remainder | Modulo)
    }

    #[inline(always)]
    pub(crate) fn on_integers(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => (a.checked_rem(b)? == 0).then(|| a / b),
            Self::Quotient => a.checked_div(b),
            Self::Remainder => a.checked_rem(b),
            Self::Modulo => a.checked_rem(b).map(|r| if r != 0 && r ^ b < 0 { r + b } else { r }),
            Self::Min => Some(a.min(b)),
            Self::Max => Some(a.max(b)),
            Self::And => Some(a & b),
            Self::Or => Some(a | b),
            Self::Xor => Some(a ^ b),
            Self::ShiftLeft => a.checked_shl(b.try_into().ok()?).filter(|it| it >> b == a),
            Self::ShiftRight => a.checked_shr(b.try_into().ok()?),
        }
    }

    #[inline(always)]
    pub(super) fn on_numbers(self, left: &Number, right: &Number) -> Option<Number> {
        let (a, b) = match (left, right) {
            (&Small(a), &Small(b)) => return self.on_integers(a, b).map(Small),
            (&Float(a), &Float(b)) => (a, b),
            (&Float(a), &Small(b)) => (a, b as f64),
            (&Small(a), &Float(b)) => (a as f64, b),
            _ => return None,
        };
        let value = match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            _ => return None,
        };
        value.is_finite().then_some(Float(value))
    }
}

#[cfg(test)]
mod tests {
    use super::super::Function;
    use super::*;

    #[test]
    fn a_quick_result_is_the_one_that_the_table_gives() {
        let integers = [0, 1, -1, 2, -3, 6, 7, 62, 63, 64, 1 << 40, i64::MAX, i64::MIN].map(Small);
        let floats = [0.0, -0.0, 1.5, -2.0, 1e308, f64::INFINITY, f64::NAN].map(Float);
        let numbers = [&integers[..], &floats].concat();
        let functions = Function::all().filter_map(|(name, arity)| Function::named(name, arity));
        for (function, quick) in functions.filter_map(|it| Some((it, it.quick?))) {
            for (a, b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
                let Some(value) = quick.on_numbers(a, b) else { continue };
                let wanted = (function.apply)(&[a.clone(), b.clone()]).ok();
                let agrees = wanted.is_some_and(|it| it.standard_order(&value).is_eq());
                assert!(agrees, "{quick:?} of {a:?} and {b:?} is not {value:?}");
            }
        }
    }
}
