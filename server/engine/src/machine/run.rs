//! The instruction loop.

use std::cmp::Ordering;

use super::stacks::Alternative;
use super::{Event, Machine, Next};
use crate::arithmetic::{Comparison, Number};
use crate::builtins::{Deterministic, MOST_INLINE};
use crate::compile::{Argument, Code, Expression, Instruction, Operand, Register, Skip};
use crate::errors::Interrupt;
use crate::program::{Procedure, Target};
use crate::store::{Cell, Tag};

impl<'p> Machine<'p> {
    /// Runs until an event, or with none until the fuel is spent. On an interrupt, `rest` is the
    /// code after the instruction that caused it.
    pub(super) fn execute(&mut self, rest: &mut Code<'p>) -> Result<Option<Event>, Interrupt> {
        let mut next = self.next;
        loop {
            let code = match next {
                Next::Enter(_) | Next::Asserted(_) | Next::Proceed | Next::Fail
                    if self.store.fuel <= 0 =>
                {
                    self.next = next;
                    return Ok(None);
                }
                Next::Enter(procedure) => self.enter(procedure),
                Next::Asserted(rules) => self.enter_asserted(rules),
                Next::Call(target) => {
                    next = self.call(target)?;
                    continue;
                }
                Next::Proceed => Some(self.pop_frame()),
                Next::Fail => match self.restore() {
                    Some(Alternative::Stored) => {
                        next = self.retry_stored()?;
                        continue;
                    }
                    Some(alternative) => self.resume(alternative),
                    None => {
                        self.next = Next::Fail;
                        return Ok(Some(Event::Failed));
                    }
                },
                Next::Yield(term) => {
                    self.next = Next::Proceed;
                    return Ok(Some(Event::Yield(term)));
                }
            };
            next = match code {
                Some(mut code) => {
                    let result = if self.store.is_constrained() {
                        self.run_waking(&mut code, None)
                    } else {
                        self.run_code::<false>(&mut code)
                    };
                    *rest = code;
                    result?
                }
                None => Next::Fail,
            };
        }
    }

    /// The code of the first clause that may match, with a choice for the others.
    #[inline(always)]
    pub(super) fn enter(&mut self, procedure: &'p Procedure) -> Option<Code<'p>> {
        self.store.fuel -= 1;
        let argument = |index| self.registers.0[index];
        let (first, others) =
            procedure.candidates(argument, &self.store, self.symbols()).split_first()?;
        self.entry_height = self.choices.len();
        if !others.is_empty() {
            self.save_arguments(Alternative::Clauses(others), procedure.arity);
        }
        Some(first.code(self.program))
    }

    /// The code of the alternative of the choice that was just restored.
    #[inline(always)]
    fn resume(&mut self, alternative: Alternative<'p>) -> Option<Code<'p>> {
        self.store.fuel -= 1;
        match alternative {
            Alternative::Clauses([first, others @ ..]) => {
                self.entry_height = self.choices.len() - 1;
                self.retry((!others.is_empty()).then_some(Alternative::Clauses(others)));
                Some(first.code(self.program))
            }
            Alternative::Reflect([first, others @ ..], goals) => {
                self.retry((!others.is_empty()).then_some(Alternative::Reflect(others, goals)));
                self.unify_clause(first, goals).then(|| self.pop_frame())
            }
            Alternative::Asserted(rules) => self.resume_asserted(rules),
            Alternative::Branch(code) => {
                self.retry(None);
                Some(code)
            }
            _ => {
                self.retry(None);
                None
            }
        }
    }

    /// Runs code from the end of a goal, in a search that has told constraints.
    #[inline(never)]
    fn run_waking(
        &mut self,
        code: &mut Code<'p>,
        otherwise: Option<Skip>,
    ) -> Result<Next<'p>, Interrupt> {
        if self.store.has_wakeups()
            && let Some(next) = self.wake(code, otherwise)?
        {
            return Ok(next);
        }
        self.run_code::<true>(code)
    }

    /// There are two copies of the loop, so that a search without constraints never looks for wake-ups.
    #[inline(always)]
    fn run_code<const WAKES: bool>(&mut self, code: &mut Code<'p>) -> Result<Next<'p>, Interrupt> {
        loop {
            let [instruction, rest @ ..] = *code else { unreachable!("code ends in a transfer") };
            if WAKES
                && self.store.has_wakeups()
                && !instruction.only_unifies()
                && let Some(next) = self.wake(code, None)?
            {
                return Ok(next);
            }
            *code = rest;
            let succeeded = match instruction {
                Instruction::GetConstant(register, constant) => {
                    self.store.unify_constant(self.registers[*register], *constant)
                }
                Instruction::GetValue(left, right) => {
                    self.store.unify(self.registers[*left], self.registers[*right])
                }
                Instruction::GetList(register, operands) => {
                    self.get(self.registers[*register], Tag::List, None, operands)
                }
                Instruction::GetStructure(register, functor, operands) => {
                    self.get(self.registers[*register], Tag::Structure, Some(*functor), operands)
                }
                Instruction::Put(register, operand) => {
                    self.registers[*register] = self.value(*operand);
                    true
                }
                Instruction::PutList(register, operands) => {
                    self.registers[*register] = self.put(Tag::List, None, operands);
                    true
                }
                Instruction::PutStructure(register, functor, operands) => {
                    self.registers[*register] = self.put(Tag::Structure, Some(*functor), operands);
                    true
                }
                Instruction::PutRecord(register, record) => {
                    [self.registers[*register]] = self.store.instantiate(record);
                    true
                }
                Instruction::Evaluate(register, expression) => {
                    self.registers[*register] = match self.quick(expression).and_then(Cell::integer)
                    {
                        Some(value) => value,
                        None => self.compute(expression).map(|value| self.store.number(&value))?,
                    };
                    true
                }
                Instruction::Compare(comparison, sides, otherwise) => {
                    self.compare(*comparison, sides)? || skip(code, *otherwise)
                }
                Instruction::Check(kinds, register, otherwise) => {
                    self.store.is_of(self.store.resolve(self.registers[*register]), *kinds)
                        || skip(code, *otherwise)
                }
                Instruction::Run(builtin, operands, otherwise) => {
                    let succeeded = self.run_inline(builtin, operands)?;
                    if succeeded && !WAKES && self.store.is_constrained() {
                        return self.run_waking(code, *otherwise);
                    }
                    if succeeded
                        && WAKES
                        && self.store.has_wakeups()
                        && let Some(next) = self.wake(code, *otherwise)?
                    {
                        return Ok(next);
                    }
                    succeeded || skip(code, *otherwise)
                }
                Instruction::Save(registers) => {
                    self.save_frame(&rest[1..], registers);
                    true
                }
                Instruction::Call(callee, moves) => {
                    self.apply_moves(moves);
                    if self.store.fuel > 0
                        && let Some(entered) = self.switch(*callee)
                    {
                        entered.map(|entered| *code = entered).is_some()
                    } else {
                        let target = self.link(*callee)?;
                        if let Target::Procedure(procedure) = target {
                            self.count_call(*callee, procedure);
                        }
                        return Ok(Next::Call(target));
                    }
                }
                // Returns from a deep recursion can build any amount without a call.
                Instruction::Proceed if self.store.fuel <= 0 => return Ok(Next::Proceed),
                Instruction::Proceed => {
                    *code = self.pop_frame();
                    true
                }
                Instruction::Fail => false,
                Instruction::Jump(distance, moves) => {
                    self.apply_moves(moves);
                    skip(code, Some(*distance))
                }
                Instruction::Try(distance, registers) => {
                    let branch = Alternative::Branch(&rest[*distance as usize..]);
                    self.save_choice(branch, registers.iter().copied());
                    true
                }
                Instruction::EntryHeight(register) => {
                    self.registers[*register] = Cell::height(self.entry_height);
                    true
                }
                Instruction::Height(register) => {
                    self.registers[*register] = self.height();
                    true
                }
                Instruction::Cut(register) => {
                    self.cut(self.registers[*register].index());
                    true
                }
                Instruction::NeckCut => {
                    self.cut(self.entry_height);
                    true
                }
                Instruction::SoftCut(register) => {
                    self.soft_cut(self.registers[*register].index());
                    true
                }
                Instruction::Interpret(clause) => return self.interpret(clause),
            };
            if !succeeded {
                return Ok(Next::Fail);
            }
        }
    }

    #[inline(always)]
    fn value(&mut self, operand: Operand) -> Cell {
        match operand.unpack() {
            Argument::Value(register) => self.registers[register],
            Argument::Constant(constant) => constant,
            Argument::Void | Argument::Fresh(_) => self.store.new_variable(),
        }
    }

    #[inline(always)]
    fn apply_moves(&mut self, moves: &[(Register, Operand)]) {
        for &(register, operand) in moves {
            self.registers[register] = self.value(operand);
        }
    }

    #[inline(always)]
    fn run_inline(
        &mut self,
        builtin: &Deterministic,
        operands: &[Operand],
    ) -> Result<bool, Interrupt> {
        let mut arguments = [Cell::NIL; MOST_INLINE];
        for (argument, &operand) in arguments.iter_mut().zip(operands) {
            let value = self.value(operand);
            *argument = self.store.resolve(value);
        }
        self.check_overrun()?;
        (builtin.run)(self, &arguments)
    }

    #[inline(always)]
    fn compare(
        &mut self,
        comparison: Comparison,
        [left, right]: &[Expression; 2],
    ) -> Result<bool, Interrupt> {
        let order: Option<Ordering> = match (self.quick(left), self.quick(right)) {
            (Some(left), Some(right)) => Some(left.cmp(&right)),
            _ => self.compute(left)?.by_value(&self.compute(right)?),
        };
        Ok(comparison.accepts(order))
    }

    /// The value of an expression, if it is all in machine integers.
    #[inline(always)]
    fn quick(&self, expression: &Expression) -> Option<i64> {
        match expression {
            Expression::Quick(function, _, sides) => {
                function.on_integers(self.quick_operand(&sides[0])?, self.quick_operand(&sides[1])?)
            }
            _ => self.quick_leaf(expression),
        }
    }

    #[inline(always)]
    fn quick_operand(&self, expression: &Expression) -> Option<i64> {
        match expression {
            Expression::Quick(..) => self.quick_nested(expression),
            _ => self.quick_leaf(expression),
        }
    }

    #[inline(never)]
    fn quick_nested(&self, expression: &Expression) -> Option<i64> {
        self.quick(expression)
    }

    #[inline(always)]
    fn quick_leaf(&self, expression: &Expression) -> Option<i64> {
        let Expression::Leaf(operand) = expression else { return None };
        let cell = match operand.unpack() {
            Argument::Value(register) => self.store.resolve(self.registers[register]),
            Argument::Constant(constant) => constant,
            _ => return None,
        };
        cell.is_integer().then(|| cell.as_integer())
    }

    #[inline(never)]
    fn compute(&mut self, expression: &Expression) -> Result<Number, Interrupt> {
        match expression {
            Expression::Leaf(_) => self.compute_operand(expression),
            // Last argument first, which decides between two errors.
            Expression::Quick(_, function, sides) => {
                let right = self.compute_operand(&sides[1])?;
                let left = self.compute_operand(&sides[0])?;
                self.apply(function, &[left, right])
            }
            Expression::Apply(function, arguments) => {
                let mut values = [Number::Small(0), Number::Small(0)];
                for (value, argument) in values.iter_mut().zip(arguments).rev() {
                    *value = self.compute(argument)?;
                }
                self.apply(function, &values[..arguments.len()])
            }
        }
    }

    #[inline(always)]
    fn compute_operand(&mut self, expression: &Expression) -> Result<Number, Interrupt> {
        let Expression::Leaf(operand) = expression else { return self.compute(expression) };
        let term = self.value(*operand);
        self.evaluate(term)
    }
}

/// Skips, and so goes on, if there is a distance.
#[inline(always)]
fn skip(code: &mut Code<'_>, distance: Option<Skip>) -> bool {
    distance.map(|distance| *code = &code[distance as usize..]).is_some()
}
