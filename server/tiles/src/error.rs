//! Why an arrow, a tile or a pasting cannot be built.

use crate::{Interface, NoPullback};

/// The most parts that an arrow may have, counting a shared part each time that it occurs.
pub const MAX_SIZE: usize = 4_000_000;

/// The deepest that an arrow or a pasting may nest, so that it is safe to recurse over any.
pub const MAX_DEPTH: usize = 256;

/// The most parts that the borders of all the cells of a pasting may have.
pub const MAX_PASTING: usize = 2_000_000;

/// The most steps that a derivation may have.
pub const MAX_STEPS: usize = 10_000;

/// Why an arrow, a tile or a pasting cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Two interfaces that meet are not the same.
    #[error("expected the interface {expected}, but found {found}")]
    Mismatch {
        /// What is needed there.
        expected: Interface,
        /// What was given.
        found: Interface,
    },
    /// A tuple has no such variable.
    #[error("there is no variable at index {index} among {variables}")]
    NoVariable {
        /// The index that was asked for.
        index: usize,
        /// How many variables there are.
        variables: usize,
    },
    /// It would pass [`MAX_SIZE`].
    #[error("the arrow would have more than {MAX_SIZE} parts")]
    TooLarge,
    /// It would pass [`MAX_DEPTH`].
    #[error("the arrow would nest more than {MAX_DEPTH} deep")]
    TooDeep,
    /// Two tiles that are composed differ about their common border.
    #[error("the tile at index {0} does not fit the one before it")]
    Border(usize),
    /// Two arrows do not unify.
    #[error(transparent)]
    NoPullback(#[from] NoPullback),
    /// There is no subgoal at this index, or the rule is for another predicate.
    #[error("there is no subgoal for this tile at index {0}")]
    NoSubgoal(usize),
    /// A pasting would pass [`MAX_PASTING`].
    #[error("the pasting would have more than {MAX_PASTING} parts")]
    PastingTooLarge,
    /// A pasting would pass [`MAX_DEPTH`].
    #[error("the pasting would nest more than {MAX_DEPTH} deep")]
    PastingTooDeep,
    /// A derivation would pass [`MAX_STEPS`], or its steps would pass [`MAX_SIZE`] between them.
    #[error("the derivation would have more than {MAX_STEPS} steps or {MAX_SIZE} subterms")]
    TooLong,
}
