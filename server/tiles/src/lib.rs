//! The tile calculus of logic programs, after Bruni, Montanari and Rossi,
//! *An Interactive Semantics of Logic Programming*.
//!
//! An [`Arrow`] is a substitution, written with the program's [`Symbol`]s and some wiring. Its
//! normal form is a [`Tuple`] of terms. A clause is a [`Tile`], a square of four arrows, and
//! unification is a [`Pullback`], which [`paste()`] builds from the [`basis()`]. A [`Derivation`] pastes
//! one row for each step of resolution, and [`check()`] confirms the [`Proof`]. This crate knows
//! nothing of source files or of search.
//!
//! # Tutorial
//!
//! The paper's first program has no answer to `?- p(A, B)`:
//!
//! ```prolog
//! p(f(X1), X2) :- q(X1), r(X1, X2).
//! r(a, a).
//! q(b).
//! ```
//!
//! ```
//! use tilelp_tiles::{Arrow, Symbol, Tile, TupleBuilder};
//!
//! // Build the terms of the first clause, arguments first.
//! let mut terms = TupleBuilder::new(2);
//! let (x1, x2) = (terms.variable(0)?, terms.variable(1)?);
//! let f = terms.apply(Symbol::function("f", 1), &[x1])?;
//! let q = terms.apply(Symbol::predicate("q", 1), &[x1])?;
//! let r = terms.apply(Symbol::predicate("r", 2), &[x1, x2])?;
//! let body = terms.apply(Symbol::conjunction(), &[q, r])?;
//!
//! // The head's arguments are the tile's effect, and the body is its final configuration.
//! let (arguments, body) = (terms.tuple(&[f, x2])?, terms.tuple(&[body])?);
//! let c1 = Tile::clause(Symbol::predicate("p", 2), &arguments, &body)?;
//! assert_eq!(c1.effect().to_string(), "f ⊗ id₁");
//! assert_eq!(c1.r#final().to_string(), "(∇₁ ⊗ id₁) ; (q ⊗ r) ; ∧");
//! assert_eq!(c1.r#final().tuple().to_string(), "⟨q(x₁) ∧ r(x₁, x₂)⟩");
//!
//! // Arrows are equal up to the axioms: to copy `a` is to build it twice.
//! let [a, b] = ["a", "b"].map(|name| Arrow::symbol(Symbol::function(name, 0)));
//! let both_a = Arrow::par([a.clone(), a.clone()])?;
//! assert_eq!(Arrow::seq([a.clone(), Arrow::dup(1)])?, both_a);
//!
//! // `∇₁` sends X1 to both goals. The facts want `b` for one copy and `a` for the other.
//! let clash = Arrow::par([b, a])?.pullback(&Arrow::dup(1)).unwrap_err();
//! assert_eq!(clash.to_string(), "a/0 clashes with b/0 on wire 2");
//!
//! // With `q(a)` in place of `q(b)`, the pullback exists, and binds X1.
//! assert_eq!(both_a.pullback(&Arrow::dup(1))?.right.to_string(), "⟨a⟩");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arrow;
mod basis;
mod check;
mod decomposition;
mod derivation;
mod error;
mod forest;
mod interface;
mod notation;
mod parse;
mod paste;
mod proof;
mod pullback;
mod rule;
mod step;
mod symbol;
mod synthesis;
mod tile;
mod tuple;

pub use arrow::{Arrow, Form};
pub use basis::{BasicTile, basis};
pub use check::{Checked, Fault, Rejection, check};
pub use decomposition::{Decomposition, Decompositions};
pub use derivation::{Derivation, System};
pub use error::{Error, MAX_DEPTH, MAX_PASTING, MAX_SIZE, MAX_STEPS};
pub use forest::{Forest, Visit};
pub use interface::{Interface, Sort};
pub use notation::is_reserved;
pub use parse::{ParseError, parse_arrow};
pub use paste::paste;
pub use proof::{Composition, Label, Pasting, Proof, Role};
pub use pullback::{NoPullback, Pullback};
pub use rule::Rule;
pub use step::Step;
pub use symbol::{Symbol, SymbolKind};
pub use tile::Tile;
pub use tuple::{Node, NodeId, Tuple, TupleBuilder};
