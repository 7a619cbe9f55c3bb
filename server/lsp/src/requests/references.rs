//! `textDocument/references` and `textDocument/documentHighlight`

use tower_lsp_server::ls_types::{DocumentHighlight, DocumentHighlightKind, Location, Position};

use crate::query::Query;

pub(crate) fn find(
    query: &Query,
    position: Position,
    with_definitions: bool,
) -> Option<Vec<Location>> {
    let all = query.codebase.references(&query.snapshot, query.offset(position))?;
    let wanted = all.iter().filter(|it| with_definitions || !it.is_definition);
    Some(wanted.filter_map(|it| query.encoding.location(&it.place)).collect())
}

pub(crate) fn highlight(query: &Query, position: Position) -> Option<Vec<DocumentHighlight>> {
    let highlights = query.snapshot.highlights(query.offset(position))?.into_iter().map(|it| {
        let kind = if it.is_definition {
            DocumentHighlightKind::WRITE
        } else {
            DocumentHighlightKind::READ
        };
        DocumentHighlight { range: query.range(it.place.span), kind: Some(kind) }
    });
    Some(highlights.collect())
}
