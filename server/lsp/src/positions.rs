//! Converts between byte offsets and the protocol's lines and columns.

use ropey::Rope;
use tilelp_ide::{Place, Span};
use tower_lsp_server::ls_types::{Location, Position, Range, TextDocumentContentChangeEvent};

/// The unit in which the client counts columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

impl Encoding {
    pub(crate) fn position(self, text: &Rope, offset: u32) -> Position {
        let index = text.byte_to_char((offset as usize).min(text.len_bytes()));
        let line = text.char_to_line(index);
        let column = self.units(text, index) - self.units(text, text.line_to_char(line));
        Position::new(line as u32, column as u32)
    }

    pub(crate) fn range(self, text: &Rope, span: Span) -> Range {
        Range::new(self.position(text, span.start), self.position(text, span.end))
    }

    /// Documents are named by their URIs.
    pub(crate) fn location(self, place: &Place) -> Option<Location> {
        let uri = place.document.name().parse().ok()?;
        Some(Location::new(uri, self.range(place.document.text(), place.span)))
    }

    pub(crate) fn offset(self, text: &Rope, position: Position) -> u32 {
        text.char_to_byte(self.char_index(text, position)) as u32
    }

    pub(crate) fn span(self, text: &Rope, range: Range) -> Span {
        let (start, end) = (self.offset(text, range.start), self.offset(text, range.end));
        Span::new(start.min(end), start.max(end))
    }

    pub(crate) fn apply(self, text: &mut Rope, change: &TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            *text = Rope::from_str(&change.text);
            return;
        };
        let (start, end) = (self.char_index(text, range.start), self.char_index(text, range.end));
        text.remove(start.min(end)..start.max(end));
        text.insert(start.min(end), &change.text);
    }

    /// A position past the end of its line or of the text means that end, and one inside a
    /// character means its start.
    fn char_index(self, text: &Rope, position: Position) -> usize {
        let Some(line) = text.get_line(position.line as usize) else { return text.len_chars() };
        let backwards = line.chars_at(line.len_chars()).reversed();
        let ending = backwards.take_while(|c| matches!(c, '\r' | '\n')).count();
        let start = text.line_to_char(position.line as usize);
        let end = self.units(text, start + line.len_chars() - ending);
        let units = self.units(text, start).saturating_add(position.character as usize).min(end);
        match self {
            Self::Utf8 => text.byte_to_char(units),
            Self::Utf16 => text.utf16_cu_to_char(units),
        }
    }

    /// How many units come before the character at `index`.
    fn units(self, text: &Rope, index: usize) -> usize {
        match self {
            Self::Utf8 => text.char_to_byte(index),
            Self::Utf16 => text.char_to_utf16_cu(index),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "é😀x\r\nb\rc\u{2028}d\n";

    #[test]
    fn columns_count_the_units_of_the_encoding() {
        let text = Rope::from_str(TEXT);
        for (encoding, letter, line, column) in [
            (Encoding::Utf8, 'x', 0, 6),
            (Encoding::Utf16, 'x', 0, 3),
            (Encoding::Utf16, 'b', 1, 0),
            (Encoding::Utf8, 'd', 2, 4),
            (Encoding::Utf16, 'd', 2, 2),
        ] {
            let (offset, position) =
                (TEXT.find(letter).unwrap() as u32, Position::new(line, column));
            assert_eq!(encoding.position(&text, offset), position);
            assert_eq!(encoding.offset(&text, position), offset);
        }
    }

    #[test]
    fn a_position_that_does_not_exist_means_the_nearest_before_it() {
        let text = Rope::from_str(TEXT);
        assert_eq!(Encoding::Utf16.offset(&text, Position::new(0, 2)), 2);
        assert_eq!(Encoding::Utf8.offset(&text, Position::new(0, 1)), 0);
        assert_eq!(Encoding::Utf16.offset(&text, Position::new(0, u32::MAX)), 7);
        assert_eq!(Encoding::Utf8.offset(&text, Position::new(u32::MAX, 0)), TEXT.len() as u32);
    }
}
