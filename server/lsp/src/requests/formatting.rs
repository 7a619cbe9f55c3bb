//! `textDocument/formatting` and `textDocument/rangeFormatting`

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{Range, TextEdit};

use crate::lanes::off_thread;
use crate::revision::Revision;
use crate::session::Session;

/// Lays out the whole document, or each clause that `range` touches.
pub(crate) async fn handle(
    session: &Session,
    revision: &Revision,
    range: Option<Range>,
) -> Result<Vec<TextEdit>> {
    let encoding = session.preferences.encoding;
    let analysis = revision.analysis().await?;
    off_thread(move || {
        let snapshot = analysis.snapshot();
        let text = snapshot.document().text();
        let chosen = range.map(|range| encoding.span(text, range));
        let edits = snapshot.formatting().edits.into_iter();
        edits
            .filter(|(span, _)| chosen.is_none_or(|it| it.start < span.end && span.start < it.end))
            .map(|(span, new)| TextEdit::new(encoding.range(text, span), new))
            .collect()
    })
    .await
}
