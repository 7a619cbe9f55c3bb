//! Compiles terms: to be matched, built or evaluated.

use std::collections::VecDeque;

use tilelp_syntax::{Shape, Subterm};

use super::Compiler;
use super::body::Slot;
use super::instruction::{Argument, Expression, Instruction, Operand, Register};
use crate::arithmetic::Function;
use crate::store::{Cell, Record, key_of};

pub(super) fn slot_of(term: Subterm<'_>) -> Option<Slot> {
    match term.shape() {
        Shape::Variable(variable) => Some(variable.index()),
        _ => None,
    }
}

impl Compiler<'_> {
    /// Unifies each register with its term, and releases the register.
    pub(super) fn get_all<'t>(&mut self, pairs: impl Iterator<Item = (Register, Subterm<'t>)>) {
        // Variables first: they stay where they came, and need no instruction.
        let mut queue: VecDeque<_> = pairs
            .filter(|&(register, term)| {
                let Some(slot) = self.unseen(term) else { return true };
                if !self.sizes.is_singleton(slot) {
                    self.registers.assign(slot, register);
                }
                self.registers.release(register);
                false
            })
            .collect();
        while let Some((register, term)) = queue.pop_front() {
            let instruction = if let Some(constant) = self.constant(term) {
                self.registers.release(register);
                Instruction::GetConstant(register, constant)
            } else if term.arguments().is_empty() || self.sizes.is_large_and_ground(term) {
                let other = self.put_in_register(term, None);
                self.registers.release(other);
                self.registers.release(register);
                Instruction::GetValue(register, other)
            } else {
                // The instruction reads it before any argument is written.
                self.registers.release(register);
                let arguments = term.arguments().iter().map(|argument| {
                    Operand::from(self.leaf(argument).unwrap_or_else(|| {
                        let inner = self.temporary(None);
                        queue.push_back((inner, argument));
                        Argument::Fresh(inner)
                    }))
                });
                let arguments: Box<[Operand]> = arguments.collect();
                match (self.key(term), &*arguments) {
                    (Cell::LIST, &[head, tail]) => Instruction::GetList(register, [head, tail]),
                    (functor, _) => Instruction::GetStructure(register, functor, arguments),
                }
            };
            self.code.push(instruction);
        }
    }

    /// Builds a term, and gives a constant, a void, or a register that the caller must release.
    pub(super) fn put(&mut self, term: Subterm<'_>, preferred: Option<usize>) -> Argument {
        match self.constant(term) {
            Some(constant) => Argument::Constant(constant),
            None if slot_of(term).is_some_and(|slot| self.sizes.is_singleton(slot)) => {
                Argument::Void
            }
            None => Argument::Value(self.put_in_register(term, preferred)),
        }
    }

    /// Builds a term in a register, which the caller must release.
    pub(super) fn put_in_register(
        &mut self,
        term: Subterm<'_>,
        preferred: Option<usize>,
    ) -> Register {
        if let Some(slot) = slot_of(term) {
            let register = self.registers.home(slot).unwrap_or_else(|| {
                let register = self.new_home(slot);
                self.code.push(Instruction::Put(register, Argument::Void.into()));
                register
            });
            self.registers.hold(register);
            return register;
        }
        if self.sizes.is_ground(term) {
            let register = self.temporary(preferred);
            self.code.push(match self.constant(term) {
                Some(constant) => Instruction::Put(register, Argument::Constant(constant).into()),
                None => Instruction::PutRecord(register, self.record(&[term])),
            });
            return register;
        }
        // Inner terms are built first, so a variable's first occurrence may be in one of them.
        let inner: Vec<Option<Register>> = (term.arguments().iter())
            .map(|it| (!self.is_leaf(it)).then(|| self.put_in_register(it, None)))
            .collect();
        let arguments: Box<[Operand]> = (term.arguments().iter().zip(&inner))
            .filter_map(|(argument, inner)| {
                inner.map(Argument::Value).or_else(|| self.leaf(argument))
            })
            .map(Operand::from)
            .collect();
        inner.into_iter().flatten().for_each(|register| self.registers.release(register));
        let register = self.temporary(preferred);
        self.code.push(match (self.key(term), &*arguments) {
            (Cell::LIST, &[head, tail]) => Instruction::PutList(register, [head, tail]),
            (functor, _) => Instruction::PutStructure(register, functor, arguments),
        });
        register
    }

    /// Compiles an arithmetic expression. The arguments that it `holds` must be released.
    pub(super) fn expression(
        &mut self,
        term: Subterm<'_>,
        holds: &mut Vec<Argument>,
    ) -> Expression {
        let function = (term.callable().filter(|_| !self.sizes.is_large_and_ground(term)))
            .and_then(|(name, arguments)| Function::named(name, arguments.len()));
        let Some(function) = function else {
            let argument = self.put(term, None);
            holds.push(argument);
            return Expression::Leaf(argument.into());
        };
        let mut arguments = term.arguments().iter().map(|it| self.expression(it, holds));
        if let Some(quick) = function.quick
            && let (Some(left), Some(right)) = (arguments.next(), arguments.next())
        {
            return Expression::Quick(quick, function, Box::new([left, right]));
        }
        Expression::Apply(function, arguments.collect())
    }

    pub(super) fn release_all(&mut self, arguments: &[Argument]) {
        for argument in arguments {
            if let Argument::Value(register) = argument {
                self.registers.release(*register);
            }
        }
    }

    /// The variable that `term` is, if this is its first occurrence.
    pub(super) fn unseen(&self, term: Subterm<'_>) -> Option<Slot> {
        slot_of(term).filter(|&slot| self.registers.home(slot).is_none())
    }

    /// A register for a variable: where the next call wants it, if that is free.
    pub(super) fn new_home(&mut self, slot: Slot) -> Register {
        let register = self.registers.free(self.wanted_at(slot), self.next_call.len());
        self.registers.assign(slot, register);
        register
    }

    pub(super) fn wanted_at(&self, slot: Slot) -> Option<usize> {
        self.next_call.iter().position(|&wanted| wanted == Some(slot))
    }

    /// A register that the caller must release.
    pub(super) fn temporary(&mut self, preferred: Option<usize>) -> Register {
        let register = self.registers.free(preferred, self.next_call.len());
        self.registers.hold(register);
        register
    }

    pub(super) fn record(&self, terms: &[Subterm<'_>]) -> Record {
        Record::import(terms, self.context.symbols, self.context.scope)
    }

    fn is_leaf(&self, term: Subterm<'_>) -> bool {
        slot_of(term).is_some() || self.constant(term).is_some()
    }

    /// A variable or a constant, as an argument of a structure.
    fn leaf(&mut self, term: Subterm<'_>) -> Option<Argument> {
        let Some(slot) = slot_of(term) else { return self.constant(term).map(Argument::Constant) };
        Some(match self.registers.home(slot) {
            Some(register) => Argument::Value(register),
            None if self.sizes.is_singleton(slot) => Argument::Void,
            None => Argument::Fresh(self.new_home(slot)),
        })
    }

    fn constant(&self, term: Subterm<'_>) -> Option<Cell> {
        match term.shape() {
            Shape::Atom(_) | Shape::Nil => Some(self.key(term)),
            Shape::Integer(value) => Cell::integer(value),
            _ => None,
        }
    }

    fn key(&self, term: Subterm<'_>) -> Cell {
        key_of(term, self.context.symbols, self.context.scope).expect("the term is no variable")
    }
}
