//! Finds what a call leads to, once for each search.

use rustc_hash::FxHashMap;

use super::qualified::Renaming;
use super::switch::Switch;
use super::{Machine, Next};
use crate::Stop;
use crate::arithmetic::Function;
use crate::builtins::{Implementation, MOST_INLINE};
use crate::errors::{Error, Interrupt};
use crate::program::{Procedure, Target};
use crate::store::Cell;
use crate::symbols::{Atom, Callee, Functor, Scope};

#[derive(Default)]
pub(super) struct Links<'p> {
    compiled: Vec<Option<Target<'p>>>,
    /// By callee, for those that have been called often.
    pub(super) switches: Vec<Switch<'p>>,
    meta_called: FxHashMap<Functor, Target<'p>>,
    interpreted: FxHashMap<Functor, Option<(&'p Procedure, bool)>>,
    functions: FxHashMap<Functor, Option<&'static Function>>,
    /// By module.
    pub(super) renamed: FxHashMap<(Cell, Functor), Renaming>,
}

impl<'p> Machine<'p> {
    #[inline(always)]
    pub(super) fn link(&mut self, callee: Callee) -> Result<Target<'p>, Interrupt> {
        match self.links.compiled.get(callee.0 as usize) {
            Some(&Some(target)) => Ok(target),
            _ => self.link_first(callee),
        }
    }

    #[cold]
    fn link_first(&mut self, callee: Callee) -> Result<Target<'p>, Interrupt> {
        let (scope, functor) = self.symbols().called(callee);
        let (target, index) = (self.resolve(scope, functor)?, callee.0 as usize);
        if self.links.compiled.len() <= index {
            self.links.compiled.resize(index + 1, None);
        }
        Ok(*self.links.compiled[index].insert(target))
    }

    /// What a goal that was built at run time leads to.
    pub(crate) fn target(&mut self, functor: Functor) -> Result<Target<'p>, Stop> {
        if let Some(&target) = self.links.meta_called.get(&functor) {
            return Ok(target);
        }
        let target = self.resolve(Scope::User, functor)?;
        self.links.meta_called.insert(functor, target);
        Ok(target)
    }

    /// The arithmetic function that a term which was built at run time names.
    pub(crate) fn function(&mut self, functor: Functor) -> Option<&'static Function> {
        let symbols = self.symbols();
        let named = || Function::named(&symbols.text(functor.name), functor.arity as usize);
        *self.links.functions.entry(functor).or_insert_with(named)
    }

    /// The clauses that an interpreter may run for a goal, and whether they are free of cuts.
    pub(crate) fn interpretable(&mut self, goal: Cell) -> Option<(&'p Procedure, bool)> {
        let (program, functor) = (self.program, self.store.functor(goal)?);
        *self.links.interpreted.entry(functor).or_insert_with(|| {
            let predicate = program.symbols.indicator(functor);
            self.doubt = self.doubt.take().or_else(|| program.doubt(&predicate));
            Some((program.interpretable(&predicate)?, program.is_transparent(&predicate)))
        })
    }

    fn resolve(&mut self, scope: Scope, functor: Functor) -> Result<Target<'p>, Stop> {
        let (target, doubt) = match self.program.resolve(scope, functor) {
            // Whatever else might have defined it, the goal now has.
            Err(_) if self.stores(functor) => (Target::Undefined(functor), None),
            resolved => resolved?,
        };
        self.doubt = self.doubt.take().or(doubt);
        Ok(target)
    }

    pub(super) fn goal_in_registers(&mut self, functor: Functor) -> Cell {
        match self.registers.first(functor.arity as usize) {
            [] => Cell::atom(functor.name),
            arguments => self.store.compound(functor.name, arguments),
        }
    }

    /// Calls `target` with the arguments in the registers.
    pub(super) fn call(&mut self, target: Target<'p>) -> Result<Next<'p>, Interrupt> {
        let builtin = match target {
            Target::Procedure(procedure) => return Ok(Next::Enter(procedure)),
            Target::Undefined(functor) | Target::Dynamic(functor, _)
                if let Some(next) = self.call_stored(functor)? =>
            {
                return Ok(next);
            }
            Target::Dynamic(_, procedure) => return Ok(Next::Enter(procedure)),
            Target::Undefined(functor) => return Err(self.raise(Error::UnknownProcedure(functor))),
            Target::Tabled(functor) => {
                let goal = self.goal_in_registers(functor);
                self.registers.load(&[goal]);
                return Ok(Next::Call(self.target(Atom::TABLED.with_arity(1))?));
            }
            Target::Token(functor) => {
                let token = self.goal_in_registers(functor);
                self.registers.load(&[token]);
                return Ok(Next::Call(self.target(Atom::TELL.with_arity(1))?));
            }
            Target::Builtin(builtin) => builtin,
        };
        let mut arguments = [Cell::NIL; MOST_INLINE];
        for (argument, &cell) in arguments.iter_mut().zip(self.registers.first(builtin.arity)) {
            *argument = self.store.resolve(cell);
        }
        let [left, right, ..] = arguments;
        let succeeded = match &builtin.implementation {
            Implementation::Control(run) => return run(self, &arguments),
            Implementation::Call => return self.call_with(builtin.arity - 1),
            Implementation::Deterministic(builtin) => (builtin.run)(self, &arguments)?,
            Implementation::True => true,
            Implementation::Fail => false,
            Implementation::Unify => self.store.unify(left, right),
            Implementation::Is => {
                let value = self.evaluate(right)?;
                let value = self.store.number(&value);
                self.store.unify(left, value)
            }
            Implementation::Compare(comparison) => {
                comparison.accepts(self.evaluate(left)?.by_value(&self.evaluate(right)?))
            }
            Implementation::Library => unreachable!("a library predicate resolves to its clauses"),
        };
        Ok(if succeeded { Next::Proceed } else { Next::Fail })
    }
}
