//! How text is read before it declares anything of its own.

use crate::Operators;

/// The operators and flags in force at the start of a file. The default is SWI-Prolog's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dialect {
    /// The operators.
    pub operators: Operators,
    /// What `"text"` stands for.
    pub double_quotes: DoubleQuotes,
}

/// What `"text"` stands for: the flag `double_quotes`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DoubleQuotes {
    /// A string, as in SWI-Prolog.
    #[default]
    String,
    /// A list of character codes.
    Codes,
    /// A list of one-character atoms, as in Scryer and Trealla.
    Chars,
    /// An atom.
    Atom,
}

impl DoubleQuotes {
    /// The meaning that `set_prolog_flag/2` writes as `name`.
    pub fn from_name(name: &str) -> Option<Self> {
        Some(match name {
            "string" => Self::String,
            "codes" => Self::Codes,
            "chars" => Self::Chars,
            "atom" => Self::Atom,
            _ => return None,
        })
    }
}
