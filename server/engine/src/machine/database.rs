//! The clauses that a goal asserts and retracts. They end with its machine.
//!
//! A dynamic predicate runs its compiled clauses until it is first changed. From then on they are
//! terms in persistent trees, and a call walks the trees that it began with. That is the logical
//! update view (Lindholm and O'Keefe, "Efficient implementation of a defensible semantics for
//! dynamic Prolog code").

use std::ops::Bound::{Excluded, Unbounded};
use std::rc::Rc;

use indexmap::IndexMap;
use rpds::RedBlackTreeMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::stacks::Alternative;
use super::{Machine, Next};
use crate::Stop;
use crate::errors::Interrupt;
use crate::program::Procedure;
use crate::store::{Cell, Goals, Record, Store};
use crate::symbols::{Atom, Functor};

/// What a clause, and a cursor's version of a tree, take beside their terms, roughly.
const CLAUSE_OVERHEAD: usize = 256;
const CURSOR_OVERHEAD: usize = 1024;

/// Clauses by their position in the predicate.
type Tree = RedBlackTreeMap<i64, Rc<Stored>>;
type Bytes = Rc<std::cell::Cell<usize>>;

#[derive(Default)]
pub(super) struct Database {
    predicates: IndexMap<Functor, Clauses, FxBuildHasher>,
    /// One for each choice among stored clauses, oldest first, and some whose choice was cut.
    cursors: Vec<Cursor>,
    /// How many clauses have been added, which gives each its position.
    added: i64,
    bytes: Bytes,
}

#[derive(Default)]
struct Clauses {
    all: Tree,
    /// By the key of the first argument; under none, those with a variable there.
    indexed: FxHashMap<Option<Cell>, Tree>,
}

/// It counts as memory until the last cursor that can see it is gone.
struct Stored {
    terms: Record,
    key: Option<Cell>,
    total: Bytes,
}

impl Drop for Stored {
    fn drop(&mut self) {
        self.total.update(|it| it - self.terms.bytes() - CLAUSE_OVERHEAD);
    }
}

struct Cursor {
    trees: [Option<Tree>; 2],
    next: (i64, Rc<Stored>),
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

impl Database {
    pub(super) fn bytes(&self) -> usize {
        self.bytes.get() + self.cursors.len() * CURSOR_OVERHEAD
    }

    fn remove(&mut self, functor: Functor, position: i64, key: Option<Cell>) {
        let Some(Clauses { all, indexed }) = self.predicates.get_mut(&functor) else { return };
        all.remove_mut(&position);
        if indexed.get_mut(&key).is_some_and(|tree| tree.remove_mut(&position) && tree.is_empty()) {
            indexed.remove(&key);
        }
    }
}

fn after(trees: &[Option<Tree>; 2], position: i64) -> Option<(i64, Rc<Stored>)> {
    let firsts =
        trees.iter().flatten().filter_map(|it| it.range((Excluded(position), Unbounded)).next());
    firsts.min_by_key(|first| first.0).map(|(&position, clause)| (position, Rc::clone(clause)))
}

fn first_key(store: &Store, head: Cell) -> Option<Cell> {
    let first = store.resolve(*store.arguments(head).first()?);
    (!first.is_variable()).then(|| store.key(first))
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
        self.database.predicates.insert(functor, Clauses::default());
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
        let (terms, key) = (self.store.record(&parts)?, first_key(&self.store, parts[0]));
        self.store.charge(CLAUSE_OVERHEAD / 4);
        let Database { predicates, added, bytes, .. } = &mut self.database;
        bytes.update(|it| it + terms.bytes() + CLAUSE_OVERHEAD);
        *added += 1;
        let (position, clause) =
            (*added * end as i64, Rc::new(Stored { terms, key, total: Rc::clone(bytes) }));
        let clauses = predicates.entry(functor).or_default();
        clauses.indexed.entry(key).or_default().insert_mut(position, Rc::clone(&clause));
        clauses.all.insert_mut(position, clause);
        self.store.afford(bytes.get())
    }

    /// Goes through the stored clauses that unify with `head` and `body`.
    pub(crate) fn search_stored(
        &mut self,
        functor: Functor,
        [head, body]: [Cell; 2],
        purpose: Purpose,
    ) -> Result<Next<'p>, Interrupt> {
        let Some(clauses) = self.database.predicates.get(&functor) else { return Ok(Next::Fail) };
        let trees = match first_key(&self.store, head) {
            None => [Some(clauses.all.clone()), None],
            key => [key, None].map(|key| clauses.indexed.get(&key).cloned()),
        };
        let Some(first) = after(&trees, i64::MIN) else { return Ok(Next::Fail) };
        let height = self.choices.len();
        while self.database.cursors.pop_if(|it| it.height >= height).is_some() {}
        self.registers.load(&[head, body]);
        match after(&trees, first.0) {
            Some(next) => {
                self.database.cursors.push(Cursor { trees, next, purpose, height });
                self.save_arguments(Alternative::Stored, 2);
            }
            // A tree that nothing shares is changed in place.
            None => drop(trees),
        }
        self.try_stored(first, purpose, height)
    }

    /// Goes on with the choice among stored clauses that was just restored.
    #[inline(never)]
    pub(super) fn retry_stored(&mut self) -> Result<Next<'p>, Interrupt> {
        let (height, cursors) = (self.choices.len() - 1, &mut self.database.cursors);
        while cursors.pop_if(|it| it.height > height).is_some() {}
        let Cursor { trees, next: this, purpose, .. } =
            cursors.pop().expect("a choice among stored clauses has its cursor");
        match after(&trees, this.0) {
            Some(next) => cursors.push(Cursor { trees, next, purpose, height }),
            None => self.retry(None),
        }
        self.try_stored(this, purpose, height)
    }

    fn try_stored(
        &mut self,
        (position, clause): (i64, Rc<Stored>),
        purpose: Purpose,
        height: usize,
    ) -> Result<Next<'p>, Interrupt> {
        self.store.fuel -= 4;
        self.check_overrun()?;
        let [wanted_head, wanted_body, ..] = *self.registers.0;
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
                self.database.remove(functor, position, clause.key);
            }
            _ => {}
        }
        Ok(Next::Proceed)
    }
}
