//! `textDocument/codeAction`

use std::sync::Arc;

use tilelp_ide::{Action, ActionKind, Codebase};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse,
};

use super::ask;
use crate::revision::{Phase, Revision};
use crate::session::Session;
use crate::{diagnostics, edits};

pub(crate) async fn handle(
    session: &Session,
    revision: &Revision,
    codebase: Arc<Codebase>,
    params: CodeActionParams,
) -> Result<CodeActionResponse> {
    let span = session.preferences.encoding.span(revision.document.text(), params.range);
    revision.reached(Phase::Settled).await;
    let analysis = revision.analysis().await?;
    let offer = ask::offer(session, revision, &analysis, span).map(|command| CodeAction {
        title: command.title.clone(),
        command: Some(command),
        ..Default::default()
    });
    let actions = session.lanes.run(move |cancellation| {
        [analysis.imports(span, &codebase), analysis.actions(span, cancellation)].concat()
    });
    let wanted = |action: &Action| {
        let kind = kind(action);
        let only = params.context.only.as_ref();
        only.is_none_or(|only| only.iter().any(|it| kind.as_str().starts_with(it.as_str())))
    };
    let actions = actions.await?.into_iter().filter(wanted);
    let actions = actions.map(|action| convert(session, revision, action));
    Ok(actions.chain(offer.filter(|_| params.context.only.is_none())).map(Into::into).collect())
}

fn kind(action: &Action) -> CodeActionKind {
    match action.resolves {
        Some(_) => CodeActionKind::QUICKFIX,
        None => CodeActionKind::REFACTOR_REWRITE,
    }
}

fn convert(session: &Session, revision: &Revision, action: Action) -> CodeAction {
    let encoding = session.preferences.encoding;
    let edit = edits::convert(session, revision, &action.edits);
    CodeAction {
        kind: Some(kind(&action)),
        diagnostics: action.resolves.map(|it| vec![diagnostics::convert(&it, encoding)]),
        is_preferred: Some(action.kind == ActionKind::Fix),
        edit: Some(edit),
        title: action.title,
        ..Default::default()
    }
}
