//! One version of an open document, and what is known of it so far.

use std::path::Path;
use std::sync::Arc;

use tilelp_ide::{Analysis, Document, Snapshot, Workspace};
use tokio::sync::{Mutex, OnceCell, watch};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::Uri;

use crate::lanes::off_thread;
use crate::searches::Searches;

/// The stages of a revision's life, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Phase {
    /// Quick goals are still being solved. To show results now would make them flicker.
    Fresh,
    /// Only slow goals are left, if any.
    Settled,
    /// The document was edited or closed.
    Superseded,
}

pub(crate) struct Revision {
    pub(crate) uri: Uri,
    pub(crate) version: i32,
    pub(crate) document: Document,
    pub(crate) searches: Searches,
    workspace: Workspace,
    /// The last text that was read, shared by all revisions of the document. Its lock lets one of
    /// them read at a time, so a burst of edits does not become a queue of parses.
    baseline: Arc<Mutex<Option<Snapshot>>>,
    /// The results for an earlier text, some of which may still hold.
    inherited: Option<Analysis>,
    analysis: OnceCell<watch::Sender<Analysis>>,
    phase: watch::Sender<Phase>,
}

impl Revision {
    pub(crate) fn new(uri: Uri, version: i32, document: Document, workspace: Workspace) -> Self {
        Self {
            uri,
            version,
            document,
            searches: Searches::default(),
            workspace,
            baseline: Arc::default(),
            inherited: None,
            analysis: OnceCell::new(),
            phase: watch::Sender::new(Phase::Fresh),
        }
    }

    /// The revision that follows this one.
    pub(crate) fn next(&self, version: i32, document: Document) -> Self {
        let known = self.analysis.get().map(|analysis| analysis.borrow().clone());
        Self {
            baseline: Arc::clone(&self.baseline),
            inherited: known.or_else(|| self.inherited.clone()),
            ..Self::new(self.uri.clone(), version, document, self.workspace.clone())
        }
    }

    /// The analysis, which grows as goals are solved. The first caller has the text read.
    pub(crate) async fn live(&self) -> Result<&watch::Sender<Analysis>> {
        self.analysis.get_or_try_init(|| self.read()).await
    }

    /// The analysis as it stands.
    pub(crate) async fn analysis(&self) -> Result<Analysis> {
        Ok(self.live().await?.borrow().clone())
    }

    async fn read(&self) -> Result<watch::Sender<Analysis>> {
        let mut baseline = Arc::clone(&self.baseline).lock_owned().await;
        let (document, inherited) = (self.document.clone(), self.inherited.clone());
        let workspace = self.workspace.clone();
        off_thread(move || {
            // Taken, so that after a panic the next revision starts afresh.
            let snapshot = match baseline.take() {
                Some(earlier) => earlier.edited(document),
                None => Snapshot::open(document, workspace),
            };
            *baseline = Some(snapshot.clone());
            watch::Sender::new(Analysis::new(snapshot, inherited.as_ref()))
        })
        .await
    }

    /// Whether its program loads the file at `path`, or is not yet known not to.
    pub(crate) fn may_load(&self, path: &Path) -> bool {
        self.analysis.get().is_none_or(|analysis| analysis.borrow().snapshot().depends_on(path))
    }

    pub(crate) fn enter(&self, phase: Phase) {
        self.phase.send_modify(|current| *current = phase.max(*current));
    }

    pub(crate) async fn reached(&self, phase: Phase) {
        // It cannot fail: `self` holds the sender.
        self.phase.subscribe().wait_for(|current| *current >= phase).await.ok();
    }

    /// The result of `work`, unless the document changes first.
    pub(crate) async fn while_current<T>(
        &self,
        work: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        tokio::select! {
            biased;
            () = self.reached(Phase::Superseded) => Err(Error::content_modified()),
            result = work => result,
        }
    }
}
