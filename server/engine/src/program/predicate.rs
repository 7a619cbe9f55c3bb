//! What one version of a file says of its predicates.

use std::sync::Arc;

use archery::ArcK;
use rpds::HashTrieMap;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;
use tilelp_syntax::Indicator;

use super::Procedure;
use super::clause::Slot;
use super::modules::written_name;
use crate::Stop;

/// A map whose versions share what they have in common.
pub(super) type SharedMap<K, V> = HashTrieMap<K, V, ArcK, FxBuildHasher>;

#[derive(Clone)]
pub(super) struct Predicate {
    pub(super) indicator: Indicator,
    pub(super) procedure: Arc<Procedure>,
    pub(super) declared: Declared,
    /// Why it cannot be run.
    pub(super) unsupported: Option<Box<Stop>>,
}

/// What directives say of a predicate.
#[derive(Clone, Copy, Default)]
pub(super) struct Declared {
    /// The first that names it, and how many predicates came before.
    pub(super) at: Option<(Slot, u32)>,
    pub(super) is_dynamic: bool,
    pub(super) is_tabled: bool,
    pub(super) is_multifile: bool,
}

impl Predicate {
    /// Ascends with the place at which it is first defined or declared.
    pub(super) fn rank(&self) -> Option<(Slot, u32)> {
        let defined = self.procedure.first().map(|clause| (clause.slot, 0));
        defined.into_iter().chain(self.declared.at).min()
    }
}

/// Predicates, by their names as written. Cloning is cheap.
#[derive(Clone, Default)]
pub(super) struct Predicates {
    by_name: SharedMap<SmolStr, Box<[Predicate]>>,
    len: usize,
}

impl Predicates {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn get(&self, indicator: &Indicator) -> Option<&Predicate> {
        self.named(written_name(&indicator.name)).iter().find(|it| it.indicator == *indicator)
    }

    /// Those of every module and arity, in the order of their indicators.
    pub(super) fn named(&self, written: &str) -> &[Predicate] {
        self.by_name.get(written).map_or(&[], |namesakes| namesakes)
    }

    /// In no order.
    pub(super) fn iter(&self) -> impl Iterator<Item = &Predicate> {
        self.by_name.values().flatten()
    }

    /// Adds, replaces or removes one.
    pub(super) fn set(&mut self, indicator: &Indicator, predicate: Option<Predicate>) {
        let name = written_name(&indicator.name);
        let others = self.named(name).iter().filter(|it| it.indicator != *indicator);
        let mut namesakes: Box<[_]> = others.cloned().chain(predicate).collect();
        namesakes.sort_by(|a, b| a.indicator.cmp(&b.indicator));
        self.len = self.len + namesakes.len() - self.named(name).len();
        if namesakes.is_empty() {
            self.by_name.remove_mut(name);
        } else {
            self.by_name.insert_mut(name.into(), namesakes);
        }
    }
}
