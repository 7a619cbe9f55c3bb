//! Tells the client of goals that have been running for a while, so that the user can stop them.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use tilelp_ide::{Analysis, shorten};
use tokio::sync::watch;
use tokio::time::{Instant, timeout};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{ProgressToken, Uri};

use crate::revision::Revision;
use crate::session::Session;

/// How long goals run before they are reported, and the time between two reports.
const BEAT: Duration = Duration::from_secs(1);

/// The most characters of a goal in a report.
const WIDTH: usize = 40;

/// The document whose goals `token` reports on.
pub(crate) fn document(token: &ProgressToken) -> Option<Uri> {
    let ProgressToken::String(token) = token else { return None };
    token.split_once(' ')?.1.parse().ok()
}

/// Reports each long run of the revision's goals, until the revision is superseded.
pub(crate) async fn report(session: Arc<Session>, revision: Arc<Revision>) -> Result<()> {
    static REPORTS: AtomicU64 = AtomicU64::new(0);
    let mut changes = revision.while_current(revision.live()).await?.subscribe();
    loop {
        let started = async { Ok(changes.wait_for(is_running).await.is_ok()) };
        revision.while_current(started).await?;
        let start = Instant::now();
        let Some(first) = next_message(&revision, &mut changes, start).await else { continue };

        let number = REPORTS.fetch_add(1, Ordering::Relaxed);
        let token = ProgressToken::String(format!("{number} {}", revision.uri.as_str()));
        session.client.create_work_done_progress(token.clone()).await?;
        let progress = session.client.progress(token, "Solving").with_cancel_button();
        let progress = progress.with_message(first).begin().await;
        while let Some(message) = next_message(&revision, &mut changes, start).await {
            progress.report_with_message(message, Some(true)).await;
        }
        progress.finish().await;
    }
}

fn is_running(analysis: &Analysis) -> bool {
    analysis.unsolved().next().is_some()
}

/// What to report after one more beat, unless the run ends first.
async fn next_message(
    revision: &Revision,
    changes: &mut watch::Receiver<Analysis>,
    start: Instant,
) -> Option<String> {
    let beat = async { Ok(timeout(BEAT, changes.wait_for(|it| !is_running(it))).await.is_err()) };
    revision.while_current(beat).await.ok()?;
    let analysis = changes.borrow();
    let mut goals = analysis.unsolved();
    let first = shorten(&goals.next()?.text(), WIDTH);
    let others = match goals.count() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    Some(format!("{first}{others}, {} s", start.elapsed().as_secs()))
}
