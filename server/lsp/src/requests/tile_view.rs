//! `tilelp/tileView` and `tilelp/export`, as `docs/protocol.md` gives them.

use serde::Deserialize;
use serde_json::{Map, Value, json};
use tilelp_ide::{Choice, Format, Limits, Line, Reaction, STYLE_SHEET, View, ViewState};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{Position, TextDocumentIdentifier};

use crate::lanes::off_thread;
use crate::revision::Revision;
use crate::session::Session;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ViewParams {
    pub(crate) text_document: TextDocumentIdentifier,
    position: Position,
    #[serde(default)]
    state: Value,
    only: Option<Rendering>,
}

#[derive(Deserialize)]
pub(crate) struct ExportParams {
    #[serde(flatten)]
    pub(crate) view: ViewParams,
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Rendering {
    Lines,
    Html,
}

pub(crate) async fn show(
    session: &Session,
    revision: &Revision,
    params: ViewParams,
) -> Result<Value> {
    let (encoding, text, only) =
        (session.preferences.encoding, revision.document.text().clone(), params.only);
    let Some(view) = view(session, revision, params).await? else { return Ok(Value::Null) };
    off_thread(move || {
        let action = |Choice { id, title, reaction, .. }: &Choice| {
            let action = match reaction {
                Reaction::Jump(span) => {
                    json!({"title": title, "kind": "jump", "range": encoding.range(&text, *span)})
                }
                Reaction::Show(state) => json!({"title": title, "kind": "state", "state": state}),
                Reaction::Export(format) => {
                    json!({"title": title, "kind": "export", "format": format})
                }
            };
            (id.clone(), action)
        };
        let lines = if only == Some(Rendering::Html) { Vec::new() } else { view.lines() };
        let (html, css) = if only == Some(Rendering::Lines) {
            (String::new(), "")
        } else {
            (view.html(), STYLE_SHEET)
        };
        json!({
            "title": view.title,
            "range": encoding.range(&text, view.span),
            "state": view.state,
            "lines": lines.iter().map(line).collect::<Vec<_>>(),
            "html": html,
            "css": css,
            "actions": view.choices.iter().map(action).collect::<Map<_, _>>(),
        })
    })
    .await
}

pub(crate) async fn export(
    session: &Session,
    revision: &Revision,
    ExportParams { view: params, format }: ExportParams,
) -> Result<Value> {
    let Some(view) = view(session, revision, params).await? else { return Ok(Value::Null) };
    let Some(export) = off_thread(move || view.export(format)).await? else {
        return Ok(Value::Null);
    };
    let language = if format == Format::Svg { "xml" } else { "latex" };
    Ok(json!({"text": export.text, "fileName": export.file_name, "language": language}))
}

async fn view(session: &Session, revision: &Revision, params: ViewParams) -> Result<Option<View>> {
    let offset = session.preferences.encoding.offset(revision.document.text(), params.position);
    // A state from another version of the server is as good as none.
    let state: ViewState = serde_json::from_value(params.state).unwrap_or_default();
    let (snapshot, limits): (_, Limits) =
        (revision.analysis().await?.snapshot().clone(), session.settings().limits);
    session
        .lanes
        .run(move |cancellation| snapshot.view(offset, &state, &limits, cancellation))
        .await
}

fn line(pieces: &Line) -> Value {
    let (mut text, mut spans) = (String::new(), Vec::new());
    for piece in pieces {
        let start = text.len();
        text += &piece.text;
        if piece.action.is_some() || !piece.text.trim().is_empty() {
            let mut span =
                json!({"start": start, "end": text.len(), "style": <&str>::from(piece.ink)});
            if let Some(action) = &piece.action {
                span["action"] = action.as_str().into();
            }
            spans.push(span);
        }
    }
    json!({"text": text, "spans": spans})
}
