//! `textDocument/definition`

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
    let place = off_thread(move || analysis.snapshot().definition(offset)).await?;
    Ok(place.and_then(|place| encoding.location(&place)).map(|location| vec![location].into()))
}
