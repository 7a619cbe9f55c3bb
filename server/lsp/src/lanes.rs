//! Runs jobs of unknown length on worker threads, so that slow ones do not hold up quick ones.
//!
//! Every job starts in the first lane. One that outlasts a lane's slice of time moves on to the
//! next: without stopping if there is room, and otherwise by starting again when there is. So a
//! job's result never depends on a slice, and the threads and their memory stay bounded.

use std::num::NonZero;
use std::sync::Arc;
use std::thread::available_parallelism;
use std::time::Duration;

use tilelp_ide::Cancellation;
use tokio::sync::Semaphore;
use tokio::task::spawn_blocking;
use tokio::time::timeout;
use tower_lsp_server::jsonrpc::{Error, Result};

/// How long a job may stay in each lane but the last.
const SLICES: [Duration; 2] = [Duration::from_millis(20), Duration::from_millis(250)];

/// Each lane has room for a job on every core.
pub(crate) struct Lanes([Semaphore; SLICES.len() + 1]);

impl Default for Lanes {
    fn default() -> Self {
        Self::new(cores())
    }
}

/// A thread for each place in each lane, and some for short jobs. A cancelled job frees its place
/// before its thread, so without this bound a burst of edits would start ever more of them.
pub(crate) fn most_threads() -> usize {
    (SLICES.len() + 2) * cores() + 2
}

fn cores() -> usize {
    available_parallelism().map_or(1, NonZero::get)
}

impl Lanes {
    fn new(width: usize) -> Self {
        Self(std::array::from_fn(|_| Semaphore::new(width)))
    }

    /// The result of `job`, or an error if it panics. Dropping the future cancels the job.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        job: impl Fn(&Cancellation) -> T + Send + Sync + 'static,
    ) -> Result<T> {
        let job = Arc::new(job);
        let mut lane = 0;
        loop {
            let mut _room = self.0[lane].acquire().await.map_err(|_| Error::internal_error())?;
            let guard = CancelOnDrop(Cancellation::default());
            let (job, cancellation) = (Arc::clone(&job), guard.0.clone());
            let mut attempt = std::pin::pin!(off_thread(move || job(&cancellation)));
            loop {
                let Some(&slice) = SLICES.get(lane) else { return attempt.await };
                if let Ok(result) = timeout(slice, &mut attempt).await {
                    return result;
                }
                lane += 1;
                let Ok(room) = self.0[lane].try_acquire() else { break };
                _room = room;
            }
        }
    }
}

/// The result of a `job` that is sure to end soon, or an error if it panics.
pub(crate) async fn off_thread<T: Send + 'static>(
    job: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    spawn_blocking(job).await.map_err(|_| Error::internal_error())
}

struct CancelOnDrop(Cancellation);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering};

    use futures::future::join_all;

    use super::*;

    fn wait_until(condition: impl Fn() -> bool) {
        while !condition() {
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    // The runtime waits for its threads, so this also shows that dropping a job cancels it.
    #[tokio::test]
    async fn a_quick_job_overtakes_endless_ones() {
        let lanes = Lanes::new(1);
        let endless = (0..5).map(|_| lanes.run(|stop| wait_until(|| stop.is_cancelled())));
        let first = tokio::select! {
            biased;
            _ = join_all(endless) => Ok("endless"),
            quick = lanes.run(|_| "quick") => quick,
        };
        assert_eq!(first, Ok("quick"));
    }

    #[tokio::test]
    async fn a_job_that_was_set_aside_runs_again_to_its_end() {
        static SET_ASIDE: AtomicBool = AtomicBool::new(false);
        let lanes = Lanes::new(1);
        let jobs = (0..2).map(|_| {
            lanes.run(|stop| {
                wait_until(|| stop.is_cancelled() || SET_ASIDE.load(Ordering::SeqCst));
                SET_ASIDE.store(true, Ordering::SeqCst);
                stop.is_cancelled()
            })
        });
        assert_eq!(join_all(jobs).await, [Ok(false), Ok(false)]);
    }

    #[tokio::test]
    async fn the_slowest_lane_runs_a_job_on_every_core() {
        let (lanes, cores) = (Lanes::default(), available_parallelism().unwrap().get());
        let jobs = (0..cores).map(|_| lanes.run(|stop| wait_until(|| stop.is_cancelled())));
        let all_have_arrived = async {
            while lanes.0[SLICES.len()].available_permits() > 0 {
                tokio::time::sleep(Duration::from_millis(1)).await;
            }
        };
        tokio::select! {
            _ = join_all(jobs) => panic!("a job was set aside"),
            () = all_have_arrived => {}
        }
        assert!(lanes.0.iter().all(|lane| lane.available_permits() == cores));
    }

    #[tokio::test]
    async fn a_panic_fails_one_job() {
        let lanes = Lanes::new(1);
        assert!(lanes.run(|_| panic!("a fault in a job")).await.is_err());
        assert_eq!(lanes.run(|_| 1).await, Ok(1));
    }
}
