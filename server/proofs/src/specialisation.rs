//! Rewrites a Horn program so that simple invariants say more about it. The goal has an answer
//! afterwards exactly if it had one before.
//!
//! Only size arguments use this. Unification tells apart terms that a finite model may merge, so a
//! countermodel of the result need not be one of the user's program.

mod calls;
mod cases;
mod unifier;

pub(crate) use calls::{by_calls, by_parts};
pub(crate) use cases::by_cases;

/// The most subterms and atoms in a rewritten program.
const MAX_NODES: usize = 100_000;
