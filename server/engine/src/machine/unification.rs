//! Matches and builds the structures that instructions describe.

use super::Machine;
use crate::compile::{Argument, Operand};
use crate::store::{Cell, Tag};

impl Machine<'_> {
    /// Unifies `term` with a list cell, or with a structure of this `functor`.
    #[inline(always)]
    pub(super) fn get(
        &mut self,
        term: Cell,
        tag: Tag,
        functor: Option<Cell>,
        operands: &[Operand],
    ) -> bool {
        let term = self.store.resolve(term);
        if term.tag() == tag {
            functor.is_none_or(|functor| self.store.at(term.index()) == functor)
                && self.read(term.index() + usize::from(functor.is_some()), operands)
        } else if term.is_variable() {
            let (structure, acyclic) = self.build(tag, functor, operands, Some(term));
            self.store.assign(term.index(), structure);
            acyclic
        } else {
            false
        }
    }

    #[inline(always)]
    pub(super) fn put(&mut self, tag: Tag, functor: Option<Cell>, operands: &[Operand]) -> Cell {
        self.build(tag, functor, operands, None).0
    }

    #[inline(always)]
    fn read(&mut self, first: usize, operands: &[Operand]) -> bool {
        // Two arguments are the commonest case, and written out each has branches of its own.
        if let &[left, right] = operands {
            return self.read_argument(first, left) && self.read_argument(first + 1, right);
        }
        // A loop, since `all` is not inlined.
        for (address, &operand) in (first..).zip(operands) {
            if !self.read_argument(address, operand) {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn read_argument(&mut self, address: usize, operand: Operand) -> bool {
        let argument = self.store.at(address);
        match operand.unpack() {
            Argument::Fresh(register) => {
                self.registers[register] = argument;
                true
            }
            Argument::Value(register) => self.store.unify(self.registers[register], argument),
            Argument::Constant(constant) => self.store.unify_constant(argument, constant),
            Argument::Void => true,
        }
    }

    /// Gives the structure, and whether `outsider` is not in it. Only the values of variables that
    /// occurred before can hold it, so only those are checked.
    #[inline(always)]
    fn build(
        &mut self,
        tag: Tag,
        functor: Option<Cell>,
        operands: &[Operand],
        outsider: Option<Cell>,
    ) -> (Cell, bool) {
        let structure = Cell::pointer(tag, self.store.len());
        if let Some(functor) = functor {
            self.store.push(functor);
        }
        let mut built = Built { ground: true, acyclic: true };
        if let &[left, right] = operands {
            self.write_argument(left, outsider, &mut built);
            self.write_argument(right, outsider, &mut built);
        } else {
            for &operand in operands {
                self.write_argument(operand, outsider, &mut built);
            }
        }
        (structure.flagged_if(built.ground), built.acyclic)
    }

    #[inline(always)]
    fn write_argument(&mut self, operand: Operand, outsider: Option<Cell>, built: &mut Built) {
        match operand.unpack() {
            Argument::Value(register) => {
                let value = self.store.embed(self.registers[register]);
                self.store.push(value);
                if value.is_variable() {
                    built.ground = false;
                    built.acyclic &= outsider.is_none_or(|it| it.index() != value.index());
                } else if value.may_hold_variables() {
                    built.ground = false;
                    built.acyclic &= outsider.is_none_or(|it| !self.store.would_cycle(it, value));
                }
            }
            Argument::Fresh(register) => {
                self.registers[register] = self.store.push_variable();
                built.ground = false;
            }
            Argument::Constant(constant) => self.store.push(constant),
            Argument::Void => {
                self.store.push_variable();
                built.ground = false;
            }
        }
    }
}

/// What is known of the arguments that have been written.
struct Built {
    ground: bool,
    acyclic: bool,
}
