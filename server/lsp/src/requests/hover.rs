//! `textDocument/hover`

use tilelp_ide::Span;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{Hover, HoverContents, Position};

use crate::lanes::off_thread;
use crate::markdown;
use crate::revision::{Phase, Revision};
use crate::session::Session;

pub(crate) async fn handle(
    session: &Session,
    revision: &Revision,
    position: Position,
) -> Result<Option<Hover>> {
    let preferences = &session.preferences;
    let text = revision.document.text();
    let offset = preferences.encoding.offset(text, position);
    if revision.analysis().await?.is_searching(Span::new(offset, offset)) {
        revision.reached(Phase::Settled).await;
    }
    let analysis = revision.analysis().await?;
    let Some(hover) = off_thread(move || analysis.hover(offset)).await? else { return Ok(None) };

    let contents =
        markdown::content(&hover.blocks, preferences.plain_hovers, preferences.hover_images);
    let range = preferences.encoding.range(text, hover.span);
    Ok(Some(Hover { contents: HoverContents::Markup(contents), range: Some(range) }))
}
