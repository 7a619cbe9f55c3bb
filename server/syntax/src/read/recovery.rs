//! Finds where the next clause starts when a half-typed one has run into it.
//!
//! Text that reads as a term is never split, whatever its layout.

use smol_str::SmolStr;

use super::literal;
use super::window::{Bracket, Kind, NECKS, Token, Window};
use crate::{Fixity, Operators};

/// The tokens up to a full stop, which did not read as one term.
pub(super) struct Damaged<'a, 't> {
    window: &'a Window,
    operators: &'a Operators,
    tokens: &'t [Token],
    /// For each opening bracket, the index of the one that closes it.
    closers: Vec<Option<u32>>,
}

impl<'a, 't> Damaged<'a, 't> {
    pub(super) fn new(window: &'a Window, operators: &'a Operators, tokens: &'t [Token]) -> Self {
        let mut closers = vec![None; tokens.len()];
        let mut open = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            match token.kind {
                Kind::Open(_) => open.push(index),
                Kind::Close(_) => {
                    if let Some(opener) = open.pop() {
                        closers[opener] = Some(index as u32);
                    }
                }
                _ => {}
            }
        }
        Self { window, operators, tokens, closers }
    }

    /// The tokens of each clause that was meant.
    pub(super) fn pieces(&self) -> impl Iterator<Item = &'t [Token]> {
        let mut start = 0;
        std::iter::from_fn(move || {
            let from = start;
            start = (from < self.tokens.len()).then(|| self.end_of_piece(from))?;
            Some(&self.tokens[from..start])
        })
    }

    fn end_of_piece(&self, start: usize) -> usize {
        let mut has_neck = self.is_neck(start);
        let mut has_unclosed = self.is_unclosed(start);
        let margin = self.margin(start);
        for index in start + 1..self.tokens.len() {
            if self.may_start_clause(index, margin) {
                let token = self.tokens[index];
                let starts = if self.is_neck(index) {
                    has_neck || has_unclosed || self.window.is_any(token, &["?-"])
                } else {
                    let is_head = |end: usize| match self.tokens.get(end) {
                        Some(next) if next.kind != Kind::FullStop => self.is_neck(end),
                        _ => has_unclosed,
                    };
                    (self.ends_term(index - 1) && !self.is_operator(index, Fixity::Infix))
                        || self.end_of_head(index).is_some_and(is_head)
                };
                if starts {
                    return index;
                }
            }
            has_neck |= self.is_neck(index);
            has_unclosed |= self.is_unclosed(index);
        }
        self.tokens.len()
    }

    /// The name of the predicate to which these tokens belong, unless that is in doubt.
    pub(super) fn predicate_name(&self) -> Option<SmolStr> {
        let first = *self.tokens.first().filter(|first| first.kind.is_name())?;
        let name = match first.kind {
            Kind::QuotedName => literal::unquote(self.window.text_of(first)).ok()?.into(),
            _ => self.window.text_of(first).into(),
        };
        // Here `p (a)` counts as `p(a)`.
        let head_end = self.end_of_head(0).unwrap_or(self.tokens.len());
        let is_plain = self.tokens[head_end..]
            .iter()
            .find(|token| !matches!(token.kind, Kind::Close(_)))
            .is_none_or(|&next| self.window.is_any(next, NECKS));
        is_plain.then_some(name)
    }

    /// Whether these tokens may hold a clause besides the one that they start.
    pub(super) fn may_hide_clause(&self) -> bool {
        let indices = 0..self.tokens.len();
        let margin = self.tokens.first().map_or(0, |_| self.margin(0));
        indices.clone().filter(|&index| self.is_neck(index)).count() > 1
            || indices.clone().skip(1).any(|index| self.may_start_clause(index, margin))
            || indices.clone().any(|index| self.hides_full_stop(index))
    }

    fn hides_full_stop(&self, index: usize) -> bool {
        let token = self.tokens[index];
        let text = self.window.text_of(token);
        let is_last = index + 1 == self.tokens.len();
        match token.kind {
            Kind::UnclosedComment => true,
            Kind::Name => text.contains('.') && !self.operators.contains(text) && !is_last,
            Kind::UnclosedQuote => match text.split_once(". ") {
                Some((_, rest))
                    if !rest.trim_start().starts_with('%') && !rest.trim().is_empty() =>
                {
                    true
                }
                Some(_) => !is_last,
                None => !is_last && text.ends_with('.'),
            },
            // A stray quote pairs with the next one, and turns the text inside out.
            Kind::QuotedName | Kind::String | Kind::BackQuoted => {
                text.contains(['\n', '\r']) || text.contains(").")
            }
            _ => false,
        }
    }

    /// The index after a name and its arguments, if those are closed.
    fn end_of_head(&self, index: usize) -> Option<usize> {
        match self.tokens.get(index + 1).map(|next| next.kind) {
            Some(Kind::Open(Bracket::Round)) => Some(self.closers[index + 1]? as usize + 1),
            _ => Some(index + 1),
        }
    }

    fn margin(&self, index: usize) -> usize {
        self.window.indentation(self.tokens[index]).unwrap_or(0)
    }

    /// Whether a word or a neck is first on a line that is indented by at most `margin`.
    fn may_start_clause(&self, index: usize, margin: usize) -> bool {
        let token = self.tokens[index];
        let is_word = match token.kind {
            Kind::Name => self.window.text_of(token).starts_with(char::is_alphabetic),
            kind => matches!(kind, Kind::QuotedName | Kind::Variable),
        };
        (is_word || self.window.is_any(token, &[":-", "?-"]))
            && self.window.indentation(token).is_some_and(|indentation| indentation <= margin)
    }

    fn ends_term(&self, index: usize) -> bool {
        !matches!(self.tokens[index].kind, Kind::Open(_) | Kind::Comma | Kind::Bar)
            && !self.is_operator(index, Fixity::Infix)
            && !self.is_operator(index, Fixity::Prefix)
    }

    fn is_operator(&self, index: usize, fixity: Fixity) -> bool {
        let token = self.tokens[index];
        token.kind == Kind::Name && self.operators.get(self.window.text_of(token), fixity).is_some()
    }

    fn is_neck(&self, index: usize) -> bool {
        self.window.is_any(self.tokens[index], NECKS)
    }

    fn is_unclosed(&self, index: usize) -> bool {
        matches!(self.tokens[index].kind, Kind::Open(_)) && self.closers[index].is_none()
    }
}
