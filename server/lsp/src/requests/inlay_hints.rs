//! `textDocument/inlayHint`

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{InlayHint, Range};

use crate::lanes::off_thread;
use crate::revision::{Phase, Revision};
use crate::session::Session;

pub(crate) async fn handle(
    session: &Session,
    revision: &Revision,
    range: Range,
) -> Result<Vec<InlayHint>> {
    let encoding = session.preferences.encoding;
    let text = revision.document.text().clone();
    let span = encoding.span(&text, range);
    if session.preferences.refreshes_hints {
        revision.reached(Phase::Settled).await;
    } else {
        // This client will not ask again, so it must get the final results.
        revision.live().await?.subscribe().wait_for(|it| !it.is_searching(span)).await.ok();
    }
    let analysis = revision.analysis().await?;
    let inline = session.settings().inline;
    off_thread(move || {
        let hints = analysis.chosen_hints(span, inline).into_iter().map(|hint| InlayHint {
            position: encoding.position(&text, hint.offset),
            label: hint.label.into(),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_left: Some(true),
            padding_right: None,
            data: None,
        });
        hints.collect()
    })
    .await
}
