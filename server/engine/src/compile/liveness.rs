//! Which registers the rest of a clause reads.
//!
//! Only a wake-up needs to know, since it interrupts a clause where the clause saves nothing.

use fixedbitset::FixedBitSet;

use super::{Argument, Code, Expression, Instruction, Operand, Register, Skip};
use crate::symbols::Symbols;

#[derive(Clone, Default)]
struct Live(FixedBitSet);

/// The registers that `code` may read before it writes them.
pub(crate) fn live_registers(code: Code<'_>, symbols: &Symbols) -> FixedBitSet {
    // Jumps only go forward, so one pass from the end will do.
    let mut before = vec![Live::default(); code.len() + 1];
    for (position, instruction) in code.iter().enumerate().rev() {
        let past = |distance: Skip| &before[position + 1 + distance as usize];
        let mut live = past(0).clone();
        match instruction {
            Instruction::GetConstant(register, _)
            | Instruction::Cut(register)
            | Instruction::SoftCut(register) => live.read(*register),
            Instruction::GetValue(left, right) => live.read_all(&[*left, *right]),
            Instruction::GetList(register, operands) => live.get(*register, operands),
            Instruction::GetStructure(register, _, operands) => live.get(*register, operands),
            Instruction::Put(register, operand) => live.put(*register, &[*operand]),
            Instruction::PutList(register, operands) => live.put(*register, operands),
            Instruction::PutStructure(register, _, operands) => live.put(*register, operands),
            Instruction::PutRecord(register, _)
            | Instruction::EntryHeight(register)
            | Instruction::Height(register) => live.write(*register),
            Instruction::Evaluate(register, expression) => {
                live.write(*register);
                live.evaluate(expression);
            }
            Instruction::Compare(_, sides, otherwise) => {
                live.0.union_with(&past(otherwise.unwrap_or(0)).0);
                sides.iter().for_each(|side| live.evaluate(side));
            }
            Instruction::Check(_, register, otherwise) => {
                live.0.union_with(&past(otherwise.unwrap_or(0)).0);
                live.read(*register);
            }
            Instruction::Run(_, operands, otherwise) => {
                live.0.union_with(&past(otherwise.unwrap_or(0)).0);
                live.operands(operands);
            }
            Instruction::Save(registers) | Instruction::Try(_, registers) => {
                live.read_all(registers);
            }
            Instruction::Call(callee, moves) => {
                live.0.clear();
                (0..symbols.called(*callee).1.arity).for_each(|it| live.read(Register(it as u16)));
                live.moves(moves);
            }
            Instruction::Jump(distance, moves) => {
                live = past(*distance).clone();
                live.moves(moves);
            }
            Instruction::Proceed | Instruction::Fail => live.0.clear(),
            Instruction::NeckCut => {}
            Instruction::Interpret(_) => unreachable!("nothing is queued when a call is made"),
        }
        before[position] = live;
    }
    before.swap_remove(0).0
}

/// Each method steps back over one thing that an instruction does.
impl Live {
    fn read(&mut self, register: Register) {
        self.0.grow_and_insert(register.index());
    }

    fn read_all(&mut self, registers: &[Register]) {
        registers.iter().for_each(|&register| self.read(register));
    }

    fn write(&mut self, register: Register) {
        if self.0.contains(register.index()) {
            self.0.remove(register.index());
        }
    }

    fn operands(&mut self, operands: &[Operand]) {
        for operand in operands.iter().rev() {
            match operand.unpack() {
                Argument::Value(register) => self.read(register),
                Argument::Fresh(register) => self.write(register),
                Argument::Void | Argument::Constant(_) => {}
            }
        }
    }

    fn get(&mut self, register: Register, operands: &[Operand]) {
        self.operands(operands);
        self.read(register);
    }

    fn put(&mut self, register: Register, operands: &[Operand]) {
        self.write(register);
        self.operands(operands);
    }

    fn moves(&mut self, moves: &[(Register, Operand)]) {
        moves.iter().rev().for_each(|&(register, operand)| self.put(register, &[operand]));
    }

    fn evaluate(&mut self, expression: &Expression) {
        match expression {
            Expression::Leaf(operand) => self.operands(&[*operand]),
            Expression::Quick(_, _, sides) => sides.iter().for_each(|it| self.evaluate(it)),
            Expression::Apply(_, arguments) => arguments.iter().for_each(|it| self.evaluate(it)),
        }
    }
}
