//! Ranges of source text.

use std::ops::Range;

/// A half-open range of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The bytes from `start` up to `end`.
    pub const fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// The smallest span that covers both.
    pub fn cover(self, other: Self) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }

    /// The same span in a text that has `offset` more bytes before it.
    pub const fn shifted(self, offset: u32) -> Self {
        Self::new(self.start + offset, self.end + offset)
    }

    /// The same span counted from `origin`, which is not after its start.
    pub(crate) const fn relative_to(self, origin: u32) -> Self {
        Self::new(self.start - origin, self.end - origin)
    }

    /// Whether a cursor at `offset` is inside the span or at either end.
    pub const fn touches(self, offset: u32) -> bool {
        self.start <= offset && offset <= self.end
    }

    /// The span as an index into a string.
    pub const fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
