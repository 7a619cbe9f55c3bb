//! A stretch of text, with the leaves of its syntax tree as tokens.
//!
//! The tree's own clauses and brackets are a guess for highlighting, made without the operator
//! table. The reader keeps only the leaves, which are the same wherever a window starts.

use std::borrow::Cow;
use std::sync::LazyLock;

use tree_sitter::{Language, Parser, Tree};

use crate::Span;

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
}

/// Some text and its tokens, whose spans count from its start.
#[derive(Default)]
pub(super) struct Window {
    pub(super) text: String,
    pub(super) tokens: Vec<Token>,
    starts_file: bool,
}

impl Window {
    pub(super) fn parse(parser: &mut Parser, text: String, starts_file: bool) -> Self {
        let tree = parser.parse(&text, None).expect("the parser has a language and no deadline");
        Self { tokens: leaves(&tree, &text), text, starts_file }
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
