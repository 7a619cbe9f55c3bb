//! The language of constraints over integers.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Domain, Function, Int, Variable};

/// What a [`Solver`](super::Solver) is told and asked, and what it has left.
#[derive(Clone, Debug)]
pub enum Constraint {
    /// A formula in postfix order, so that no walk over it recurses.
    Formula(Vec<Node>),
    /// A relation over many variables, in the order that the [`Global`] gives.
    Global(Global, Vec<Variable>),
}

/// A part of a formula, which follows its operands. A truth is 0 or 1.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// A number or a truth.
    Integer(Int),
    /// A number or a truth.
    Variable(Variable),
    /// The sum of two numbers.
    Add,
    /// The difference of two numbers.
    Subtract,
    /// The opposite of a number.
    Negate,
    /// A function of one or two numbers.
    Apply(Function),
    /// Whether two numbers are so related. It is false where either is undefined.
    Compare(Relation),
    /// Whether a variable or an integer is in the domain.
    In(Domain),
    /// The opposite of a truth.
    Not,
    /// A function of two truths.
    Connect(Connective),
}

impl Node {
    /// How many operands it follows.
    pub fn arity(&self) -> usize {
        match self {
            Self::Integer(_) | Self::Variable(_) => 0,
            Self::Negate | Self::In(_) | Self::Not => 1,
            Self::Add | Self::Subtract | Self::Compare(_) | Self::Connect(_) => 2,
            Self::Apply(function) => function.arity(),
        }
    }
}

/// A comparison of two integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `=`
    Equal,
    /// `≠`
    Unequal,
    /// `<`
    Less,
    /// `≤`
    AtMost,
    /// `>`
    Greater,
    /// `≥`
    AtLeast,
}

impl Relation {
    /// Whether it relates two integers that are in this order.
    #[inline]
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }

    pub(super) fn negated(self) -> Self {
        match self {
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
        }
    }
}

/// A function of two truths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    /// Both hold.
    And,
    /// One or both hold.
    Or,
    /// Just one holds.
    Xor,
    /// The second holds if the first does.
    Implies,
    /// The first holds if the second does.
    ImpliedBy,
    /// Both hold, or neither.
    Equivalent,
}

impl Connective {
    pub(super) fn apply(self, left: bool, right: bool) -> bool {
        match self {
            Self::And => left && right,
            Self::Or => left || right,
            Self::Xor => left != right,
            Self::Implies => !left || right,
            Self::ImpliedBy => left || !right,
            Self::Equivalent => left == right,
        }
    }
}

/// A relation over any number of variables, with a propagator of its own.
#[derive(Clone, Debug)]
pub enum Global {
    /// No two are equal. It acts only when one gets its value.
    AllDifferent,
    /// No two are equal. It removes every value that no solution has.
    AllDistinct,
    /// An index from 1, a value, and then the list that has this value at this index.
    Element,
    /// The variables are one of these rows, which are as long as they.
    Table(Arc<[Vec<Int>]>),
    /// A count for each of these keys, which differ, and then variables that take each key so often
    /// and no other value.
    Cardinality(Arc<[Int]>),
    /// The first half is at most the second, as words are ordered.
    Lexicographic,
    /// The successors of the nodes 1, 2, … of a graph that is one cycle.
    Circuit,
    /// The starts of tasks of these durations, of which no two overlap.
    Serialized(Arc<[Int]>),
    /// A start, a duration, an end and a use for each task. Those that run at one time use at most
    /// this much.
    Cumulative(Int),
    /// -1, 0 or 1, and then two integers that are in this order.
    Order,
}
