//! Named texts, and places in them.

use std::borrow::Cow;
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use ropey::Rope;
use tilelp_syntax::{Edit, Span, refusal};

/// One version of a text, with its name. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Document {
    name: Arc<str>,
    text: Rope,
}

/// A span of a document. It carries the document, so a result may point into any file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Place {
    /// The text that the span is a part of.
    pub document: Document,
    /// The bytes.
    pub span: Span,
}

impl Document {
    /// The name is the caller's own: a path, a URI, or anything else.
    pub fn new(name: impl Into<Arc<str>>, text: impl Into<Rope>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// The name that it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The last part of the name.
    pub fn file_name(&self) -> Cow<'_, str> {
        let name = self.name.rsplit(['/', '\\']).next().unwrap_or_default();
        if self.name.starts_with("file:") {
            percent_decode_str(name).decode_utf8_lossy()
        } else {
            name.into()
        }
    }

    /// The text.
    pub fn text(&self) -> &Rope {
        &self.text
    }

    /// The line of a byte, from 1.
    pub fn line(&self, offset: u32) -> usize {
        self.text.char_to_line(self.char_index(offset)) + 1
    }

    /// The column of a byte, in characters from 1.
    pub fn column(&self, offset: u32) -> usize {
        self.char_index(offset) - self.text.line_to_char(self.line(offset) - 1) + 1
    }

    /// Whether it is too large to be read, or is not text.
    pub(crate) fn is_refused(&self) -> bool {
        refusal(&self.text).is_some()
    }

    pub(crate) fn place(&self, span: Span) -> Place {
        Place { document: self.clone(), span }
    }

    pub(crate) fn slice(&self, span: Span) -> Cow<'_, str> {
        self.text.slice(self.char_index(span.start)..self.char_index(span.end)).into()
    }

    /// The line around a byte, without its ending.
    pub(crate) fn line_span(&self, offset: u32) -> Span {
        let index = self.line(offset) - 1;
        let (start, line) = (self.text.line_to_byte(index), self.text.line(index));
        let backwards = line.chars_at(line.len_chars()).reversed();
        let ending = backwards.take_while(|c| matches!(c, '\r' | '\n')).count();
        Span::new(start as u32, (start + line.len_bytes() - ending) as u32)
    }

    /// What ends the first line.
    pub(crate) fn line_ending(&self) -> Cow<'_, str> {
        let ending = self.slice(Span::new(self.line_span(0).end, self.text.line_to_byte(1) as u32));
        if ending.is_empty() { "\n".into() } else { ending }
    }

    /// The one replacement that turns `earlier` into this text, or `None` if they are equal.
    pub(crate) fn edit_since(&self, earlier: &Self) -> Option<Edit> {
        let (old, new) = (&earlier.text, &self.text);
        let front = agreement(old.chunks(), new.chunks(), Side::Front);
        let start = new.char_to_byte(new.byte_to_char(front));
        if start == old.len_bytes() && start == new.len_bytes() {
            return None;
        }
        let [old_chunks, new_chunks] =
            [old, new].map(|text| text.chunks_at_byte(text.len_bytes()).0.reversed());
        let room = old.len_bytes().min(new.len_bytes()) - start;
        let mut back = agreement(old_chunks, new_chunks, Side::Back).min(room);
        while back > 0 && is_continuation(new.byte(new.len_bytes() - back)) {
            back -= 1;
        }
        Some(Edit {
            start: start as u32,
            old_end: (old.len_bytes() - back) as u32,
            new_end: (new.len_bytes() - back) as u32,
        })
    }

    fn char_index(&self, offset: u32) -> usize {
        self.text.byte_to_char((offset as usize).min(self.text.len_bytes()))
    }
}

fn is_continuation(byte: u8) -> bool {
    byte & 0b1100_0000 == 0b1000_0000
}

#[derive(Clone, Copy)]
enum Side {
    Front,
    Back,
}

impl Side {
    /// The `count` bytes at this side, and the others.
    fn split(self, bytes: &[u8], count: usize) -> (&[u8], &[u8]) {
        match self {
            Self::Front => bytes.split_at(count),
            Self::Back => (&bytes[bytes.len() - count..], &bytes[..bytes.len() - count]),
        }
    }
}

/// How many bytes two texts have in common at one side, from which their chunks are listed.
fn agreement<'a>(
    mut left: impl Iterator<Item = &'a str>,
    mut right: impl Iterator<Item = &'a str>,
    side: Side,
) -> usize {
    let (mut ours, mut theirs): (&[u8], &[u8]) = (&[], &[]);
    let mut agreed = 0;
    loop {
        if ours.is_empty() {
            ours = left.next().unwrap_or_default().as_bytes();
        }
        if theirs.is_empty() {
            theirs = right.next().unwrap_or_default().as_bytes();
        }
        let count = ours.len().min(theirs.len());
        let (a, b);
        ((a, ours), (b, theirs)) = (side.split(ours, count), side.split(theirs, count));
        // Versions of a rope share most of their chunks.
        if count == 0 || !(std::ptr::eq(a, b) || a == b) {
            let pairs = a.iter().zip(b);
            return agreed
                + match side {
                    Side::Front => pairs.take_while(|(a, b)| a == b).count(),
                    Side::Back => pairs.rev().take_while(|(a, b)| a == b).count(),
                };
        }
        agreed += count;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_edit_between_two_texts_is_exact_and_small(
            before in "[aéè©😀\r\n]{0,1500}",
            removed in "[aéè©😀\r\n]{0,3}",
            inserted in "[aéè©😀\r\n]{0,3}",
            after in "[aéè©😀\r\n]{0,1500}",
        ) {
            let [old, new] = [&removed, &inserted].map(|it| format!("{before}{it}{after}"));
            let edit = Document::new("", &*new).edit_since(&Document::new("", &*old));
            prop_assert_eq!(edit.is_none(), old == new);
            if let Some(Edit { start, old_end, new_end }) = edit {
                let [start, old_end, new_end] = [start, old_end, new_end].map(|it| it as usize);
                prop_assert_eq!(&old[..start], &new[..start]);
                prop_assert_eq!(&old[old_end..], &new[new_end..]);
                prop_assert!(old_end - start <= removed.len() && new_end - start <= inserted.len());
            }
        }
    }
}
