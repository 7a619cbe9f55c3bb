//! The reader: from the grammar's tree to items.
//!
//! A [`Window`] of the text is parsed, and the leaves of its tree become tokens. [`segment`] cuts
//! those at full stops, and [`precedence`] groups each run by the operators in force.

mod answers;
mod context;
mod curly_quotes;
mod fragments;
mod lexemes;
mod libraries;
mod literal;
mod mistake;
mod precedence;
mod recovery;
mod segment;
mod statement;
mod whole;
mod window;

pub(crate) use context::Context;
pub use fragments::{Fragment, fragments};
pub use lexemes::{Lexeme, LexemeClass, after_comment, lexemes};
pub(crate) use mistake::too_large;
pub(crate) use segment::{Read, Segment, Segments};
pub(crate) use whole::read_whole;
pub(crate) use window::{MAX_LOOKAHEAD, parser};

use crate::{DoubleQuotes, MAX_FILE_BYTES, Operators, Span, SyntaxError, Term};
use window::{Kind, Window};

/// How deep brackets may nest in one term.
pub const MAX_NESTING: usize = 10_000;

/// Reads one term, whose full stop is optional. Its spans count from the start of `text`.
pub fn read_term(text: &str, operators: &Operators) -> Result<Term, SyntaxError> {
    read_term_in(text, &Context::new(operators.clone(), DoubleQuotes::default()))
}

/// Where each token of `text` is. Comments, and the goals in them, have none.
pub fn tokens(text: &str) -> Vec<Span> {
    let window = Window::parse(&mut window::parser(), text.to_owned(), true);
    window::without_asides(&window.tokens).iter().map(|token| token.span).collect()
}

pub(crate) fn read_term_in(text: &str, context: &Context) -> Result<Term, SyntaxError> {
    if text.len() > MAX_FILE_BYTES {
        return Err(mistake::too_large());
    }
    let window = Window::parse(&mut window::parser(), text.to_owned(), true);
    let tokens = window::without_asides(&window.tokens);
    let stop = tokens.iter().position(|token| token.kind == Kind::FullStop);
    let (run, rest) = tokens.split_at(stop.unwrap_or(tokens.len()));
    if run.is_empty() {
        return Err(SyntaxError::new(Span::new(0, text.len() as u32), "expected a term"));
    }
    let term = precedence::read(&window, run, context, 0)?;
    match rest.get(1) {
        Some(extra) => Err(SyntaxError::new(extra.span, "expected nothing after the full stop")),
        None => Ok(term),
    }
}
