//! Text → syntax tree → terms with spans, and back to text.

mod annotation;
mod dialect;
mod encoding;
mod entries;
mod error;
mod item;
mod notation;
mod operators;
mod print;
mod read;
mod source_file;
mod span;
mod term;

pub use annotation::{AllowAnnotation, Annotations, BorderClaim, EquivAnnotation, TileAnnotation};
pub use dialect::{Dialect, DoubleQuotes};
pub use encoding::{DecodeError, MAX_FILE_BYTES, decode, encode_like, refusal};
pub use error::{Replacement, SyntaxError};
pub use item::{Broken, Clause, Goal, Item, ItemKey, ItemKind, Located, Neck, Pinned, Role};
pub use notation::Notation;
pub use operators::{Fixity, Operator, Operators, Specifier};
pub use print::{Printer, quote};
pub use read::{
    Fragment, Lexeme, LexemeClass, MAX_NESTING, after_comment, fragments, lexemes, read_term,
    tokens,
};
pub use source_file::{Difference, Edit, SourceFile};
pub use span::Span;
pub use term::{Arguments, Indicator, LIST, NodeId, Shape, Subterm, Term, TermBuilder, Variable};
