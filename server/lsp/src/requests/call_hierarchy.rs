//! `textDocument/prepareCallHierarchy`, `callHierarchy/incomingCalls` and `callHierarchy/outgoingCalls`

use tilelp_ide::Symbol;
use tower_lsp_server::ls_types::{
    CallHierarchyIncomingCall, CallHierarchyItem, CallHierarchyOutgoingCall, Location, Position,
};

use super::symbols::kind;
use crate::query::Query;

pub(crate) fn prepare(query: &Query, position: Position) -> Option<Vec<CallHierarchyItem>> {
    let root = query.codebase.call_root(&query.snapshot, query.offset(position))?;
    Some(vec![item(query, &root)?])
}

pub(crate) fn incoming(query: &Query, position: Position) -> Vec<CallHierarchyIncomingCall> {
    let all = query.codebase.callers(&query.snapshot, query.offset(position));
    let calls = all.iter().filter_map(|calls| {
        let text = calls.other.place.document.text();
        let from_ranges = calls.sites.iter().map(|&it| query.encoding.range(text, it)).collect();
        Some(CallHierarchyIncomingCall { from: item(query, &calls.other)?, from_ranges })
    });
    calls.collect()
}

pub(crate) fn outgoing(query: &Query, position: Position) -> Vec<CallHierarchyOutgoingCall> {
    let all = query.codebase.callees(&query.snapshot, query.offset(position));
    let calls = all.iter().filter_map(|calls| {
        let from_ranges = calls.sites.iter().map(|&it| query.range(it)).collect();
        Some(CallHierarchyOutgoingCall { to: item(query, &calls.other)?, from_ranges })
    });
    calls.collect()
}

fn item(query: &Query, symbol: &Symbol) -> Option<CallHierarchyItem> {
    let document = &symbol.place.document;
    let Location { uri, range } = query.encoding.location(&symbol.place)?;
    Some(CallHierarchyItem {
        name: symbol.name.clone(),
        kind: kind(symbol),
        tags: None,
        detail: Some(document.file_name().into()),
        uri,
        range,
        selection_range: query.encoding.range(document.text(), symbol.focus),
        data: None,
    })
}
