//! What a goal may spend, and how it is told to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Stop;
use crate::machine::Rules;
use crate::symbols::Lease;

/// What one goal may spend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How many answers to look for; at least one is.
    pub answers: usize,
    /// How long to look.
    pub time: Duration,
    /// How many bytes a search may hold.
    pub memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { answers: 10, time: Duration::from_secs(2), memory: 512 << 20 }
    }
}

/// Stops work from another thread. Clones share one signal.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Asks all work that watches this signal to stop soon.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The clock and the cancellation that every search of one request watches.
#[derive(Clone, Debug)]
pub(crate) struct Watch {
    started: Instant,
    time: Duration,
    cancellation: Cancellation,
    /// The atoms that they make, which their results hold for as long as the request lasts.
    lease: Arc<Lease>,
    /// The code that they compile, which must outlive their machines' stacks.
    code: Arc<boxcar::Vec<Rules>>,
}

impl Watch {
    pub(crate) fn start(time: Duration, cancellation: &Cancellation) -> Self {
        Self {
            started: Instant::now(),
            time,
            cancellation: cancellation.clone(),
            lease: Arc::default(),
            code: Arc::default(),
        }
    }

    pub(crate) fn lease(&self) -> &Lease {
        &self.lease
    }

    /// Keeps code until the request ends.
    pub(crate) fn keep(&self, rules: Rules) -> &Rules {
        &self.code[self.code.push(rules)]
    }

    pub(crate) fn limit(&self) -> Duration {
        self.time
    }

    pub(crate) fn check(&self) -> Result<(), Stop> {
        if self.cancellation.is_cancelled() {
            Err(Stop::Cancelled)
        } else if self.started.elapsed() > self.time {
            Err(Stop::Time(self.time))
        } else {
            Ok(())
        }
    }
}
