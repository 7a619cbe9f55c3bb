//! The clauses that a goal asserts and retracts. They end with its machine.
//!
//! A dynamic predicate runs its compiled clauses until it is first changed. From then on they are
//! terms in persistent trees, and a call walks the trees that it began with. That is the logical
//! update view (Lindholm and O'Keefe, "Efficient implementation of a defensible semantics for
//! dynamic Prolog code").

mod clauses;

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::stacks::Alternative;
use super::{Machine, Next, Rules};
use crate::Stop;
use crate::errors::Interrupt;
use crate::program::Procedure;
use crate::store::{Cell, Goals};
use crate::symbols::{Atom, Functor};
use clauses::{Bytes, CLAUSE_OVERHEAD, Candidates, Clauses, Stored};

/// What a cursor's version of a tree takes, roughly.
const CURSOR_OVERHEAD: usize = 1024;

/// A predicate of up to so many clauses is compiled, after so many calls for each of them.
const MOST_COMPILED: usize = 32;
const CALLS_TO_COMPILE: usize = 16;

#[derive(Default)]
pub(super) struct Database<'p> {
    predicates: IndexMap<Functor, Predicate<'p>, FxBuildHasher>,
    /// One for each choice among stored clauses, oldest first, and some whose choice was cut.
    cursors: Vec<Cursor>,
    /// How many clauses have been added, which gives each its position.
    added: i64,
    bytes: Bytes,
}

#[derive(Default)]
struct Predicate<'p> {
    clauses: Clauses,
    compiled: Option<&'p Rules>,
    /// The calls since the last change.
    calls: usize,
    /// Each attempt to compile doubles the wait for the next, since code is never freed.
    attempts: u32,
}

impl Predicate<'_> {
    fn change(&mut self) -> &mut Clauses {
        (self.compiled, self.calls) = (None, 0);
        &mut self.clauses
    }

    /// Counts a call, and says whether it is time to compile.
    fn has_become_hot(&mut self) -> bool {
        self.calls += 1;
        let count = self.clauses.len();
        count <= MOST_COMPILED && self.calls >> self.attempts > CALLS_TO_COMPILE * count
    }
}

struct Cursor {
    candidates: Candidates,
    next: Rc<Stored>,
    purpose: Purpose,
    /// Where its choice is.
    height: usize,
}

/// What to do with each clause that matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Run,
    Read,
    Retract,
}

/// Where a new clause goes.
#[derive(Clone, Copy)]
pub(crate) enum End {
    Front = -1,
    Back = 1,
}

impl Database<'_> {
    pub(super) fn bytes(&self) -> usize {
        self.bytes.get() + self.cursors.len() * CURSOR_OVERHEAD
    }
}

impl<'p> Machine<'p> {
    /// Whether the database has taken the predicate over.
    pub(crate) fn stores(&self, functor: Functor) -> bool {
        self.database.predicates.contains_key(&functor)
    }

    pub(crate) fn stored_predicates(&self) -> Vec<Functor> {
        self.database.predicates.keys().copied().collect()
    }

    /// Takes a predicate over, with the clauses that the file gives it.
    pub(crate) fn adopt(&mut self, functor: Functor, own: Option<&Procedure>) -> Result<(), Stop> {
        self.database.predicates.insert(functor, Predicate::default());
        self.retained += CLAUSE_OVERHEAD;
        for clause in own.into_iter().flat_map(|it| it.clauses()) {
            self.check_overrun()?;
            let [head, body] = self.store.instantiate(clause.record(Goals::Plain, self.program));
            self.add_clause(functor, [head, body], End::Back)?;
        }
        Ok(())
    }

    pub(crate) fn add_clause(
        &mut self,
        functor: Functor,
        parts: [Cell; 2],
        end: End,
    ) -> Result<(), Stop> {
        let terms = self.store.record(&parts)?;
        self.store.charge(CLAUSE_OVERHEAD / 4);
        let Database { predicates, added, bytes, .. } = &mut self.database;
        *added += 1;
        let clause = Stored::new(terms, *added * end as i64, bytes);
        predicates.entry(functor).or_default().change().insert(&clause);
        self.store.afford(bytes.get())
    }

    /// Calls a predicate with the arguments in the registers, if the database has taken it over.
    pub(super) fn call_stored(&mut self, functor: Functor) -> Result<Option<Next<'p>>, Interrupt> {
        let Some(predicate) = self.database.predicates.get_mut(&functor) else { return Ok(None) };
        if let Some(rules) = predicate.compiled {
            return Ok(Some(Next::Asserted(rules)));
        }
        if predicate.has_become_hot() {
            predicate.attempts += 1;
            let clauses: Vec<_> = predicate.clauses.iter().cloned().collect();
            let compiled = self.compile_asserted(functor, clauses.iter().map(|it| &it.terms))?;
            self.database.predicates[&functor].compiled = compiled;
        }
        let goal = self.goal_in_registers(functor);
        self.search_stored(functor, [goal, Cell::TRUE], Purpose::Run).map(Some)
    }

    /// Goes through the stored clauses that unify with `head` and `body`.
    pub(crate) fn search_stored(
        &mut self,
        functor: Functor,
        [head, body]: [Cell; 2],
        purpose: Purpose,
    ) -> Result<Next<'p>, Interrupt> {
        let (store, height) = (&self.store, self.choices.len());
        let Database { predicates, cursors, .. } = &mut self.database;
        while cursors.pop_if(|it| it.height >= height).is_some() {}
        let Some(predicate) = predicates.get_mut(&functor) else { return Ok(Next::Fail) };
        let arguments = store.arguments(head).iter().map(|&it| store.resolve(it)).enumerate();
        let keys = arguments.filter(|it| !it.1.is_variable()).map(|(at, it)| (at, store.key(it)));
        let candidates = predicate.clauses.candidates(keys);
        let Some(first) = candidates.after(None) else { return Ok(Next::Fail) };
        self.registers.load(&[head, body]);
        match candidates.after(Some(&first)) {
            Some(next) => {
                cursors.push(Cursor { candidates, next, purpose, height });
                self.save_arguments(Alternative::Stored, 2);
            }
            // A tree that nothing shares is changed in place.
            None => drop(candidates),
        }
        self.try_stored(&first, purpose, height)
    }

    /// Goes on with the choice among stored clauses that was just restored.
    #[inline(never)]
    pub(super) fn retry_stored(&mut self) -> Result<Next<'p>, Interrupt> {
        let (height, cursors) = (self.choices.len() - 1, &mut self.database.cursors);
        while cursors.pop_if(|it| it.height > height).is_some() {}
        let Cursor { candidates, next: this, purpose, .. } =
            cursors.pop().expect("a choice among stored clauses has its cursor");
        match candidates.after(Some(&this)) {
            Some(next) => cursors.push(Cursor { candidates, next, purpose, height }),
            None => self.retry(None),
        }
        self.try_stored(&this, purpose, height)
    }

    fn try_stored(
        &mut self,
        clause: &Stored,
        purpose: Purpose,
        height: usize,
    ) -> Result<Next<'p>, Interrupt> {
        self.store.fuel -= 4;
        self.check_overrun()?;
        let [wanted_head, wanted_body, ..] = self.registers.0;
        let [head, body] = self.store.instantiate(&clause.terms);
        if !self.store.unify(head, wanted_head)
            || purpose != Purpose::Run && !self.store.unify(body, wanted_body)
        {
            return Ok(Next::Fail);
        }
        match (purpose, self.store.functor(head)) {
            (Purpose::Run, _) if body != Cell::TRUE => {
                // By way of a clause, where the machine can pause and collect garbage.
                self.registers.load(&[body, Cell::height(height)]);
                return Ok(Next::Call(self.target(Atom::RUN_BODY.with_arity(2))?));
            }
            (Purpose::Retract, Some(functor)) => {
                self.database.predicates[&functor].change().remove(clause);
            }
            _ => {}
        }
        Ok(Next::Proceed)
    }
}
