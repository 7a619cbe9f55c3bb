//! Notices that the client's process has ended, though another may keep its pipes open.

use std::future;
use std::time::Duration;

use tokio::time::sleep;

const BETWEEN_LOOKS: Duration = Duration::from_secs(2);

/// Waits for a process to end. One that cannot be seen even now never does: a client outside the
/// server's container has an id that means nothing here.
pub(crate) fn ended(id: Option<i64>) -> impl Future<Output = ()> {
    let id = id.filter(|&id| exists(id));
    async move {
        let Some(id) = id else { return future::pending().await };
        while exists(id) {
            sleep(BETWEEN_LOOKS).await;
        }
    }
}

#[cfg(unix)]
fn exists(id: i64) -> bool {
    use rustix::io::Errno;
    use rustix::process::{Pid, test_kill_process};

    let pid = i32::try_from(id).ok().filter(|&id| id > 0).and_then(Pid::from_raw);
    pid.is_some_and(|pid| test_kill_process(pid) != Err(Errno::SRCH))
}

#[cfg(not(unix))]
fn exists(_: i64) -> bool {
    false
}
