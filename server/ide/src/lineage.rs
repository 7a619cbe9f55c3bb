//! What the successive versions of a document share.

use std::sync::{Mutex, MutexGuard};

use tilelp_engine::{Findings, ItemCache};

use crate::diagnostics::Suspicion;

/// Each cache is about the version that used it last, and catches up with whichever uses it next.
#[derive(Default)]
pub(crate) struct Lineage {
    pub(crate) suspicions: Shared<ItemCache<Suspicion>>,
    pub(crate) findings: Shared<Findings>,
}

#[derive(Default)]
pub(crate) struct Shared<T>(Mutex<T>);

impl<T: Default> Shared<T> {
    /// After a panic it starts afresh, since it may have been left half changed.
    pub(crate) fn lock(&self) -> MutexGuard<'_, T> {
        self.0.lock().unwrap_or_else(|poisoned| {
            self.0.clear_poison();
            let mut guard = poisoned.into_inner();
            *guard = T::default();
            guard
        })
    }
}
