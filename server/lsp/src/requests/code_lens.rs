//! `textDocument/codeLens`

use serde_json::json;
use tilelp_ide::Lens;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{CodeLens, Command};

use crate::lanes::off_thread;
use crate::revision::Revision;
use crate::session::Session;

/// The client implements it.
const SHOW_TILE: &str = "tilelp.showTile";

pub(crate) async fn handle(session: &Session, revision: &Revision) -> Result<Vec<CodeLens>> {
    let (encoding, uri) = (session.preferences.encoding, revision.uri.clone());
    let analysis = revision.analysis().await?;
    off_thread(move || {
        let snapshot = analysis.snapshot();
        let convert = |lens: Lens| {
            let range = encoding.range(snapshot.document().text(), lens.span);
            let at = json!({"textDocument": {"uri": uri}, "position": range.start});
            let command = Command::new(lens.title, SHOW_TILE.into(), Some(vec![at]));
            CodeLens { range, command: Some(command), data: None }
        };
        snapshot.lenses().into_iter().map(convert).collect()
    })
    .await
}
