//! What each name and variable is, as only the reader can tell: it knows the operators in force.

use rustc_hash::FxHashMap;
use tilelp_engine::Usage;
use tilelp_syntax::{Shape, Span, Subterm};

use crate::Snapshot;
use crate::occurrences::Passage;

/// A word to colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// Where it is.
    pub span: Span,
    /// What it is.
    pub kind: TokenKind,
    /// Whether it names the predicate of its clause.
    pub is_definition: bool,
    /// Whether it names a built-in predicate, or one of a library.
    pub is_predefined: bool,
}

/// What a [`Token`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// The name of a predicate.
    Predicate,
    /// A name that stands as an operator here, be it a predicate's or not.
    Operator,
    /// The name of a compound term that is data.
    Functor,
    /// An atom that is data.
    Atom,
    /// The name of a module.
    Module,
    /// A variable.
    Variable,
}

impl Snapshot {
    /// The tokens that touch `span`, in order. Comments, numbers, strings and punctuation have none.
    pub fn tokens(&self, span: Span) -> Vec<Token> {
        let (file, mut tokens) = (self.main_file(), Vec::new());
        let namespaces = &file.namespaces()[0];
        for passage in file.passages(span) {
            let mentions = passage.mentions(namespaces).found;
            let predicates: FxHashMap<_, _> =
                mentions.iter().map(|it| (it.named.id(), it)).collect();
            // These come first, so that they stay where a node has two tokens.
            let declared = mentions
                .iter()
                .filter_map(|it| it.named.matches("module").filter(|_| it.usage == Usage::Call));
            let modules =
                passage.term.nodes().filter_map(|it| it.matches(":")).filter(|[_, inner]| {
                    let named = inner.unqualified();
                    std::iter::once(named)
                        .chain(named.arguments().iter().next())
                        .any(|it| predicates.contains_key(&it.id()))
                });
            let modules =
                declared.chain(modules).filter(|[it, _]| matches!(it.shape(), Shape::Atom(_)));
            tokens.extend(modules.map(|[it, _]| Token::new(passage.place(it), TokenKind::Module)));
            for node in passage.term.nodes() {
                let Some(mut token) = classify(&passage, node) else { continue };
                if let Some(mention) = predicates.get(&node.id()) {
                    token.kind = if token.kind == TokenKind::Operator {
                        token.kind
                    } else {
                        TokenKind::Predicate
                    };
                    token.is_definition = matches!(mention.usage, Usage::Definition | Usage::Test);
                    token.is_predefined = mention.predicate.is_predefined();
                }
                tokens.push(token);
            }
        }
        tokens.retain(|it| {
            it.span.start < it.span.end && it.span.start <= span.end && span.start <= it.span.end
        });
        tokens.sort_by_key(|it| it.span.start);
        tokens.dedup_by(|next, last| next.span.start < last.span.end);
        tokens
    }
}

impl Token {
    fn new(span: Span, kind: TokenKind) -> Self {
        Self { span, kind, is_definition: false, is_predefined: false }
    }
}

/// A subterm's token, as if it were data.
fn classify(passage: &Passage<'_>, term: Subterm<'_>) -> Option<Token> {
    let kind = match term.shape() {
        Shape::Variable(_) => return Some(Token::new(passage.place(term), TokenKind::Variable)),
        Shape::Atom("!" | "{}") | Shape::Compound("," | "|" | "{}", _) => return None,
        Shape::Atom(_) => TokenKind::Atom,
        Shape::Compound(..) if passage.is_operation(term) => TokenKind::Operator,
        _ => TokenKind::Functor,
    };
    Some(Token::new(passage.name_span(term)?, kind))
}
