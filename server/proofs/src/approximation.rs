//! Turns a Prolog program into Horn clauses that succeed at least as often.
//!
//! Every ground instance of an answer that Prolog gives is in the least model of the result, once
//! each subterm with a symbol that the program never mentions is replaced by the constant for its
//! kind. So a goal that is false in that model has no answer.

mod built_ins;
mod models;
#[cfg(test)]
mod tests;
mod translation;

use std::sync::Arc;

use tilelp_syntax::{Indicator, Subterm};

use crate::horn::Horn;
use crate::progress::{Budget, Halt};

/// Bounds the memory of a [`Horn`] program, to some three million subterms.
const MAX_STEPS: u64 = 24_000_000;

/// Where the predicates of a program are looked up.
pub trait Definitions {
    /// What a call of `indicator` runs.
    fn definition(&self, indicator: &Indicator) -> Definition<'_>;

    /// Whether any clause, dynamic or not, has a term whose name [`is_destructive`].
    ///
    /// A goal that is only known at run time might lead to a predicate such as `setarg/3`, unless
    /// the program never mentions it. This is asked at most once for each approximation.
    fn mentions_destructive(&self) -> bool;
}

/// Whether a predicate of this name changes terms in place.
pub fn is_destructive(name: &str) -> bool {
    built_ins::DESTRUCTIVE.contains(&name)
}

/// What a predicate is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Definition<'a> {
    /// Every answer comes from one of these clauses, the user's or a library's. Each is a head
    /// and its body, both parts of the same term.
    Clauses(Vec<(Subterm<'a>, Option<Subterm<'a>>)>),
    /// SWI-Prolog's predicate of this name. One that has no model here succeeds with anything.
    BuiltIn,
    /// It may succeed with anything: it is dynamic, undefined or unsupported, has a broken clause,
    /// or has a table that aggregates its answers.
    Open,
}

/// Why a goal could not be approximated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ApproximationError {
    /// The goal reaches this predicate, which changes terms or the program in place.
    #[error("{}/{} changes terms or the program in place, so no logical proof applies", .0.name, .0.arity)]
    Destructive(Indicator),
    /// The goal calls something unknown, and the program mentions a predicate such as `setarg/3`.
    #[error("the goal may reach a predicate that changes terms in place, such as setarg/3")]
    MaybeDestructive,
    /// The goal reaches too many clauses and terms.
    #[error("the goal reaches more than the few million subterms that a proof can cover")]
    TooLarge,
    /// `stop` held.
    #[error("stopped")]
    Stopped,
}

impl From<Halt> for ApproximationError {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stopped => Self::Stopped,
            Halt::OutOfSteps | Halt::TooLarge => Self::TooLarge,
        }
    }
}

impl Horn {
    /// Approximates `goal` and the predicates that it reaches.
    pub fn approximate(
        goal: Subterm<'_>,
        definitions: &impl Definitions,
    ) -> Result<Self, ApproximationError> {
        Self::approximate_until(goal, definitions, &|| false)
    }

    /// Like [`Horn::approximate`], but gives up soon after `stop` holds.
    pub fn approximate_until(
        goal: Subterm<'_>,
        definitions: &impl Definitions,
        stop: &dyn Fn() -> bool,
    ) -> Result<Self, ApproximationError> {
        let program = translation::translate(goal, definitions, Budget::new(MAX_STEPS, stop))?;
        Ok(Self(Arc::new(program)))
    }
}
