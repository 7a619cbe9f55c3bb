//! Constraints over the integers, solved by propagation and search.
//!
//! A [`Solver`] breaks each [`Constraint`] into propagators, which narrow the [`Domain`]s of their
//! variables until none has more to say. That can miss a clash, so consistency and entailment
//! search. The solver has its own trail, and so fits under any backtracking search.

mod constraint;
mod decompose;
mod domain;
mod elimination;
mod function;
mod int;
mod propagator;
mod residue;
mod search;
mod solver;
mod store;
mod sum;

pub use constraint::{Connective, Constraint, Global, Node, Relation};
pub use domain::Domain;
pub use function::Function;
pub use int::Int;
pub use solver::{Halt, Solver};
pub use store::{Mark, Variable};
