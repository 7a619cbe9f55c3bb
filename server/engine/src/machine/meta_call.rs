//! Goals and clauses as terms: `call/N`, `clause/2`, and clauses too large to compile.
//!
//! No goal is compiled at run time. A control construct becomes a call of the library's `'$and'`,
//! `'$or'` or `'$if'`, and a cut carries its height.

use smallvec::{SmallVec, smallvec};

use super::stacks::Alternative;
use super::{MOST_ARGUMENTS, Machine, Next};
use crate::errors::{Error, Interrupt};
use crate::program::{Clause, Procedure};
use crate::store::{Cell, Goals, Record};
use crate::symbols::{Atom, Functor, Scope};

type Parts = SmallVec<[Cell; 3]>;

impl<'p> Machine<'p> {
    /// Calls the closure in the first register with the `extra` arguments that follow it.
    pub(super) fn call_with(&mut self, extra: usize) -> Result<Next<'p>, Interrupt> {
        let mut closure = self.store.resolve(self.registers.0[0]);
        if self.store.matches::<2>(closure, Atom::COLON).is_some() {
            closure = self.unqualify(closure, extra)?;
        }
        let Some(own) = self.store.functor(closure) else {
            return Err(self.reject("callable", closure));
        };
        let (written, functor) =
            (own.arity as usize, own.name.with_arity(own.arity as usize + extra));
        if written + extra > MOST_ARGUMENTS {
            return Err(self.raise(Error::Representation("max_procedure_arity")));
        }
        if extra == 0 && functor.is_control() {
            return self.call_body(closure, self.choices.len());
        }
        self.store.fuel -= 1;
        self.registers.0.copy_within(1..=extra, written);
        self.registers.load(self.store.arguments(closure));
        if functor.is_control() {
            let goal = self.store.compound(functor.name, self.registers.first(written + extra));
            return self.call_body(goal, self.choices.len());
        }
        Ok(Next::Call(self.target(functor)?))
    }

    /// `Module:Goal`
    pub(crate) fn call_in(&mut self, module: Cell, goal: Cell) -> Result<Next<'p>, Interrupt> {
        let qualified = self.qualify(module, goal);
        self.registers.load(&[qualified]);
        self.call_with(0)
    }

    /// Calls a public built-in, whatever the program defines under its name.
    pub(crate) fn call_built_in(&mut self, goal: Cell) -> Result<Next<'p>, Interrupt> {
        let Some(functor) = self.store.functor(goal) else {
            return Err(self.reject("callable", goal));
        };
        // A program with guards can write the call that brings its tests here.
        if self.name(functor.name).starts_with('$') {
            return Err(self.raise(Error::UnknownProcedure(functor)));
        }
        self.load_arguments(goal);
        self.link(self.symbols().callee(Scope::System, functor)).map(Next::Call)
    }

    /// Runs a clause, given as a term, on the arguments in the registers.
    pub(super) fn interpret(&mut self, clause: &Record) -> Result<Next<'p>, Interrupt> {
        let [head, body] = self.store.instantiate(clause);
        for (index, address) in self.store.argument_addresses(head).enumerate() {
            if !self.store.unify(self.registers.0[index], self.store.at(address)) {
                return Ok(Next::Fail);
            }
        }
        if self.store.has_wakeups() {
            // By way of a clause, which they can interrupt.
            self.registers.load(&[body, Cell::height(self.entry_height)]);
            return Ok(Next::Call(self.target(Atom::RUN_BODY.with_arity(2))?));
        }
        self.call_body(body, self.entry_height)
    }

    /// Calls a body in which `!` cuts to `height`.
    pub(crate) fn call_body(&mut self, body: Cell, height: usize) -> Result<Next<'p>, Interrupt> {
        let root = self.store.push_variable();
        let mut holes: SmallVec<[_; 8]> = smallvec![(root.index(), body)];
        while let Some((hole, goal)) = holes.pop() {
            self.store.reserve(4)?;
            self.check_overrun()?;
            // A cut reaches through a module, so the module goes inside a control construct now.
            let inner = self.strip_module(goal).ok().and_then(|(_, it)| self.store.functor(it));
            let goal = if inner.is_some_and(Functor::is_control) {
                self.unqualify(goal, 0)?
            } else {
                goal
            };
            let Some((name, parts, opaque)) = self.translate(goal, height) else {
                let goal = self.store.resolve(goal);
                if self.store.functor(goal).is_none() {
                    return Err(self.raise(Error::Type("callable", body)));
                }
                self.store.assign(hole, goal);
                continue;
            };
            let term = self.store.open(name.with_arity(parts.len()));
            for (position, part) in parts.into_iter().enumerate() {
                if position < opaque {
                    let part = self.store.embed(part);
                    self.store.push(part);
                } else {
                    holes.push((self.store.push_variable().index(), part));
                }
            }
            self.store.assign(hole, term);
        }
        self.registers.load(&[root]);
        self.call_with(0)
    }

    /// The predicate that runs a control construct, its arguments, and how many of the first are
    /// out of the cut's reach.
    fn translate(&self, goal: Cell, height: usize) -> Option<(Atom, Parts, usize)> {
        let store = &self.store;
        let fail = Cell::atom(Atom::FALSE);
        let conditional = |term, otherwise| {
            [(Atom::IF, Atom::META_IF), (Atom::SOFT_IF, Atom::META_SOFT_IF)].into_iter().find_map(
                |(written, name)| {
                    let [condition, then] = store.matches(term, written)?;
                    Some((name, smallvec![condition, then, otherwise], 1))
                },
            )
        };
        let Some(functor) = store.functor(goal) else {
            return store
                .resolve(goal)
                .is_variable()
                .then(|| (Atom::META_CALL, smallvec![goal], 1));
        };
        match (functor.name, store.arguments(goal)) {
            (Atom::COMMA, &[left, right]) => Some((Atom::META_AND, smallvec![left, right], 0)),
            (Atom::SEMICOLON | Atom::BAR, &[left, right]) => conditional(left, right)
                .or_else(|| Some((Atom::META_OR, smallvec![left, right], 0))),
            (Atom::NOT, &[inner]) => Some((Atom::META_IF, smallvec![inner, fail, Cell::TRUE], 3)),
            (Atom::CUT, []) => Some((Atom::META_CUT, smallvec![Cell::height(height)], 1)),
            _ => conditional(goal, fail),
        }
    }

    /// Unifies `head`, and the second and third registers, with each clause's head, body and identity.
    pub(crate) fn reflect(
        &mut self,
        procedure: &'p Procedure,
        head: Cell,
        goals: Goals,
    ) -> Next<'p> {
        self.registers.load(&[head]);
        let arguments = self.store.arguments(head);
        let candidates =
            procedure.candidates(|index| arguments[index], &self.store, self.symbols());
        let Some((first, others)) = candidates.split_first() else { return Next::Fail };
        if !others.is_empty() {
            self.save_arguments(Alternative::Reflect(others, goals), 2 + goals as usize);
        }
        if self.unify_clause(first, goals) { Next::Proceed } else { Next::Fail }
    }

    pub(super) fn unify_clause(&mut self, clause: &Clause, goals: Goals) -> bool {
        let [head, body] = self.store.instantiate(clause.record(goals, self.program));
        let [wanted_head, wanted_body, id, ..] = self.registers.0;
        self.store.unify(head, wanted_head)
            && self.store.unify(body, wanted_body)
            && (goals == Goals::Plain || self.store.unify(id, Cell::count(clause.id.0 as usize)))
    }

    /// Puts a goal's arguments in the registers.
    pub(super) fn load_arguments(&mut self, goal: Cell) {
        self.registers.load(self.store.arguments(goal));
    }
}
