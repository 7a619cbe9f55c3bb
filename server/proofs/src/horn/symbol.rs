//! The function symbols of Horn clauses.

use std::fmt;

use dashu_int::IBig;
use smol_str::SmolStr;
use tilelp_syntax::{LIST, Shape, quote};

/// A function symbol. It prints as `s/1`, `0/0` or `[]/0`.
///
/// Built-in predicates can make terms that the program never mentions. One constant stands for
/// all those of a kind, and prints as `other integer/0`, `other atom/0` and so on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub(crate) Label);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Label {
    Atom(SmolStr),
    Nil,
    Integer(i64),
    BigInteger(Box<IBig>),
    /// By its bits.
    Float(u64),
    String(SmolStr),
    Compound(SmolStr, usize),
    /// Every term of this kind whose principal symbol the program does not mention.
    Other(Kind),
}

/// The classes of terms that type tests tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// Blobs, such as streams, count as atoms.
    Atom,
    Nil,
    Integer,
    /// Any number but an integer.
    Float,
    String,
    Compound,
}

impl Symbol {
    pub(crate) const NIL: Self = Self(Label::Nil);
    pub(crate) const CONS: Self = Self(Label::Compound(SmolStr::new_static(LIST), 2));

    /// The principal symbol of a term, unless it is a variable or of a shape unknown here.
    pub(crate) fn of(shape: Shape<'_>) -> Option<Self> {
        Some(Self(match shape {
            Shape::Atom(name) => Label::Atom(name.into()),
            Shape::Nil => Label::Nil,
            Shape::Integer(value) => Label::Integer(value),
            Shape::BigInteger(value) => Label::BigInteger(Box::new(value.clone())),
            // Merging symbols only adds answers, so this is safe however these floats unify.
            Shape::Float(value) if value.is_nan() => Label::Float(f64::NAN.to_bits()),
            Shape::Float(value) => Label::Float((value + 0.0).to_bits()),
            Shape::String(text) => Label::String(text.into()),
            Shape::Compound(name, arguments) => Label::Compound(name.into(), arguments.len()),
            _ => return None,
        }))
    }

    /// The number of its arguments.
    pub fn arity(&self) -> usize {
        match self.0 {
            Label::Compound(_, arity) => arity,
            _ => 0,
        }
    }

    /// Its name as it is written in a program, without the arity.
    pub fn name(&self) -> String {
        match &self.0 {
            Label::Compound(name, 0) => format!("{}()", quote(name)),
            Label::Atom(name) | Label::Compound(name, _) => quote(name).into_owned(),
            Label::Nil => "[]".to_owned(),
            Label::Integer(value) => value.to_string(),
            Label::BigInteger(value) => value.to_string(),
            Label::Float(bits) => format!("{:?}", f64::from_bits(*bits)),
            Label::String(text) => format!("{text:?}"),
            Label::Other(kind) => format!("other {kind:?}").to_lowercase(),
        }
    }

    pub(crate) fn kind(&self) -> Kind {
        match self.0 {
            Label::Atom(_) => Kind::Atom,
            Label::Nil => Kind::Nil,
            Label::Integer(_) | Label::BigInteger(_) => Kind::Integer,
            Label::Float(_) => Kind::Float,
            Label::String(_) => Kind::String,
            Label::Compound(..) => Kind::Compound,
            Label::Other(kind) => kind,
        }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.name(), self.arity())
    }
}
