//! What the reader says of text that it cannot read.

use crate::Span;

/// A mistake in the text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// Where it is.
    pub span: Span,
    /// What was expected there, in plain words.
    pub message: String,
    /// The change that mends it, if there is no doubt about that. Its span counts as `span` does.
    pub fix: Option<Box<Replacement>>,
    /// Whether the text might be right under other operators.
    pub hinges_on_operators: bool,
}

/// Text to put in place of other text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replacement {
    /// What goes.
    pub span: Span,
    /// What comes.
    pub text: String,
}

impl SyntaxError {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), fix: None, hinges_on_operators: false }
    }

    /// The same error, with its spans counted from `origin`.
    pub(crate) fn relative_to(mut self, origin: u32) -> Self {
        self.span = self.span.relative_to(origin);
        if let Some(fix) = &mut self.fix {
            fix.span = fix.span.relative_to(origin);
        }
        self
    }
}
