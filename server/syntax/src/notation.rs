//! SWI-Prolog's notations for which standard Prolog has no term.

use std::fmt;

/// A notation that is read as a stand-in: a term that does not mean what the text does.
/// It displays as a phrase, such as `a dict`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `Tag{key: Value}`, read as `dict(Tag, key, Value)`; or `Dict.key`, as `'.'(Dict, key)`.
    Dict,
    /// `{|Syntax||Text|}`, read as `quasi_quotation(String)`.
    QuasiQuotation,
    /// `1r3`, read as `1 rdiv 3`.
    Rational,
}

impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Dict => "a dict",
            Self::QuasiQuotation => "a quasi-quotation",
            Self::Rational => "a rational number",
        })
    }
}
