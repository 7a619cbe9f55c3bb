//! The machine's instructions.
//!
//! They follow Warren's abstract machine, with two changes. A structure and its arguments are one
//! instruction, so there is no read or write mode to keep. And there are no permanent variables:
//! a clause saves its live registers in a frame that never changes, and gets them back, in order,
//! in the first registers. A choice point does the same.

use crate::arithmetic::{Comparison, Function, Quick};
use crate::builtins::Deterministic;
use crate::store::kinds::Kinds;
use crate::store::{Cell, Record, Tag};
use crate::symbols::Callee;

/// The instructions from some point of a clause to its end.
pub(crate) type Code<'p> = &'p [Instruction];

/// A power of two, so that a mask stands in for a bounds check.
pub(crate) const REGISTERS: usize = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Register(pub(crate) u16);

impl Register {
    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        usize::from(self.0) % REGISTERS
    }
}

/// How many instructions to pass over. Jumps only go forward.
pub(crate) type Skip = u32;

/// One argument of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Argument {
    /// What a register holds.
    Value(Register),
    /// The first occurrence of a variable, which goes to this register.
    Fresh(Register),
    /// A variable that occurs nowhere else.
    Void,
    /// An atom or a small integer.
    Constant(Cell),
}

/// An [`Argument`] in one word: pointers are never constants, so their tags are free.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Operand(Cell);

impl From<Argument> for Operand {
    fn from(argument: Argument) -> Self {
        Self(match argument {
            Argument::Value(register) => Cell::pointer(Tag::Variable, register.index()),
            Argument::Fresh(register) => Cell::pointer(Tag::List, register.index()),
            Argument::Void => Cell::pointer(Tag::Structure, 0),
            Argument::Constant(constant) => constant,
        })
    }
}

impl Operand {
    #[inline(always)]
    pub(crate) fn unpack(self) -> Argument {
        let register = Register(self.0.index() as u16);
        // Tests of single bits, because a jump table here is hard to predict.
        let has = |tag: Tag| self.0.bits() & tag as u64 != 0;
        if has(Tag::Integer) {
            Argument::Constant(self.0)
        } else if has(Tag::List) {
            Argument::Fresh(register)
        } else if has(Tag::Structure) {
            Argument::Void
        } else {
            Argument::Value(register)
        }
    }
}

/// Assignments to registers, in an order in which none overwrites what a later one reads.
pub(crate) type Moves = Box<[(Register, Operand)]>;

#[derive(Debug)]
pub(crate) enum Expression {
    /// A term, to be evaluated at run time.
    Leaf(Operand),
    Quick(Quick, &'static Function, Box<[Expression; 2]>),
    Apply(&'static Function, Box<[Expression]>),
}

#[derive(Debug)]
pub(crate) enum Instruction {
    // Unify a register with a term.
    GetConstant(Register, Cell),
    GetValue(Register, Register),
    GetList(Register, [Operand; 2]),
    GetStructure(Register, Cell, Box<[Operand]>),
    // Build a term in a register.
    Put(Register, Operand),
    PutList(Register, [Operand; 2]),
    PutStructure(Register, Cell, Box<[Operand]>),
    PutRecord(Register, Record),
    Evaluate(Register, Box<Expression>),
    // Test, and on failure skip or, with nowhere to skip to, backtrack.
    Compare(Comparison, Box<[Expression; 2]>, Option<Skip>),
    Check(Kinds, Register, Option<Skip>),
    Run(&'static Deterministic, Box<[Operand]>, Option<Skip>),
    /// Saves registers in a frame that resumes after the `Call` that comes next.
    Save(Box<[Register]>),
    Call(Callee, Moves),
    /// Resumes the newest frame.
    Proceed,
    Fail,
    Jump(Skip, Moves),
    /// Saves registers in a choice point that resumes further on.
    Try(Skip, Box<[Register]>),
    /// Notes the height of the choice stack when the clause was called.
    EntryHeight(Register),
    /// Notes its height now.
    Height(Register),
    Cut(Register),
    /// Cuts to the height when the clause was called, if it has made no call since.
    NeckCut,
    /// Disables the one choice point at a height.
    SoftCut(Register),
    /// Runs a clause that is too large to compile, from its head and body as terms.
    Interpret(Record),
}

impl Instruction {
    /// Whether it is part of a unification, or builds a term. Woken goals run before any other.
    #[inline(always)]
    pub(crate) fn only_unifies(&self) -> bool {
        matches!(
            self,
            Self::GetConstant(..)
                | Self::GetValue(..)
                | Self::GetList(..)
                | Self::GetStructure(..)
                | Self::Put(..)
                | Self::PutList(..)
                | Self::PutStructure(..)
                | Self::PutRecord(..)
        )
    }
}
