//! `textDocument/implementation`

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{GotoDefinitionResponse, Position};

use crate::lanes::off_thread;
use crate::revision::Revision;
use crate::session::Session;

pub(crate) async fn handle(
    session: &Session,
    revision: &Revision,
    position: Position,
) -> Result<Option<GotoDefinitionResponse>> {
    let encoding = session.preferences.encoding;
    let offset = encoding.offset(revision.document.text(), position);
    let analysis = revision.analysis().await?;
    off_thread(move || {
        let heads = analysis.snapshot().implementations(offset)?;
        Some(heads.iter().filter_map(|it| encoding.location(it)).collect::<Vec<_>>().into())
    })
    .await
}
