//! Solves a revision's goals, and tells the client of results as they come.

use std::sync::Arc;
use std::time::Duration;

use futures::future::join_all;
use tilelp_ide::{Analysis, Goal, Limits};
use tokio::sync::watch;
use tokio::time::timeout;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::MessageType;

use crate::lanes::off_thread;
use crate::revision::{Phase, Revision};
use crate::session::{PACE, Session};
use crate::{diagnostics, progress};

/// How long the first report waits for goals. A mark that outlives an edit is then replaced in
/// one step, where it would otherwise go and come back.
const GRACE: Duration = Duration::from_millis(150);

/// Works until the revision is superseded, which cancels whatever still runs.
pub(crate) async fn analyse(session: Arc<Session>, revision: Arc<Revision>) {
    if session.preferences.shows_progress {
        tokio::spawn(progress::report(Arc::clone(&session), Arc::clone(&revision)));
    }
    let work = async {
        let outcome = solve_and_report(&session, &revision).await;
        revision.enter(Phase::Settled);
        if outcome.is_err() {
            // The marks of the last revision must not pass for those of this one.
            let (uri, version) = (revision.uri.clone(), Some(revision.version));
            session.client.publish_diagnostics(uri, Vec::new(), version).await;
            let message = format!("internal error on {}", revision.uri.as_str());
            session.client.log_message(MessageType::ERROR, message).await;
        }
        outcome
    };
    revision.while_current(work).await.ok();
}

async fn solve_and_report(session: &Session, revision: &Revision) -> Result<()> {
    let live = revision.live().await?;
    let goals = live.borrow().unsolved().cloned().collect::<Vec<_>>();
    let limits = session.settings().limits;
    let solving = join_all(goals.into_iter().map(|goal| solve(session, revision, goal, limits)));
    let (_, (), (), (), reported) = tokio::join!(
        solving,
        inspect(session, live),
        compare(session, live),
        test(session, live),
        report(session, revision, live)
    );
    reported
}

/// Solves one of the revision's goals, unless the user stops it.
pub(crate) async fn solve(
    session: &Session,
    revision: &Revision,
    goal: Goal,
    limits: Limits,
) -> Result<()> {
    let live = revision.live().await?;
    let (sought, progress) = (goal.clone(), live.clone());
    let search = session.lanes.run(move |cancellation| {
        sought.solve(&sought.within(limits), cancellation, &mut |answers| {
            progress.send_if_modified(|analysis| analysis.record_answers(&sought, answers));
        })
    });
    let solution = revision.searches.run(&goal, search).await;
    live.send_modify(|analysis| match solution {
        Some(solution) => analysis.record_solution(solution.unwrap_or_else(|_| goal.crashed())),
        None => analysis.record_stop(&goal, limits),
    });
    Ok(())
}

async fn inspect(session: &Session, live: &watch::Sender<Analysis>) {
    let snapshot = live.borrow().snapshot().clone();
    let findings = session.lanes.run(move |cancellation| snapshot.findings(cancellation)).await;
    live.send_modify(|analysis| analysis.record_findings(findings.unwrap_or_default()));
}

async fn compare(session: &Session, live: &watch::Sender<Analysis>) {
    let (snapshot, limits) = (live.borrow().snapshot().clone(), session.settings().limits);
    let claims = session.lanes.run(move |stop| snapshot.equiv_claims(&limits, stop)).await;
    live.send_modify(|analysis| analysis.record_claims(claims.unwrap_or_default()));
}

async fn test(session: &Session, live: &watch::Sender<Analysis>) {
    let (snapshot, limits) = (live.borrow().snapshot().clone(), session.settings().limits);
    let tests = session.lanes.run(move |stop| snapshot.unit_tests(&limits, stop)).await;
    live.send_modify(|analysis| analysis.record_tests(tests.unwrap_or_default()));
}

async fn report(
    session: &Session,
    revision: &Revision,
    live: &watch::Sender<Analysis>,
) -> Result<()> {
    let mut changes = live.subscribe();
    timeout(GRACE, changes.wait_for(Analysis::is_finished)).await.ok();
    revision.enter(Phase::Settled);

    let encoding = session.preferences.encoding;
    let mut published = None;
    loop {
        let analysis = changes.borrow_and_update().clone();
        session.refresh_hints();
        let marks: Vec<_> = off_thread(move || {
            analysis.diagnostics().iter().map(|it| diagnostics::convert(it, encoding)).collect()
        })
        .await?;
        if published.as_ref() != Some(&marks) {
            published = Some(marks.clone());
            let (uri, version) = (revision.uri.clone(), Some(revision.version));
            session.client.publish_diagnostics(uri, marks, version).await;
        }
        // Even a finished analysis changes, when the user takes a goal further.
        if changes.changed().await.is_err() {
            return Ok(());
        }
        timeout(PACE, changes.wait_for(Analysis::is_finished)).await.ok();
    }
}
