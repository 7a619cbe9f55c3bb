//! `textDocument/selectionRange`

use tower_lsp_server::ls_types::{Position, Range, SelectionRange};

use crate::query::Query;

pub(crate) fn handle(query: &Query, positions: &[Position]) -> Vec<SelectionRange> {
    let chain = |&position| {
        let inwards = query.snapshot.selections(query.offset(position)).into_iter().rev();
        let innermost = inwards.fold(None, |parent: Option<SelectionRange>, span| {
            Some(SelectionRange { range: query.range(span), parent: parent.map(Box::new) })
        });
        // The protocol wants a range for every position.
        innermost.unwrap_or(SelectionRange { range: Range::new(position, position), parent: None })
    };
    positions.iter().map(chain).collect()
}
