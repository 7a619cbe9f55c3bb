//! The functors of `library(clpfd)`'s expressions and formulas.

use rustc_hash::FxHashMap;
use tilelp_constraints::finite::{Connective, Function, Node, Relation};

use crate::machine::Machine;
use crate::symbols::{Functor, Scope};

/// What a functor means.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Word {
    Operation(Node),
    /// `#(X)` or `?(X)`: an integer or a variable, and no expression.
    Unknown,
    BitNot,
    In,
    Range,
    Inf,
    Sup,
}

use Word::Operation;

const fn function(function: Function) -> Word {
    Operation(Node::Apply(function))
}

const WORDS: &[(&str, usize, Word)] = &[
    ("+", 2, Operation(Node::Add)),
    ("-", 2, Operation(Node::Subtract)),
    ("-", 1, Operation(Node::Negate)),
    ("*", 2, function(Function::Multiply)),
    ("//", 2, function(Function::Quotient)),
    ("div", 2, function(Function::Div)),
    ("mod", 2, function(Function::Mod)),
    ("rem", 2, function(Function::Rem)),
    ("^", 2, function(Function::Power)),
    ("min", 2, function(Function::Min)),
    ("max", 2, function(Function::Max)),
    ("abs", 1, function(Function::Abs)),
    ("/\\", 2, function(Function::BitAnd)),
    ("\\/", 2, function(Function::BitOr)),
    ("xor", 2, function(Function::BitXor)),
    ("<<", 2, function(Function::ShiftLeft)),
    (">>", 2, function(Function::ShiftRight)),
    ("msb", 1, function(Function::Msb)),
    ("lsb", 1, function(Function::Lsb)),
    ("popcount", 1, function(Function::Popcount)),
    ("\\", 1, Word::BitNot),
    ("#", 1, Word::Unknown),
    ("?", 1, Word::Unknown),
    ("#=", 2, Operation(Node::Compare(Relation::Equal))),
    ("#\\=", 2, Operation(Node::Compare(Relation::Unequal))),
    ("#<", 2, Operation(Node::Compare(Relation::Less))),
    ("#=<", 2, Operation(Node::Compare(Relation::AtMost))),
    ("#>", 2, Operation(Node::Compare(Relation::Greater))),
    ("#>=", 2, Operation(Node::Compare(Relation::AtLeast))),
    ("#\\", 1, Operation(Node::Not)),
    ("#/\\", 2, Operation(Node::Connect(Connective::And))),
    ("#\\/", 2, Operation(Node::Connect(Connective::Or))),
    ("#\\", 2, Operation(Node::Connect(Connective::Xor))),
    ("#==>", 2, Operation(Node::Connect(Connective::Implies))),
    ("#<==", 2, Operation(Node::Connect(Connective::ImpliedBy))),
    ("#<==>", 2, Operation(Node::Connect(Connective::Equivalent))),
    ("in", 2, Word::In),
    ("..", 2, Word::Range),
    ("inf", 0, Word::Inf),
    ("sup", 0, Word::Sup),
];

/// The union of two domains.
pub(super) const UNION: Word = function(Function::BitOr);

/// The words by functor, once one has been looked up.
#[derive(Default)]
pub(super) struct Vocabulary(FxHashMap<Functor, &'static Word>);

impl Word {
    pub(super) fn name(&self) -> &'static str {
        WORDS.iter().find(|it| it.2 == *self).expect("each word is listed").0
    }
}

impl Machine<'_> {
    #[inline]
    pub(super) fn word(&mut self, functor: Functor) -> Option<&'static Word> {
        let symbols = self.symbols();
        let words = &mut self.finite.vocabulary.0;
        if words.is_empty() {
            let functor = |name, arity| symbols.atom(name, Scope::User).with_arity(arity);
            words.extend(WORDS.iter().map(|(name, arity, word)| (functor(name, *arity), word)));
        }
        words.get(&functor).copied()
    }
}
