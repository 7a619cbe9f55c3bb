//! A request that only reads: what it is given, and how it gets to a worker thread.

use std::sync::Arc;

use tilelp_ide::{Codebase, Files, Snapshot, Span};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{Position, Range, Uri};

use crate::documents::Documents;
use crate::lanes::off_thread;
use crate::positions::Encoding;
use crate::revision::Revision;
use crate::uris::path_of;

/// One version of a document, and the workspace around it.
pub(crate) struct Query {
    pub(crate) snapshot: Snapshot,
    pub(crate) codebase: Arc<Codebase>,
    pub(crate) encoding: Encoding,
}

/// Where a query's document comes from.
pub(crate) enum Subject {
    Open(Arc<Revision>),
    /// A file that an earlier reply pointed to.
    Closed(Uri, Arc<Documents>),
}

impl Query {
    /// What `answer` makes of the document, if there is one.
    pub(crate) async fn run<T: Send + 'static>(
        subject: Subject,
        codebase: Arc<Codebase>,
        encoding: Encoding,
        answer: impl FnOnce(&Self) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let snapshot = match subject {
            Subject::Open(revision) => Some(revision.analysis().await?.snapshot().clone()),
            Subject::Closed(uri, documents) => {
                let workspace = codebase.workspace();
                off_thread(move || {
                    Some(Snapshot::open(documents.read(&path_of(&uri)?)?, workspace))
                })
                .await?
            }
        };
        off_thread(move || answer(&Self { snapshot: snapshot?, codebase, encoding })).await
    }

    pub(crate) fn offset(&self, position: Position) -> u32 {
        self.encoding.offset(self.snapshot.document().text(), position)
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        self.encoding.range(self.snapshot.document().text(), span)
    }
}
