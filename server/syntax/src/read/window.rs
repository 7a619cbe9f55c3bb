//! A stretch of text, with the leaves of its syntax tree as tokens.
//!
//! The tree's own clauses and brackets are a guess for highlighting, made without the operator
//! table. The reader keeps only the leaves, which are the same wherever a window starts.

use std::borrow::Cow;
use std::sync::LazyLock;

use tree_sitter::{Language, Parser, Tree};
use tree_sitter_tilelp::QUOTE_REACH;

use super::curly_quotes;
use crate::Span;

/// How far the scanner may look past the end of a token: two characters.
const TOKEN_LOOKAHEAD: u32 = 8;
/// How far a token's horizon may lie past its end.
pub(crate) const MAX_LOOKAHEAD: u32 = QUOTE_REACH + 2 * TOKEN_LOOKAHEAD;
/// A longer text is parsed in pieces: a tree takes some fifty times the memory of its text.
const PIECE: usize = 16 * 1024;

/// The operators that only the top of a clause, a directive or a goal has.
pub(super) const NECKS: &[&str] = &[":-", "-->", "=>", "?-"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
}

impl Bracket {
    pub(super) fn pair(self) -> [char; 2] {
        match self {
            Self::Round => ['(', ')'],
            Self::Square => ['[', ']'],
            Self::Curly => ['{', '}'],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// An unquoted atom: a word, symbols, `!` or `;`.
    Name,
    QuotedName,
    Variable,
    Integer,
    Float,
    Rational,
    CharacterCode,
    String,
    BackQuoted,
    QuasiQuotation,
    Open(Bracket),
    Close(Bracket),
    Comma,
    Bar,
    FullStop,
    UnclosedQuote,
    UnclosedComment,
    InvalidCharacter,
    /// `%?-`. The goal's tokens follow, and then a `GoalEnd`.
    GoalMark,
    GoalEnd,
    PinnedAnswer,
    TileName,
}

impl Kind {
    /// Whether it starts something that stands in a comment.
    pub(super) fn is_aside(self) -> bool {
        matches!(self, Self::GoalMark | Self::PinnedAnswer | Self::TileName)
    }

    pub(super) fn is_name(self) -> bool {
        matches!(self, Self::Name | Self::QuotedName)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

impl Token {
    /// Whether `next` follows with nothing between.
    pub(super) fn adjoins(self, next: Self) -> bool {
        self.span.end == next.span.start
    }

    /// Text from here on has no bearing on how it is read.
    pub(super) fn horizon(&self) -> u32 {
        self.span.end
            + match self.kind {
                Kind::UnclosedQuote => MAX_LOOKAHEAD,
                Kind::InvalidCharacter => curly_quotes::REACH + TOKEN_LOOKAHEAD,
                _ => TOKEN_LOOKAHEAD,
            }
    }
}

/// Some text and its tokens, whose spans count from its start.
#[derive(Default)]
pub(super) struct Window {
    pub(super) text: String,
    pub(super) tokens: Vec<Token>,
    starts_file: bool,
    /// How many tokens would be the same whatever text followed.
    settled: usize,
}

impl Window {
    pub(super) fn parse(parser: &mut Parser, text: String, starts_file: bool) -> Self {
        let mut window = Self { text, starts_file, ..Self::default() };
        window.extend(parser, "");
        window
    }

    /// Adds text at its end.
    pub(super) fn extend(&mut self, parser: &mut Parser, more: &str) {
        self.text.push_str(more);
        let mut size = PIECE;
        loop {
            let first = self.settled;
            let start = if first == 0 { 0 } else { self.tokens[first].span.start as usize };
            let end = self.text.floor_char_boundary(start + size);
            let piece = &self.text[start..end];
            let tree =
                parser.parse(piece, None).expect("the parser has a language and no deadline");
            self.tokens.truncate(first);
            self.tokens.extend(
                leaves(&tree, piece)
                    .into_iter()
                    .map(|it| Token { span: it.span.shifted(start as u32), ..it }),
            );
            self.settled += last_cut(&self.tokens[first..], end as u32);
            if end == self.text.len() {
                return;
            }
            size = if self.settled > first { PIECE } else { 2 * size };
        }
    }

    pub(super) fn text_of(&self, token: Token) -> &str {
        &self.text[token.span.range()]
    }

    /// Whether the token is one of these unquoted atoms.
    pub(super) fn is_any(&self, token: Token, names: &[&str]) -> bool {
        token.kind == Kind::Name && names.contains(&self.text_of(token))
    }

    /// How many blanks stand before the token, if nothing else does on its line.
    pub(super) fn indentation(&self, token: Token) -> Option<usize> {
        let mut blanks = 0;
        for character in self.text[..token.span.start as usize].chars().rev() {
            match character {
                '\n' | '\r' => return Some(blanks),
                '\u{feff}' => {}
                _ if character.is_whitespace() => blanks += 1,
                _ => return None,
            }
        }
        self.starts_file.then_some(blanks)
    }

    /// Whether `next` starts on the line on which `token` ends, or on the one after.
    pub(super) fn is_directly_after(&self, token: Token, next: Token) -> bool {
        let between = &self.text[token.span.end as usize..next.span.start as usize];
        between.matches(['\n', '\r']).count() - between.matches("\r\n").count() <= 1
    }
}

/// The index of the last of these tokens, from a text cut off at `end`, at which parsing can start
/// again: punctuation outside a comment, with no token before it that more text could change.
fn last_cut(tokens: &[Token], end: u32) -> usize {
    let (mut cut, mut in_goal) = (0, false);
    for (index, token) in tokens.iter().enumerate().take_while(|(_, it)| it.horizon() <= end) {
        match token.kind {
            Kind::GoalMark | Kind::GoalEnd => in_goal = token.kind == Kind::GoalMark,
            Kind::Comma | Kind::Open(_) | Kind::Close(_) | Kind::FullStop if !in_goal => {
                cut = index
            }
            _ => {}
        }
    }
    cut
}

/// The tokens that another Prolog would see.
pub(super) fn without_asides(tokens: &[Token]) -> Cow<'_, [Token]> {
    if !tokens.iter().any(|token| token.kind.is_aside()) {
        return tokens.into();
    }
    let mut in_goal = false;
    let is_code = |token: &Token| {
        let hidden = in_goal || token.kind.is_aside();
        in_goal = token.kind == Kind::GoalMark || (in_goal && token.kind != Kind::GoalEnd);
        !hidden
    };
    tokens.iter().copied().filter(is_code).collect()
}

pub(crate) fn parser() -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_tilelp::LANGUAGE.into()).expect("the grammar's ABI is known");
    parser
}

/// What the reader does with a kind of node.
#[derive(Clone, Copy)]
enum Visit {
    Leaf(Kind),
    StrayBracket,
    CommentedGoal,
    Descend,
    Skip,
}

/// By node kind id.
static VISITS: LazyLock<Vec<Visit>> = LazyLock::new(|| {
    let language = Language::from(tree_sitter_tilelp::LANGUAGE);
    let ids = 0..language.node_kind_count() as u16;
    ids.map(|id| visit(language.node_kind_for_id(id).unwrap_or_default())).collect()
});

fn visit(node_kind: &str) -> Visit {
    Visit::Leaf(match node_kind {
        "atom" | "operator" | "cut" | "neck" | ":-" | "?-" => Kind::Name,
        "quoted_atom" => Kind::QuotedName,
        "variable" => Kind::Variable,
        "integer" => Kind::Integer,
        "float" => Kind::Float,
        "rational" => Kind::Rational,
        "character_code" => Kind::CharacterCode,
        "string" => Kind::String,
        "back_quoted" => Kind::BackQuoted,
        "quasi_quotation" => Kind::QuasiQuotation,
        "(" => Kind::Open(Bracket::Round),
        "[" => Kind::Open(Bracket::Square),
        "{" => Kind::Open(Bracket::Curly),
        ")" => Kind::Close(Bracket::Round),
        "]" => Kind::Close(Bracket::Square),
        "}" => Kind::Close(Bracket::Curly),
        "," => Kind::Comma,
        "|" => Kind::Bar,
        "full_stop" => Kind::FullStop,
        "unclosed_quote" => Kind::UnclosedQuote,
        "unclosed_comment" => Kind::UnclosedComment,
        "invalid_character" => Kind::InvalidCharacter,
        "%?-" => Kind::GoalMark,
        "pinned_answer" => Kind::PinnedAnswer,
        "tile_name" => Kind::TileName,
        "stray_bracket" => return Visit::StrayBracket,
        "commented_goal" => return Visit::CommentedGoal,
        "comment" | "block_comment" | "claim" | "equiv_annotation" => return Visit::Skip,
        _ => return Visit::Descend,
    })
}

fn leaves(tree: &Tree, text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut cursor = tree.walk();
    let mut depth = 0;
    // The depth and the end of the commented goal that the cursor is in.
    let mut goal = None;
    loop {
        let node = cursor.node();
        let span = || Span::new(node.start_byte() as u32, node.end_byte() as u32);
        let visit = VISITS.get(usize::from(node.kind_id())).copied().unwrap_or(Visit::Descend);
        match visit {
            Visit::Leaf(kind) => tokens.push(Token { kind, span: span() }),
            Visit::StrayBracket => {
                let bracket = match &text[span().range()] {
                    ")" => Bracket::Round,
                    "]" => Bracket::Square,
                    _ => Bracket::Curly,
                };
                tokens.push(Token { kind: Kind::Close(bracket), span: span() });
            }
            Visit::CommentedGoal => goal = Some((depth, span().end)),
            Visit::Descend | Visit::Skip => {}
        }
        if matches!(visit, Visit::Descend | Visit::CommentedGoal) && cursor.goto_first_child() {
            depth += 1;
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return tokens;
            }
            depth -= 1;
            if let Some((_, end)) = goal.take_if(|(at, _)| *at == depth) {
                tokens.push(Token { kind: Kind::GoalEnd, span: Span::new(end, end) });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[rustfmt::skip]
    const FRAGMENTS: &[&str] = &[
        "p(a, b)", "(", ")", "[", "]", "{", "}", ",", "|", ".", ". ", ":-", "?-", "-->", "=", "X",
        "1", "1_", "0'", "5e", "#!", " ", "\n", "\r\n", "%", "%?-", "%@", "% @tile t", "%  final: ",
        "/*", "*/", "'", "'a'", "\\", "{|", "||", "|}", "😀",
    ];

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            cases: 2000,
            ..ProptestConfig::default()
        })]

        #[test]
        fn a_text_has_the_same_tokens_whole_and_in_pieces(
            parts in prop::collection::vec(select(FRAGMENTS), 0..60),
        ) {
            let (mut parser, mut window) = (parser(), Window::default());
            parts.iter().for_each(|part| window.extend(&mut parser, part));
            let whole = leaves(&parser.parse(&window.text, None).unwrap(), &window.text);
            prop_assert_eq!(format!("{:?}", window.tokens), format!("{whole:?}"));
        }
    }
}
