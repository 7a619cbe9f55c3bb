//! The operator table (ISO/IEC 13211-1, 6.3.4), with SWI-Prolog's defaults.

use std::hash::BuildHasherDefault;
use std::sync::{Arc, LazyLock};

use archery::ArcK;
use rpds::HashTrieMap;
use rustc_hash::FxHasher;
use smol_str::SmolStr;

/// Where an operator stands among its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixity {
    /// Before its operand.
    Prefix,
    /// Between its operands.
    Infix,
    /// After its operand.
    Postfix,
}

/// An operator's type: an `x` takes a lower priority than the operator's, a `y` the same too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the variants are the standard's names")]
pub enum Specifier {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

impl Specifier {
    /// The specifier that `op/3` writes as `name`.
    pub fn from_name(name: &str) -> Option<Self> {
        Some(match name {
            "fx" => Self::Fx,
            "fy" => Self::Fy,
            "xfx" => Self::Xfx,
            "xfy" => Self::Xfy,
            "yfx" => Self::Yfx,
            "xf" => Self::Xf,
            "yf" => Self::Yf,
            _ => return None,
        })
    }

    /// Where such an operator stands.
    pub fn fixity(self) -> Fixity {
        match self {
            Self::Fx | Self::Fy => Fixity::Prefix,
            Self::Xfx | Self::Xfy | Self::Yfx => Fixity::Infix,
            Self::Xf | Self::Yf => Fixity::Postfix,
        }
    }
}

/// One definition of an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    /// From 1, which binds tightest, to 1200.
    pub priority: u16,
    /// Its type.
    pub specifier: Specifier,
}

impl Operator {
    /// The highest priority of an operand on its left.
    pub fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Specifier::Yfx | Specifier::Yf))
    }

    /// The highest priority of an operand on its right.
    pub fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Specifier::Xfy | Specifier::Fy))
    }
}

/// The operators in force at some place. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operators(Arc<Table>);

/// Persistent, because every item keeps the table with which it was read.
type Table = HashTrieMap<SmolStr, [Option<Operator>; 3], ArcK, BuildHasherDefault<FxHasher>>;

impl Operators {
    /// The definition of `name` with this fixity.
    pub fn get(&self, name: &str, fixity: Fixity) -> Option<Operator> {
        self.0.get(name)?[fixity as usize]
    }

    /// Whether `name` is an operator of any fixity.
    pub fn contains(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|definitions| definitions.iter().any(Option::is_some))
    }

    /// Defines an operator as `op/3` does: priority 0 removes it.
    pub fn define(&mut self, priority: u16, specifier: Specifier, name: &str) {
        let mut definitions = self.0.get(name).copied().unwrap_or_default();
        definitions[specifier.fixity() as usize] =
            (priority > 0).then_some(Operator { priority, specifier });
        Arc::make_mut(&mut self.0).insert_mut(name.into(), definitions);
    }
}

impl Default for Operators {
    fn default() -> Self {
        static DEFAULTS: LazyLock<Operators> = LazyLock::new(|| {
            let mut operators = Operators(Arc::default());
            for &(priority, specifier, names) in TABLE {
                names.split(' ').for_each(|name| operators.define(priority, specifier, name));
            }
            operators
        });
        DEFAULTS.clone()
    }
}

const TABLE: &[(u16, Specifier, &str)] = &[
    (1200, Specifier::Xfx, ":- --> =>"),
    (1200, Specifier::Fx, ":- ?-"),
    (1150, Specifier::Fx, "dynamic discontiguous initialization meta_predicate module_transparent"),
    (1150, Specifier::Fx, "multifile public volatile thread_local thread_initialization table"),
    (1105, Specifier::Xfy, "|"),
    (1100, Specifier::Xfy, ";"),
    (1050, Specifier::Xfy, "-> *->"),
    (1000, Specifier::Xfy, ","),
    (900, Specifier::Fy, r"\+"),
    (800, Specifier::Xfx, ":="),
    (700, Specifier::Xfx, r"< = =.. =@= \=@= =:= =< == =\= > >= @< @=< @> @>= \= \== as is >:< :<"),
    (600, Specifier::Xfy, ":"),
    (500, Specifier::Yfx, r"+ - /\ \/"),
    (400, Specifier::Yfx, "* / // mod rdiv << >> rem div xor"),
    (200, Specifier::Xfx, "**"),
    (200, Specifier::Xfy, "^"),
    (200, Specifier::Fy, r"- + \"),
    (1, Specifier::Fx, "$"),
];
