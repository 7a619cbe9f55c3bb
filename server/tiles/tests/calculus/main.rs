//! The calculus through its public interface: the paper's examples, its laws, and large inputs.

mod axioms;
mod basis;
mod checker;
mod clauses;
mod derivations;
mod generate;
mod large;
mod parsing;
mod pasting;
mod pullbacks;
mod text;
