//! Linear combinations of variables.

use smallvec::{SmallVec, smallvec};

use super::{Int, Relation, Variable};

/// Multiples of variables, and a constant, added up.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Sum {
    pub(super) terms: SmallVec<[(Int, Variable); 3]>,
    pub(super) constant: Int,
}

impl From<Int> for Sum {
    fn from(constant: Int) -> Self {
        Self { terms: SmallVec::new(), constant }
    }
}

impl From<Variable> for Sum {
    fn from(variable: Variable) -> Self {
        Self { terms: smallvec![(Int::ONE, variable)], constant: Int::ZERO }
    }
}

impl Sum {
    pub(super) fn value(&self) -> Option<&Int> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub(super) fn plus(mut self, mut other: Self) -> Self {
        if self.terms.len() < other.terms.len() {
            std::mem::swap(&mut self, &mut other);
        }
        self.terms.extend(other.terms);
        self.constant = &self.constant + &other.constant;
        self
    }

    pub(super) fn minus(self, other: Self) -> Self {
        self.plus(other.times(&Int::Small(-1)))
    }

    pub(super) fn times(mut self, factor: &Int) -> Self {
        for (coefficient, _) in &mut self.terms {
            *coefficient = &*coefficient * factor;
        }
        self.constant = &self.constant * factor;
        self
    }

    /// The same sum, with each variable at most once, and in order.
    pub(super) fn collected(mut self) -> Self {
        self.terms.sort_unstable_by_key(|term| term.1);
        self.terms.dedup_by(|later, earlier| {
            let is_repeated = later.1 == earlier.1;
            if is_repeated {
                earlier.0 = &earlier.0 + &later.0;
            }
            is_repeated
        });
        self.terms.retain(|term| term.0.sign() != 0);
        self
    }

    /// Restates `self relation 0` with `=`, `≠` or `≤`, and with the least coefficients.
    pub(super) fn normalised(self, relation: Relation) -> (Self, Relation) {
        let (sum, relation) = match relation {
            Relation::Less => (self.plus(Int::ONE.into()), Relation::AtMost),
            Relation::Greater => (Self::from(Int::ONE).minus(self), Relation::AtMost),
            Relation::AtLeast => (self.times(&Int::Small(-1)), Relation::AtMost),
            _ => (self, relation),
        };
        let mut sum = sum.collected();
        let divisor = sum.terms.iter().fold(Int::ZERO, |divisor, term| divisor.gcd(&term.0));
        if divisor > Int::ONE {
            if relation != Relation::AtMost && sum.constant.div_exact(&divisor).is_none() {
                return (Int::ONE.into(), relation);
            }
            for (coefficient, _) in &mut sum.terms {
                *coefficient = coefficient.div_floor(&divisor);
            }
            sum.constant = sum.constant.div_ceil(&divisor);
        }
        (sum, relation)
    }
}
