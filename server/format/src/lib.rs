//! Lays out Prolog source in the usual way.
//!
//! Only the layout between tokens changes, so numbers, quotes and comments keep their spelling.
//! Each new clause is read back and compared with the old one before it is offered.
//!
//! ```
//! let text = "nat(s(X)):-nat(X),!.".into();
//! let formatting = tilelp_format::format(&tilelp_syntax::SourceFile::parse(&text), &text);
//! assert_eq!(formatting.apply(&text), "nat(s(X)) :-\n    nat(X),\n    !.\n");
//! ```

mod body;
mod comments;
mod cursor;
mod file;
mod item;
mod operands;
mod term;

use ropey::Rope;
use tilelp_syntax::Span;

pub use file::format;

/// The changes that lay out a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Formatting {
    /// Each span with what replaces it, in order. There are none if the file is laid out already.
    pub edits: Vec<(Span, String)>,
    /// The items that stay as they were written, in order.
    pub untouched: Vec<(Span, Untouched)>,
}

/// Why an item stays as it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Untouched {
    /// It has a syntax error, or one before it runs into it.
    #[error("it cannot be read")]
    Unreadable,
    /// Its indentation would dwarf it.
    #[error("it nests more than {} deep", cursor::MAX_DEPTH)]
    TooDeep,
    /// The usual layout would not read back as the same term, or would not settle.
    #[error("its meaning may depend on its layout")]
    Fragile,
}

impl Formatting {
    /// The text that was formatted, with the edits made.
    pub fn apply(&self, text: &Rope) -> String {
        let (mut result, mut position) = (String::new(), 0);
        for (span, new) in &self.edits {
            result.extend(text.byte_slice(position..span.start as usize).chunks());
            result += new;
            position = span.end as usize;
        }
        result.extend(text.byte_slice(position..).chunks());
        result
    }
}
