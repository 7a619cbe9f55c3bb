//! `textDocument/semanticTokens/full` and `textDocument/semanticTokens/range`

use tilelp_ide::{Span, TokenKind};
use tower_lsp_server::ls_types::{
    Position, Range, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens,
    SemanticTokensFullOptions, SemanticTokensLegend, SemanticTokensOptions,
};

use crate::query::Query;

/// Only the protocol's own types, which every theme has colours for.
const TYPES: [(TokenKind, SemanticTokenType); 6] = [
    (TokenKind::Predicate, SemanticTokenType::FUNCTION),
    (TokenKind::Operator, SemanticTokenType::OPERATOR),
    (TokenKind::Functor, SemanticTokenType::STRUCT),
    (TokenKind::Atom, SemanticTokenType::ENUM_MEMBER),
    (TokenKind::Module, SemanticTokenType::NAMESPACE),
    (TokenKind::Variable, SemanticTokenType::VARIABLE),
];

pub(crate) fn options() -> SemanticTokensOptions {
    SemanticTokensOptions {
        legend: SemanticTokensLegend {
            token_types: TYPES.map(|(_, name)| name).into(),
            token_modifiers: vec![
                SemanticTokenModifier::DEFINITION,
                SemanticTokenModifier::DEFAULT_LIBRARY,
            ],
        },
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..SemanticTokensOptions::default()
    }
}

/// The tokens in `range`, or else all of them.
pub(crate) fn handle(query: &Query, range: Option<Range>) -> SemanticTokens {
    let text = query.snapshot.document().text();
    let span = range.map_or(Span::new(0, u32::MAX), |it| query.encoding.span(text, it));
    let mut last = Position::default();
    let data = query.snapshot.tokens(span).into_iter().filter_map(|token| {
        // Not every client takes a token of several lines, as a quoted atom may be.
        let Range { start, end } =
            Some(query.range(token.span)).filter(|it| it.start.line == it.end.line)?;
        let token_type = TYPES.iter().position(|(kind, _)| *kind == token.kind)? as u32;
        let before = std::mem::replace(&mut last, start);
        Some(SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character
                - if start.line == before.line { before.character } else { 0 },
            length: end.character - start.character,
            token_type,
            token_modifiers_bitset: u32::from(token.is_definition)
                | u32::from(token.is_predefined) << 1,
        })
    });
    SemanticTokens { result_id: None, data: data.collect() }
}
