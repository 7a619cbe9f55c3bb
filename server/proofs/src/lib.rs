//! Proves that a goal of a logic program has no answer, even when its search tree is infinite.
//!
//! [`Horn::approximate`] turns the goal and what it reaches into Horn clauses that succeed at least
//! as often. [`CountermodelSearch`] and [`SizeSearch`] then look for a proof, in turns of a given
//! number of steps. A [`Countermodel`] or a [`SizeArgument`] only ever comes from a small checker,
//! so the searches need not be trusted. Nothing here knows how goals are run.

mod approximation;
mod countermodel;
#[cfg(test)]
mod fixture;
mod horn;
mod progress;
mod size;
#[cfg(test)]
mod soundness;
mod specialisation;

pub use approximation::{ApproximationError, Definition, Definitions, is_destructive};
pub use countermodel::{Countermodel, CountermodelSearch, Relation};
pub use horn::{Horn, Symbol};
pub use progress::Progress;
pub use size::{SizeArgument, SizeSearch};
