//! `textDocument/prepareRename` and `textDocument/rename`

use tilelp_ide::{DocumentEdits, RenameError};
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::error_codes::REQUEST_FAILED;
use tower_lsp_server::ls_types::{Position, PrepareRenameResponse};

use crate::query::Query;

pub(crate) fn prepare(query: &Query, position: Position) -> Option<Result<PrepareRenameResponse>> {
    let name = query.snapshot.name_to_rename(query.offset(position)).transpose()?;
    Some(name.map(|span| PrepareRenameResponse::Range(query.range(span))).map_err(|it| refuse(&it)))
}

pub(crate) fn handle(query: &Query, position: Position, name: &str) -> Result<Vec<DocumentEdits>> {
    query.codebase.rename(&query.snapshot, query.offset(position), name).map_err(|it| refuse(&it))
}

fn refuse(why: &RenameError) -> Error {
    Error { message: why.to_string().into(), ..Error::new(ErrorCode::ServerError(REQUEST_FAILED)) }
}
