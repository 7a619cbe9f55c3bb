//! A few changes to the clauses of a long predicate.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::clause::Slot;
use super::{Clause, Clauses, Procedure};

#[derive(Clone)]
pub(super) struct Patch {
    /// It has no patch itself.
    base: Arc<Procedure>,
    /// What each changed slot holds now.
    changes: BTreeMap<Slot, Option<Arc<Clause>>>,
}

impl Patch {
    pub(super) fn over(base: Arc<Procedure>) -> Self {
        Self { base, changes: BTreeMap::new() }
    }

    pub(super) fn base(&self) -> &Arc<Procedure> {
        &self.base
    }

    pub(super) fn len(&self) -> usize {
        self.changes.len()
    }

    pub(super) fn set(&mut self, slot: Slot, clause: Option<Arc<Clause>>) {
        if clause.is_none() && self.base.find(slot).is_none() {
            self.changes.remove(&slot);
        } else {
            self.changes.insert(slot, clause);
        }
    }

    pub(super) fn added(&self) -> impl Iterator<Item = &Arc<Clause>> {
        self.changes.values().flatten()
    }

    pub(super) fn removed(&self) -> impl Iterator<Item = &Arc<Clause>> {
        self.changes.keys().filter_map(|&slot| self.base.find(slot))
    }

    fn kept(&self) -> impl DoubleEndedIterator<Item = &Arc<Clause>> {
        self.base.clauses().iter().filter(|it| !self.changes.contains_key(&it.slot))
    }

    pub(super) fn first(&self) -> Option<&Arc<Clause>> {
        self.kept().take(1).chain(self.added().take(1)).min_by_key(|it| it.slot)
    }

    pub(super) fn last_kept(&self) -> Option<&Arc<Clause>> {
        self.kept().next_back()
    }

    pub(super) fn find(&self, slot: Slot) -> Option<&Arc<Clause>> {
        self.changes.get(&slot).map_or_else(|| self.base.find(slot), Option::as_ref)
    }

    /// Some of the base's clauses, less those that are gone, with the new ones that are `wanted`.
    pub(super) fn apply(
        &self,
        mut clauses: Clauses<'_>,
        wanted: impl Fn(&Clause) -> bool,
    ) -> Vec<Arc<Clause>> {
        let mut result = Vec::with_capacity(clauses.len() + self.len());
        for (&slot, new) in &self.changes {
            let (before, rest) = clauses.split_at(clauses.partition_point(|it| it.slot < slot));
            result.extend_from_slice(before);
            result.extend(new.iter().filter(|it| wanted(it)).cloned());
            clauses = &rest[usize::from(rest.first().is_some_and(|it| it.slot == slot))..];
        }
        result.extend_from_slice(clauses);
        result
    }
}
