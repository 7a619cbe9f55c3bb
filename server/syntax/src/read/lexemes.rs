//! The words of a text, for features that must also work where it does not read as terms.

use std::borrow::Cow;

use super::literal;
use super::window::{self, Kind, Window};
use crate::{Located, SourceFile, Span, Subterm};

/// A token or a comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lexeme {
    /// What it is.
    pub class: LexemeClass,
    /// Where it is.
    pub span: Span,
}

/// What a [`Lexeme`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LexemeClass {
    /// An atom, with quotes or without.
    Name,
    /// A variable.
    Variable,
    /// A number or a character code.
    Number,
    /// Text in double quotes or back quotes, or a quasi-quotation.
    Text,
    /// `(`, `[` or `{`.
    Open,
    /// `)`, `]` or `}`.
    Close,
    /// A comma, a bar, a full stop or `%?-`.
    Punctuation,
    /// A comment, an annotation or a `%@` line.
    Comment,
    /// A quote that is not closed, or a character that no token has.
    Invalid,
}

impl Lexeme {
    /// The atom that a name stands for, given the text from which its span counts.
    pub fn name(self, text: &str) -> Option<Cow<'_, str>> {
        match &text[self.span.range()] {
            _ if self.class != LexemeClass::Name => None,
            quoted if quoted.starts_with('\'') => literal::unquote(quoted).ok(),
            bare => Some(bare.into()),
        }
    }
}

/// The lexemes of `text`, in order.
pub fn lexemes(text: &str) -> Vec<Lexeme> {
    let window = Window::parse(&mut window::parser(), text.to_owned(), true);
    let (mut found, mut end) = (Vec::new(), 0);
    for token in &window.tokens {
        let Some(class) = class_of(token.kind) else { continue };
        found.extend(comments(text, Span::new(end, token.span.start)));
        found.push(Lexeme { class, span: token.span });
        end = token.span.end;
    }
    found.extend(comments(text, Span::new(end, text.len() as u32)));
    found
}

fn class_of(kind: Kind) -> Option<LexemeClass> {
    Some(match kind {
        Kind::Name | Kind::QuotedName => LexemeClass::Name,
        Kind::Variable => LexemeClass::Variable,
        Kind::Integer | Kind::Float | Kind::Rational | Kind::CharacterCode => LexemeClass::Number,
        Kind::String | Kind::BackQuoted | Kind::QuasiQuotation => LexemeClass::Text,
        Kind::Open(_) => LexemeClass::Open,
        Kind::Close(_) => LexemeClass::Close,
        Kind::Comma | Kind::Bar | Kind::FullStop | Kind::GoalMark => LexemeClass::Punctuation,
        Kind::PinnedAnswer | Kind::UnclosedComment => LexemeClass::Comment,
        Kind::UnclosedQuote | Kind::InvalidCharacter => LexemeClass::Invalid,
        Kind::GoalEnd | Kind::TileName => return None,
    })
}

/// The comments in the gap between two tokens.
fn comments(text: &str, gap: Span) -> impl Iterator<Item = Lexeme> {
    let mut rest = text.get(gap.range()).unwrap_or_default();
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_layout);
        let start = (!rest.is_empty()).then(|| gap.end - rest.len() as u32)?;
        rest = after_comment(rest);
        let span = Span::new(start, gap.end - rest.len() as u32);
        Some(Lexeme { class: LexemeClass::Comment, span })
    })
}

fn is_layout(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

/// What follows the comment with which `text` starts. Block comments nest.
pub fn after_comment(text: &str) -> &str {
    let Some(inside) = text.strip_prefix("/*") else {
        return text.trim_start_matches(|it| !matches!(it, '\n' | '\r'));
    };
    let mut depth = 1;
    let close = inside.as_bytes().array_windows().position(|pair| {
        depth += i32::from(pair == b"/*") - i32::from(pair == b"*/");
        depth == 0
    });
    close.map_or("", |at| &inside[at + "*/".len()..])
}

impl SourceFile {
    /// The items that touch `span`, and the one before them.
    pub fn items_around(&self, span: Span) -> impl Iterator<Item = Located<'_>> {
        let (mut first, mut past) = (0, self.len());
        while past - first > 1 {
            let middle = first.midpoint(past);
            if self.get(middle).offset < span.start { first = middle } else { past = middle }
        }
        // A commented goal may stand inside the clause that is touched.
        let outer = self.item_at(span.start).map_or(first, |it| it.index.min(first));
        (outer..self.len()).map(|it| self.get(it)).take_while(move |it| it.offset <= span.end)
    }
}

impl Subterm<'_> {
    /// Where the name of an atom or a compound term is written, given the text from which its
    /// spans count. A list and `{…}` have none.
    pub fn name_span(self, text: &str) -> Option<Span> {
        let (name, arguments) = self.callable()?;
        let Span { start, end } = self.span();
        // A term whose brackets were closed for it reaches past its text.
        let end = end.min(text.len() as u32);
        let mut rest = text.get(start as usize..end as usize)?;
        let first = arguments.iter().next().map(Subterm::span);
        if let Some(operand) = first.filter(|it| it.start == start || rest.starts_with('(')) {
            rest = text.get(operand.end as usize..end as usize)?;
            loop {
                rest = rest.trim_start_matches(|it| is_layout(it) || it == ')');
                if !rest.starts_with('%') && !rest.starts_with("/*") {
                    break;
                }
                rest = after_comment(rest);
            }
        }
        let length = if let Some(inside) = rest.strip_prefix('\'') {
            // Only a name with an escape takes a parser.
            match inside.strip_prefix(name).filter(|_| !name.contains(['\\', '\''])) {
                Some(after) if after.starts_with('\'') => name.len() + 2,
                _ => {
                    lexemes(rest)
                        .first()
                        .filter(|it| it.name(rest).as_deref() == Some(name))?
                        .span
                        .end as usize
                }
            }
        } else {
            rest.starts_with(name).then_some(name.len())?
        };
        let start = end - rest.len() as u32;
        Some(Span::new(start, start + length as u32))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_nested_comment_is_one_lexeme() {
        let text = "a /* b /* c */ d */ e";
        let found: Vec<_> = lexemes(text).iter().map(|it| &text[it.span.range()]).collect();
        assert_eq!(found, ["a", "/* b /* c */ d */", "e"]);
    }
}
