//! Prints terms as SWI-Prolog's `writeq/1` does, so that they read back.
//!
//! It differs only where that text might not read back: `'$VAR'(1)` stays as it is, an operator
//! that needs quotes is written as a call, and operators that could group either way get brackets.

#[cfg(test)]
mod tests;
mod token;
mod writer;

use std::fmt;

pub use token::quote;

use crate::{Indicator, Operators, Subterm, Term};

/// Prints terms of any depth. Variables appear under their names in the [`Term`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Printer<'a> {
    operators: &'a Operators,
    priority: u16,
    spaced: bool,
    quoted: bool,
    limit: usize,
}

impl<'a> Printer<'a> {
    /// A printer like `writeq/1`, with these operators in force.
    pub fn new(operators: &'a Operators) -> Self {
        Self { operators, priority: 1200, spaced: false, quoted: true, limit: usize::MAX }
    }

    /// Brackets a term above this priority: 999 suits an argument, and 699 the right of `X = `.
    pub fn priority(self, priority: u16) -> Self {
        Self { priority, ..self }
    }

    /// Adds the spaces that people write: `f(a, b)`, `X = Y`, `N is M+1`, `a :- b, c`.
    pub fn spaced(self) -> Self {
        Self { spaced: true, ..self }
    }

    /// Leaves atoms and strings without quotes, as `write/1` does. The text may not read back.
    pub fn unquoted(self) -> Self {
        Self { quoted: false, ..self }
    }

    /// Keeps at most `bytes` of the text, followed by `…` if there was more. Printing stops there,
    /// so a term that shares its nodes may stand for a text of any length.
    pub fn limit(self, bytes: usize) -> Self {
        Self { limit: bytes, ..self }
    }

    /// The text of `term`, without a full stop.
    pub fn print(&self, term: Subterm<'_>) -> String {
        writer::write(*self, term)
    }
}

impl fmt::Display for Subterm<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Printer::new(&Operators::default()).print(*self))
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl fmt::Display for Indicator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, arity) = (quote(&self.name), self.arity);
        // A name that ends in a symbol would run into the slash.
        if Operators::default().contains(&self.name) || name.ends_with(token::is_symbol) {
            f.pad(&format!("({name})/{arity}"))
        } else {
            f.pad(&format!("{name}/{arity}"))
        }
    }
}
