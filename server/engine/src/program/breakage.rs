//! Which predicates the items with syntax errors may belong to.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use tilelp_syntax::{Item, ItemKind, Role};

use super::clause::Slot;

#[derive(Default)]
pub(super) struct Breakage {
    /// The first broken clause with each head name.
    pub(super) named: FxHashMap<SmolStr, Slot>,
    /// A broken item that may bear on any predicate.
    pub(super) anywhere: Option<Slot>,
}

impl Breakage {
    pub(super) fn of<'a>(items: impl Iterator<Item = (Slot, &'a Item)>) -> Self {
        let mut breakage = Self::default();
        for (slot, item) in items {
            let ItemKind::Broken(broken) = &item.kind else { continue };
            match &broken.role {
                Role::Goal => {}
                Role::Clause(Some(name)) => _ = breakage.named.entry(name.clone()).or_insert(slot),
                _ => _ = breakage.anywhere.get_or_insert(slot),
            }
        }
        breakage
    }
}
