//! `textDocument/prepareRename` and `textDocument/rename`

use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::error_codes::REQUEST_FAILED;
use tower_lsp_server::ls_types::{Position, PrepareRenameResponse, WorkspaceEdit};

use crate::edits;
use crate::lanes::off_thread;
use crate::revision::Revision;
use crate::session::Session;

pub(crate) async fn prepare(
    session: &Session,
    revision: &Revision,
    position: Position,
) -> Result<Option<PrepareRenameResponse>> {
    let (encoding, text) = (session.preferences.encoding, revision.document.text());
    let offset = encoding.offset(text, position);
    let analysis = revision.analysis().await?;
    let name = off_thread(move || analysis.snapshot().tile_name_at(offset)).await?;
    Ok(name.map(|span| PrepareRenameResponse::Range(encoding.range(text, span))))
}

pub(crate) async fn handle(
    session: &Session,
    revision: &Revision,
    position: Position,
    name: String,
) -> Result<WorkspaceEdit> {
    let offset = session.preferences.encoding.offset(revision.document.text(), position);
    let analysis = revision.analysis().await?;
    match off_thread(move || analysis.snapshot().rename(offset, &name)).await? {
        Ok(changes) => Ok(edits::convert(session, revision, &changes)),
        Err(refusal) => Err(Error {
            message: refusal.to_string().into(),
            ..Error::new(ErrorCode::ServerError(REQUEST_FAILED))
        }),
    }
}
