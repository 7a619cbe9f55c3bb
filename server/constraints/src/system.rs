//! The paper's constraint system `⟨D, ⊢⟩`, with its set `Con` of consistent constraints.

use std::ops::Not;

use crate::{Budget, Exhausted};

/// A store `C` of primitive constraints.
pub trait ConstraintSystem {
    /// A primitive constraint: an element of `D`.
    type Constraint: ?Sized;

    /// Adds a constraint to the store. A system may accept one whose clash it cannot see cheaply.
    /// After a rejection, the caller must take the store back to an earlier state.
    fn tell(&mut self, constraint: &Self::Constraint, budget: &mut Budget)
    -> Result<(), Rejection>;

    /// Whether `C ∈ Con`. The store is left as it was.
    fn is_consistent(&mut self, budget: &mut Budget) -> Truth;

    /// Whether `C ⊢ c`. [`Truth::No`] means not yet: a later tell may entail it. The store is left as it was.
    fn entails(&mut self, constraint: &Self::Constraint, budget: &mut Budget) -> Truth;
}

/// Why a tell did not go through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rejection {
    /// The constraint is proved to clash with the store.
    Inconsistent,
    /// The budget ran out, which proves nothing.
    Exhausted,
}

impl From<Exhausted> for Rejection {
    fn from(_: Exhausted) -> Self {
        Self::Exhausted
    }
}

/// The reply to a question that may be too hard. `Yes` and `No` are both proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    /// It holds.
    Yes,
    /// It does not hold.
    No,
    /// Neither was shown within the budget.
    Unsettled,
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

impl Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Yes => Self::No,
            Self::No => Self::Yes,
            Self::Unsettled => Self::Unsettled,
        }
    }
}
