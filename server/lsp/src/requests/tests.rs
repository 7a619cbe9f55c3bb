//! `tilelp/tests`

use serde::Deserialize;
use serde_json::{Value, json};
use tilelp_ide::{Analysis, Test, TestStatus};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::TextDocumentIdentifier;

use crate::lanes::off_thread;
use crate::revision::Revision;
use crate::session::Session;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct TestsParams {
    pub(crate) text_document: TextDocumentIdentifier,
}

pub(crate) async fn handle(session: &Session, revision: &Revision) -> Result<Value> {
    revision.live().await?.subscribe().wait_for(Analysis::is_tested).await.ok();
    let (analysis, encoding) = (revision.analysis().await?, session.preferences.encoding);
    let convert = move |Test { kind, name, place, status, .. }| {
        let (status, message) = match status {
            TestStatus::Passed => ("passed", None),
            TestStatus::Failed(why) => ("failed", Some(why)),
            TestStatus::Unknown(why) => ("unknown", Some(why)),
            TestStatus::Skipped(why) => ("skipped", Some(why)),
        };
        json!({
            "kind": <&str>::from(kind),
            "name": name,
            "range": encoding.range(place.document.text(), place.span),
            "status": status,
            "message": message,
        })
    };
    off_thread(move || analysis.test_list().into_iter().map(convert).collect()).await
}
