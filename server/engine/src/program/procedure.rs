//! A predicate's clauses, indexed on any argument.
//!
//! An argument's index is built when a call first has that argument bound. A call takes the
//! shortest list of candidates that one of its arguments gives.
//!
//! An edit to a long predicate makes a [`Patch`] over its earlier procedure, and keeps its indexes.

use std::sync::{Arc, OnceLock};

use tilelp_syntax::{Shape, Subterm};

use super::Clause;
use super::clause::Slot;
use super::index::Index;
use super::patch::Patch;
use crate::compile::Register;
use crate::store::{Cell, Store};
use crate::symbols::{Scope, Symbols};

pub(crate) type Clauses<'p> = &'p [Arc<Clause>];

/// A predicate is patched for as long as it has this many clauses for each changed one.
const CLAUSES_PER_CHANGE: usize = 256;
/// The most clauses of a predicate that is indexed before a call asks for it.
const SMALL: usize = 64;

pub(crate) struct Procedure {
    pub(crate) arity: usize,
    len: usize,
    /// In the order of their slots. A patched procedure lists them only when it must.
    clauses: OnceLock<Box<[Arc<Clause>]>>,
    /// Those that have a body.
    rules: OnceLock<Box<[Arc<Clause>]>>,
    /// For each argument, how many heads have a variable there.
    open: Box<[u32]>,
    /// The arguments that some head constrains, those that most do first.
    indexes: Box<[(Register, OnceLock<Index>)]>,
    patch: Option<Box<Patch>>,
}

impl Procedure {
    pub(super) fn new(arity: usize, mut clauses: Vec<Arc<Clause>>, symbols: &Symbols) -> Self {
        let (len, mut open) = (clauses.len(), vec![0; if clauses.is_empty() { 0 } else { arity }]);
        for (number, clause) in (1..).zip(&mut clauses) {
            if let Some(moved) = clause.moved(number == len, symbols) {
                *clause = Arc::new(moved);
            }
            count_open(&mut open, clause, 1);
        }
        Self {
            clauses: clauses.into_boxed_slice().into(),
            ..Self::outline(arity, len, open.into())
        }
    }

    fn outline(arity: usize, len: usize, open: Box<[u32]>) -> Self {
        let useful = open.iter().zip(0..).filter(|&(&count, _)| (count as usize) < len && len > 1);
        let mut useful: Vec<(_, usize)> = useful.collect();
        useful.sort_unstable();
        let indexes =
            useful.iter().map(|&(_, at)| (Register(at as u16), OnceLock::new())).collect();
        let (clauses, rules, patch) = Default::default();
        Self { arity, len, clauses, rules, open, indexes, patch }
    }

    /// The procedure with these slots emptied or filled.
    pub(super) fn edited(
        self: &Arc<Self>,
        changes: Vec<(Slot, Option<Arc<Clause>>)>,
        symbols: &Symbols,
    ) -> Self {
        let mut patch = self.patch.clone().unwrap_or_else(|| Patch::over(Arc::clone(self)).into());
        changes.into_iter().for_each(|(slot, clause)| patch.set(slot, clause));
        let base = patch.base();
        // What a `=>` rule means depends on whether it is the last.
        let has_last_rule = patch.added().chain(patch.last_kept()).any(|it| it.is_single_sided());
        if patch.len() * CLAUSES_PER_CHANGE > base.len || has_last_rule {
            return Self::new(self.arity, patch.apply(base.clauses(), |_| true), symbols);
        }
        let mut open = base.open.clone();
        patch.removed().for_each(|clause| count_open(&mut open, clause, -1));
        patch.added().for_each(|clause| count_open(&mut open, clause, 1));
        let len = base.len + patch.added().count() - patch.removed().count();
        Self { patch: Some(patch), ..Self::outline(self.arity, len, open) }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// All its clauses, in order.
    #[inline(always)]
    pub(crate) fn clauses(&self) -> Clauses<'_> {
        self.clauses.get_or_init(|| {
            let patched = self.patch.as_ref().map(|it| it.apply(it.base().clauses(), |_| true));
            patched.unwrap_or_default().into()
        })
    }

    /// The bodies of its rules, in order. Its facts cost nothing.
    pub(crate) fn bodies(&self) -> impl Iterator<Item = Subterm<'_>> {
        self.rules().iter().filter_map(|clause| clause.parts().1)
    }

    pub(crate) fn has_guards(&self) -> bool {
        self.rules().iter().any(|it| it.guard().is_some())
    }

    pub(super) fn rules(&self) -> Clauses<'_> {
        let is_rule = |clause: &Clause| clause.parts().1.is_some();
        self.rules.get_or_init(|| match &self.patch {
            Some(patch) => patch.apply(patch.base().rules(), is_rule).into(),
            None => self.clauses().iter().filter(|it| is_rule(it)).cloned().collect(),
        })
    }

    pub(super) fn first(&self) -> Option<&Arc<Clause>> {
        self.patch.as_ref().map_or_else(|| self.clauses().first(), |patch| patch.first())
    }

    pub(super) fn find(&self, slot: Slot) -> Option<&Arc<Clause>> {
        if let Some(patch) = &self.patch {
            return patch.find(slot);
        }
        let clauses = self.clauses();
        clauses.binary_search_by_key(&slot, |it| it.slot).ok().map(|at| &clauses[at])
    }

    /// Whether it is the program's, and not the library's.
    pub(crate) fn is_own(&self) -> bool {
        self.patch.is_some() || self.first().is_none_or(|clause| clause.scope == Scope::User)
    }

    /// The clauses that may match a call, in order.
    #[inline(always)]
    pub(crate) fn candidates(
        &self,
        argument: impl Fn(usize) -> Cell,
        store: &Store,
        symbols: &Symbols,
    ) -> Clauses<'_> {
        let mut best: Option<Clauses<'_>> = None;
        for (register, index) in &self.indexes {
            let value = store.resolve(argument(register.index()));
            if value.is_variable() {
                continue;
            }
            let index = index.get_or_init(|| self.build_index(register.index(), symbols));
            let found = index.get(store.key(value));
            if found.len() <= 1 {
                return found;
            }
            if best.is_none_or(|best| found.len() < best.len()) {
                best = Some(found);
            }
        }
        best.unwrap_or_else(|| self.clauses())
    }

    pub(crate) fn is_indexed(&self) -> bool {
        !self.indexes.is_empty()
    }

    /// The argument that a call looks at first, and its keys, if they are few.
    pub(crate) fn first_index(
        &self,
        symbols: &Symbols,
    ) -> Option<(Register, impl Iterator<Item = Cell>)> {
        // An index that no call has needed yet is cheap to build only for a small predicate.
        let (register, _) = self.indexes.first().filter(|_| self.len <= SMALL)?;
        Some((*register, self.index(register.index(), symbols)?.few_keys()?))
    }

    /// The candidates of every call with this key at that argument, or with a variable there,
    /// unless its other arguments matter.
    pub(crate) fn settled_by(&self, key: Option<Cell>) -> Option<Clauses<'_>> {
        let found = match key {
            Some(key) => self.indexes.first()?.1.get()?.get(key),
            None => self.clauses(),
        };
        (found.len() <= 1 || self.indexes.len() <= 1).then_some(found)
    }

    #[cold]
    fn build_index(&self, position: usize, symbols: &Symbols) -> Index {
        let patched = self.patch.as_ref().and_then(|it| Index::patched(it, position, symbols));
        patched.unwrap_or_else(|| Index::new(self.clauses(), position, symbols))
    }

    /// The index of an argument, unless no head constrains it.
    pub(super) fn index(&self, position: usize, symbols: &Symbols) -> Option<&Index> {
        Some(self.index_cell(position)?.get_or_init(|| self.build_index(position, symbols)))
    }

    pub(super) fn index_cell(&self, position: usize) -> Option<&OnceLock<Index>> {
        self.indexes.iter().find(|it| it.0.index() == position).map(|it| &it.1)
    }
}

fn count_open(open: &mut [u32], clause: &Clause, change: i32) {
    for (count, argument) in open.iter_mut().zip(clause.parts().0.arguments().iter()) {
        if matches!(argument.shape(), Shape::Variable(_)) {
            *count = count.wrapping_add_signed(change);
        }
    }
}
