//! `textDocument/foldingRange`

use tilelp_ide::FoldKind;
use tower_lsp_server::ls_types::{FoldingRange, FoldingRangeKind};

use crate::query::Query;

pub(crate) fn handle(query: &Query) -> Vec<FoldingRange> {
    let folds = query.snapshot.folds().into_iter().map(|fold| FoldingRange {
        start_line: fold.first_line as u32 - 1,
        end_line: fold.last_line as u32 - 1,
        kind: match fold.kind {
            FoldKind::Code => None,
            FoldKind::Comment => Some(FoldingRangeKind::Comment),
            FoldKind::Imports => Some(FoldingRangeKind::Imports),
            FoldKind::Unit => Some(FoldingRangeKind::Region),
        },
        ..FoldingRange::default()
    });
    folds.collect()
}
