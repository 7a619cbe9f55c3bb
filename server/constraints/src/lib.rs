//! Constraint systems, behind one interface: tell, consistency and entailment.
//! Bruni, Montanari and Rossi, "Tiles and constraints".
//!
//! Nothing here knows how goals are run.

mod budget;
pub mod finite;
mod system;
pub mod tokens;

pub use budget::{Budget, Exhausted};
pub use system::{ConstraintSystem, Rejection, Truth};
