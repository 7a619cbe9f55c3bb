//! `textDocument/documentSymbol` and `workspace/symbol`

use tilelp_ide::{Codebase, Symbol, SymbolKind, counted};
use tower_lsp_server::ls_types::{
    self as protocol, DocumentSymbol, DocumentSymbolResponse, SymbolInformation,
    WorkspaceSymbolResponse,
};

use crate::positions::Encoding;
use crate::query::Query;

/// A tree for a client that `nests` symbols, and a list for any other.
pub(crate) fn outline(query: &Query, nests: bool) -> DocumentSymbolResponse {
    let symbols = query.snapshot.outline();
    if nests {
        return symbols.iter().map(|it| nested(query, it)).collect::<Vec<_>>().into();
    }
    let all = symbols.iter().flat_map(|outer| {
        let children = outer.children.iter().map(|it| (it, Some(outer.name.clone())));
        std::iter::once((outer, None)).chain(children)
    });
    all.filter_map(|(it, holder)| flat(query.encoding, it, holder)).collect::<Vec<_>>().into()
}

pub(crate) fn search(
    codebase: &Codebase,
    encoding: Encoding,
    text: &str,
) -> WorkspaceSymbolResponse {
    let found = codebase.symbols(text).into_iter();
    WorkspaceSymbolResponse::Flat(
        found.filter_map(|(it, holder)| flat(encoding, &it, holder)).collect(),
    )
}

#[expect(deprecated, reason = "the protocol's type has no other way to be built")]
fn nested(query: &Query, symbol: &Symbol) -> DocumentSymbol {
    let children: Vec<_> = symbol.children.iter().map(|it| nested(query, it)).collect();
    DocumentSymbol {
        name: symbol.name.clone(),
        detail: (symbol.clauses > 0).then(|| counted(symbol.clauses, "clause")),
        kind: kind(symbol),
        tags: None,
        deprecated: None,
        range: query.range(symbol.place.span),
        selection_range: query.range(symbol.focus),
        children: (!children.is_empty()).then_some(children),
    }
}

#[expect(deprecated, reason = "the protocol's type has no other way to be built")]
fn flat(encoding: Encoding, symbol: &Symbol, holder: Option<String>) -> Option<SymbolInformation> {
    Some(SymbolInformation {
        name: symbol.name.clone(),
        kind: kind(symbol),
        tags: None,
        deprecated: None,
        location: encoding.location(&symbol.place)?,
        container_name: holder,
    })
}

pub(super) fn kind(symbol: &Symbol) -> protocol::SymbolKind {
    match symbol.kind {
        SymbolKind::Module => protocol::SymbolKind::MODULE,
        SymbolKind::Predicate => protocol::SymbolKind::FUNCTION,
        SymbolKind::Goal | SymbolKind::Directive => protocol::SymbolKind::EVENT,
        SymbolKind::Unit => protocol::SymbolKind::NAMESPACE,
        SymbolKind::Test => protocol::SymbolKind::METHOD,
    }
}
