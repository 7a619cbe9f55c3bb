//! `textDocument/documentLink`

use tower_lsp_server::ls_types::DocumentLink;

use crate::query::Query;

pub(crate) fn handle(query: &Query) -> Vec<DocumentLink> {
    let links = query.snapshot.links().into_iter().filter_map(|link| {
        let target = Some(link.target.name().parse().ok()?);
        Some(DocumentLink { range: query.range(link.span), target, tooltip: None, data: None })
    });
    links.collect()
}
