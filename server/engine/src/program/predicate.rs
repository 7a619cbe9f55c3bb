//! What one version of a file says of a predicate.

use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use tilelp_syntax::{Indicator, Located};

use super::{Clause, Procedure};
use crate::Stop;
use crate::symbols::{Scope, Symbols};

pub(super) type Predicates = IndexMap<Indicator, Predicate, FxBuildHasher>;

#[derive(Default)]
pub(crate) struct Predicate {
    /// The positions of its clauses among the program's items.
    pub(super) items: Vec<usize>,
    pub(crate) is_dynamic: bool,
    pub(crate) is_tabled: bool,
    /// Why it cannot be run.
    pub(crate) unsupported: Option<Stop>,
    pub(super) is_multifile: bool,
    procedure: OnceLock<Arc<Procedure>>,
    /// Its procedure in an earlier version, whose untouched clauses need not be compiled again.
    earlier: Option<Arc<Procedure>>,
}

impl Predicate {
    pub(super) fn inherit(&mut self, earlier: &Self) {
        self.earlier = earlier.procedure.get().or(earlier.earlier.as_ref()).cloned();
    }

    /// Its clauses with their positions among the items, if it has been called.
    pub(super) fn ready_clauses(&self) -> impl Iterator<Item = (&Clause, usize)> {
        let clauses = self.procedure.get().into_iter().flat_map(|procedure| &procedure.clauses);
        clauses.map(Arc::as_ref).zip(self.items.iter().copied())
    }

    pub(super) fn procedure<'i>(
        &self,
        arity: usize,
        item: impl Fn(usize) -> Located<'i> + Copy,
        symbols: &Symbols,
        scope: Scope,
    ) -> &Procedure {
        self.procedure.get_or_init(|| {
            let items = self.items.iter().map(|&index| item(index).item);
            let earlier = self.earlier.iter().flat_map(|procedure| &procedure.clauses);
            if let Some(procedure) = &self.earlier
                && earlier
                    .clone()
                    .map(|it| Arc::as_ptr(&it.item))
                    .eq(items.clone().map(Arc::as_ptr))
            {
                return Arc::clone(procedure);
            }
            let kept: FxHashMap<_, _> = earlier.map(|it| (Arc::as_ptr(&it.item), it)).collect();
            let clauses =
                (1..).zip(items).map(|(number, item)| match kept.get(&Arc::as_ptr(item)) {
                    Some(&clause) if clause.is_movable() => Arc::clone(clause),
                    _ => Arc::new(Clause::new(
                        symbols.new_clause(),
                        scope,
                        Arc::clone(item),
                        number == self.items.len(),
                    )),
                });
            Arc::new(Procedure::new(arity, clauses.collect()))
        })
    }
}
