//! The words and the place of each syntax error. Spans count from the start of the window.

use super::window::{Bracket, Kind, NECKS, Token, Window};
use super::{MAX_NESTING, curly_quotes};
use crate::{DecodeError, Fixity, Operators, Span, SyntaxError};

/// How many characters of a token a message quotes.
const EXCERPT: usize = 40;

/// Operators of other languages, and Prolog's spelling.
const MISSPELLINGS: &[(&str, &str)] =
    &[("<=", "=<"), ("=/=", r"=\="), ("<>", r"\="), ("/=", r"\="), ("&&", ","), ("<-", ":-")];

pub(crate) fn too_large() -> SyntaxError {
    SyntaxError::new(Span::default(), DecodeError::TooLarge.to_string())
}

/// Words mistakes in the tokens of one window.
#[derive(Clone, Copy)]
pub(super) struct Mistakes<'a> {
    pub(super) window: &'a Window,
    pub(super) operators: &'a Operators,
}

impl Mistakes<'_> {
    /// What is wrong with the token wherever it stands, if anything.
    pub(super) fn in_token(self, token: Token) -> Option<SyntaxError> {
        let text = || self.window.text_of(token);
        let message = match token.kind {
            Kind::UnclosedQuote if text() == "{|" => {
                "expected `||` and then `|}` to close this quasi-quotation".into()
            }
            Kind::UnclosedQuote => match curly_quotes::closing(&self.window.text, token.span) {
                None => format!("expected a closing {} for this quote", &text()[..1]),
                curly => return curly,
            },
            Kind::UnclosedComment => {
                let hint =
                    if text()[2..].contains("*/") { "; each `/*` in it needs one too" } else { "" };
                let start = Span::new(token.span.start, token.span.start + 2);
                let message = format!("expected `*/` to close this comment{hint}");
                return Some(SyntaxError::new(start, message));
            }
            Kind::InvalidCharacter => match curly_quotes::at(&self.window.text, token.span.start) {
                None => {
                    let code = text().chars().next()? as u32;
                    format!("the character U+{code:04X} may stand only in quotes")
                }
                curly => return curly,
            },
            _ => return None,
        };
        Some(SyntaxError::new(token.span, message))
    }

    pub(super) fn missing_full_stop(self, last: Token) -> SyntaxError {
        let message = match self.window.text_of(last).strip_suffix('.') {
            Some(symbols) if last.kind == Kind::Name => {
                format!("expected a space between `{}` and the full stop", excerpt(symbols))
            }
            _ => format!("expected a full stop after {}", self.quote(last)),
        };
        SyntaxError::new(last.span, message)
    }

    pub(super) fn missing_term_after(self, last: Token) -> SyntaxError {
        SyntaxError::new(last.span, format!("expected a term after {}", self.quote(last)))
    }

    pub(super) fn missing_term_before(self, next: Token) -> SyntaxError {
        SyntaxError::new(next.span, format!("expected a term before {}", self.quote(next)))
    }

    pub(super) fn missing_value(self, next: Token) -> SyntaxError {
        let found = self.quote(next);
        SyntaxError::new(next.span, format!("expected `key: value` in a dict, but found {found}"))
    }

    pub(super) fn unclosed(self, opener: Token, bracket: Bracket) -> SyntaxError {
        let [open, close] = bracket.pair();
        SyntaxError::new(opener.span, format!("expected `{close}` to close this `{open}`"))
    }

    /// A closing bracket that does not match the innermost one that is `open`.
    pub(super) fn mismatched(self, closer: Token, open: Option<Bracket>) -> SyntaxError {
        let found = self.quote(closer);
        let message = match open.map(Bracket::pair) {
            Some([open, close]) => {
                format!("expected `{close}` to close `{open}`, but found {found}")
            }
            None => format!("{found} has no bracket to close"),
        };
        SyntaxError::new(closer.span, message)
    }

    pub(super) fn too_deep(self, opener: Token) -> SyntaxError {
        let thousands = MAX_NESTING / 1000;
        SyntaxError::new(
            opener.span,
            format!("brackets nest deeper than the limit of {thousands},000"),
        )
    }

    pub(super) fn after_tail(self, separator: Token) -> SyntaxError {
        let found = self.quote(separator);
        SyntaxError::new(
            separator.span,
            format!("expected `]` after the list's tail, but found {found}"),
        )
    }

    /// The term of the operator `inner` is an operand of `outer`, which binds too tightly for it.
    pub(super) fn clash(self, outer: Token, inner: Token) -> SyntaxError {
        let (first, second) = if outer.span < inner.span { (outer, inner) } else { (inner, outer) };
        let (first_name, second_name) = (self.quote(first), self.quote(second));
        let are_necks = [first, second].iter().all(|&neck| self.window.is_any(neck, NECKS));
        let remedy = if are_necks { "is a full stop missing before it?" } else { "add brackets" };
        let message =
            format!("operator clash: {second_name} cannot follow {first_name} here; {remedy}");
        SyntaxError { hinges_on_operators: !are_necks, ..SyntaxError::new(second.span, message) }
    }

    /// A term starts at `next`, although the tokens `before` it end with one. `inside` is the
    /// innermost open bracket.
    pub(super) fn missing_operator(
        self,
        before: &[Token],
        next: Token,
        inside: Option<Bracket>,
    ) -> SyntaxError {
        let last = before[before.len() - 1];
        let (last_name, next_name) = (self.quote(last), self.quote(next));
        let next_text = self.window.text_of(next);
        let (span, message) = match next.kind {
            _ if self.is_operator(last, Fixity::Infix) => match before.iter().nth_back(1) {
                Some(&prefix) if self.is_operator(prefix, Fixity::Prefix) => {
                    let name = excerpt(self.window.text_of(prefix));
                    (
                        prefix.span,
                        format!("`{name}` is a prefix operator; as an atom, write `({name})`"),
                    )
                }
                _ => return self.missing_term_before(last),
            },
            Kind::Open(Bracket::Round) if last.kind.is_name() => (
                Span::new(last.span.end, next.span.end),
                format!("expected no space between {last_name} and `(`"),
            ),
            Kind::Open(Bracket::Round) if last.kind == Kind::Variable && last.adjoins(next) => (
                last.span,
                format!("{last_name} is a variable; expected a name in lower case before `(`"),
            ),
            Kind::Name if next_text == "." => {
                (next.span, "expected a space or a line break after the full stop".into())
            }
            Kind::Name if self.window.text[next.span.start as usize..].starts_with("!=") => (
                Span::new(next.span.start, next.span.end + 1),
                r"`!=` is not an operator; did you mean `\=`?".into(),
            ),
            Kind::Name if next_text != "!" && !next_text.starts_with(char::is_alphabetic) => {
                (next.span, self.not_infix(next))
            }
            _ => {
                let expected = match inside {
                    Some(bracket) => format!("`,`, `{}` or an operator", bracket.pair()[1]),
                    None => "`,`, a full stop or an operator".into(),
                };
                (next.span, format!("expected {expected} before {next_name}"))
            }
        };
        let hinges_on_operators = last.kind.is_name() || next.kind.is_name();
        SyntaxError { hinges_on_operators, ..SyntaxError::new(span, message) }
    }

    fn not_infix(self, symbols: Token) -> String {
        let (text, name) = (self.window.text_of(symbols), self.quote(symbols));
        if let Some((_, right)) = MISSPELLINGS.iter().find(|(wrong, _)| *wrong == text) {
            format!("{name} is not an operator; did you mean `{right}`?")
        } else if self.operators.contains(text) {
            format!("expected `,` or another operator before the prefix operator {name}")
        } else {
            format!(
                "{name} is not an operator; declare it with op/3, or part its symbols with a space"
            )
        }
    }

    fn is_operator(self, token: Token, fixity: Fixity) -> bool {
        token.kind == Kind::Name && self.operators.get(self.window.text_of(token), fixity).is_some()
    }

    fn quote(self, token: Token) -> String {
        format!("`{}`", excerpt(self.window.text_of(token)))
    }
}

fn excerpt(text: &str) -> String {
    let start: String = text.chars().take(EXCERPT).take_while(|c| !c.is_control()).collect();
    if start.len() < text.len() { start + "…" } else { start }
}
