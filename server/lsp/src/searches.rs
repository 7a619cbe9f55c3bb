//! The goals of a revision that are being solved, any of which the user may stop.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use futures::future::{AbortHandle, Abortable};
use tilelp_ide::{Goal, Span};

#[derive(Default)]
pub(crate) struct Searches(Mutex<HashMap<Span, AbortHandle>>);

impl Searches {
    /// The result of the `search` for `goal`, unless it is stopped first.
    pub(crate) async fn run<T>(&self, goal: &Goal, search: impl Future<Output = T>) -> Option<T> {
        let (span, (handle, registration)) = (goal.place().span, AbortHandle::new_pair());
        self.running().insert(span, handle);
        let result = Abortable::new(search, registration).await;
        self.running().remove(&span);
        result.ok()
    }

    pub(crate) fn stop(&self, goal: &Goal) {
        if let Some(handle) = self.running().get(&goal.place().span) {
            handle.abort();
        }
    }

    pub(crate) fn stop_all(&self) {
        self.running().values().for_each(AbortHandle::abort);
    }

    fn running(&self) -> MutexGuard<'_, HashMap<Span, AbortHandle>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
