//! Evaluates arithmetic expressions as SWI-Prolog does.

mod functions;
mod number;
mod quick;

use std::cmp::Ordering;

use dashu_int::{IBig, UBig};
use smallvec::{SmallVec, smallvec};

pub(crate) use functions::Function;
pub(crate) use number::Number;
pub(crate) use quick::Quick;

use crate::errors::{Error, Interrupt};
use crate::machine::Machine;
use crate::store::{Cell, View};
use crate::symbols::{Atom, Functor};
use crate::{Stop, swi};

/// One of the six arithmetic comparisons.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Comparison {
    // Each is the set of orders that it accepts: less, equal, greater and unordered, from bit 0.
    Less = 0b0001,
    AtMost = 0b0011,
    Equal = 0b0010,
    Unequal = 0b1101,
    AtLeast = 0b0110,
    Greater = 0b0100,
}

impl Comparison {
    #[inline(always)]
    pub(crate) fn accepts(self, order: Option<Ordering>) -> bool {
        self as u8 >> order.map_or(3, |order| order as i8 + 1) & 1 == 1
    }
}

enum Task {
    Evaluate(Cell),
    Apply(Functor),
}

impl Machine<'_> {
    #[inline(always)]
    pub(crate) fn evaluate(&mut self, expression: Cell) -> Result<Number, Interrupt> {
        match self.store.as_number(self.store.resolve(expression)) {
            Some(number) => Ok(number),
            None => self.evaluate_term(expression),
        }
    }

    fn evaluate_term(&mut self, expression: Cell) -> Result<Number, Interrupt> {
        let mut tasks: SmallVec<[Task; 16]> = smallvec![Task::Evaluate(expression)];
        let mut values: SmallVec<[Number; 8]> = SmallVec::new();
        let mut held = 0;
        while let Some(task) = tasks.pop() {
            // Shared subterms can make an expression exponentially large.
            self.store.fuel -= 1;
            self.check_overrun()?;
            let value = match task {
                Task::Evaluate(term) => match self.store.view(term) {
                    View::Variable => return Err(self.raise(Error::Instantiation)),
                    View::Number(number) => number,
                    View::String(text) => self.code_of(&text, "[]", term)?,
                    View::Atom(Atom::NIL) => return Err(self.raise(Error::Type("evaluable", term))),
                    View::Atom(name) => self.apply_named(name.with_arity(0), &[])?,
                    View::Compound(functor) => match self.store.matches(term, Atom::LIST) {
                        Some([head, tail]) => self.evaluate_singleton(term, head, tail)?,
                        None => {
                            // Last argument first, which decides between two errors.
                            tasks.push(Task::Apply(functor));
                            tasks.extend(
                                self.store.arguments(term).iter().map(|&a| Task::Evaluate(a)),
                            );
                            continue;
                        }
                    },
                },
                Task::Apply(functor) => {
                    let first = values.len() - functor.arity as usize;
                    values[first..].reverse();
                    held -= values[first..].iter().map(Number::words).sum::<usize>();
                    let value = self.apply_named(functor, &values[first..])?;
                    values.truncate(first);
                    value
                }
            };
            // One big integer in the heap can be waiting here any number of times.
            held += value.words();
            self.store.afford(size_of::<u64>() * held + size_of::<Number>() * values.len())?;
            values.push(value);
        }
        Ok(values.swap_remove(0))
    }

    #[inline(always)]
    pub(crate) fn apply(
        &mut self,
        function: &Function,
        arguments: &[Number],
    ) -> Result<Number, Interrupt> {
        if let (Some(quick), [left, right]) = (function.quick, arguments)
            && let Some(value) = quick.on_numbers(left, right)
        {
            return Ok(value);
        }
        self.apply_in_full(function, arguments)
    }

    fn apply_in_full(
        &mut self,
        function: &Function,
        arguments: &[Number],
    ) -> Result<Number, Interrupt> {
        let value = (function.apply)(arguments).map_err(|fault| match fault {
            functions::Fault::Evaluation(what) => self.raise(Error::Evaluation(what)),
            functions::Fault::NotInteger(number) => {
                let culprit = self.store.number(&number);
                self.raise(Error::Type("integer", culprit))
            }
            functions::Fault::Domain(wanted, number) => {
                let culprit = self.store.number(&number);
                self.raise(Error::Domain(wanted, culprit))
            }
            functions::Fault::TooLarge => {
                Stop::Unsupported(format!("an integer of over {} bits", functions::MOST_BITS))
                    .into()
            }
        })?;
        let sizes = arguments.iter().map(Number::words).chain([value.words()]);
        if let Some(words @ 1..) = sizes.clone().max() {
            // Other methods get a share of these steps, so to overcharge would slow the goal.
            let passes = match function.quick {
                None => words,
                Some(quick) if quick.is_linear() => 0,
                Some(_) => sizes.min().unwrap_or(0),
            };
            self.store.charge(words / 8 + words * passes.isqrt());
            self.check_overrun()?;
        }
        Ok(value)
    }

    fn apply_named(&mut self, functor: Functor, arguments: &[Number]) -> Result<Number, Interrupt> {
        if let Some(function) = self.function(functor) {
            return self.apply(function, arguments);
        }
        let indicator = self.symbols().indicator(functor);
        match (&*indicator.name, arguments) {
            ("random", [bound]) => return self.random_below(bound),
            ("random_float", []) => {
                // The middle of one of 2⁵² equal parts, so that it is neither 0 nor 1.
                return Ok(Number::Float(((self.draw()? >> 12) as f64 + 0.5) * f64::EPSILON));
            }
            _ => {}
        }
        if swi::has_function(&indicator) {
            return Err(Stop::Unsupported(format!("the arithmetic function {indicator}")).into());
        }
        let culprit = self.indicator_term(functor);
        Err(self.raise(Error::Type("evaluable", culprit)))
    }

    fn random_below(&mut self, bound: &Number) -> Result<Number, Interrupt> {
        let Some(limit) = bound.to_integer() else {
            let culprit = self.store.number(bound);
            return Err(self.raise(Error::Type("integer", culprit)));
        };
        if limit <= IBig::ZERO {
            let culprit = self.store.number(bound);
            return Err(self.raise(Error::Domain("not_less_than_one", culprit)));
        }
        // One word to spare makes the bias of the remainder negligible.
        let words = (0..bound.words() + 2).map(|_| self.draw().map(u64::to_le_bytes));
        let bytes = words.collect::<Result<Vec<_>, _>>()?.concat();
        self.store.charge(bytes.len());
        Ok((IBig::from(UBig::from_le_bytes(&bytes)) % limit).into())
    }

    /// `[X]` is the character code that `X` names.
    fn evaluate_singleton(
        &mut self,
        list: Cell,
        head: Cell,
        tail: Cell,
    ) -> Result<Number, Interrupt> {
        let code = match self.store.view(head) {
            View::Variable => return Err(self.raise(Error::Instantiation)),
            View::Number(Number::Small(code @ 0..=0x10_FFFF)) => Number::Small(code),
            View::Atom(atom) => self.code_of(&self.symbols().text(atom), "character", head)?,
            _ => return Err(self.raise(Error::Type("character", head))),
        };
        if self.store.resolve(tail) == Cell::NIL {
            Ok(code)
        } else {
            Err(self.raise(Error::Type("[]", list)))
        }
    }

    fn code_of(
        &mut self,
        text: &str,
        expected: &'static str,
        term: Cell,
    ) -> Result<Number, Interrupt> {
        match text.parse::<char>() {
            Ok(character) => Ok(Number::Small(u32::from(character).into())),
            Err(_) => Err(self.raise(Error::Type(expected, term))),
        }
    }
}
