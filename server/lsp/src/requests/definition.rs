//! `textDocument/definition` and `textDocument/implementation`

use tilelp_ide::Place;
use tower_lsp_server::ls_types::{GotoDefinitionResponse, Position};

use crate::query::Query;

pub(crate) fn definition(query: &Query, position: Position) -> Option<GotoDefinitionResponse> {
    let places = query.codebase.definitions(&query.snapshot, query.offset(position));
    (!places.is_empty()).then(|| convert(query, &places))
}

pub(crate) fn implementation(query: &Query, position: Position) -> Option<GotoDefinitionResponse> {
    Some(convert(query, &query.snapshot.implementations(query.offset(position))?))
}

fn convert(query: &Query, places: &[Place]) -> GotoDefinitionResponse {
    places.iter().filter_map(|it| query.encoding.location(it)).collect::<Vec<_>>().into()
}
