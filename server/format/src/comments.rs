//! The text between two tokens, cut into layout and comments.

use tilelp_syntax::after_comment;

/// A run of layout, perhaps empty.
#[derive(Clone, Copy)]
pub(crate) struct Layout<'a>(pub(crate) &'a str);

impl<'a> Layout<'a> {
    pub(crate) fn line_breaks(self) -> usize {
        lines(self.0).count() - 1
    }

    /// What follows its last line break.
    pub(crate) fn indentation(self) -> &'a str {
        lines(self.0).last().unwrap_or_default()
    }
}

/// Each comment of `gap` with the layout before it, and the layout after the last.
pub(crate) fn split(mut gap: &str) -> (Vec<(Layout<'_>, &str)>, Layout<'_>) {
    let mut comments = Vec::new();
    while let Some(start) = gap.find(|c: char| !c.is_whitespace() && c != '\u{feff}') {
        let (layout, rest) = gap.split_at(start);
        gap = after_comment(rest);
        let comment = &rest[..rest.len() - gap.len()];
        comments.push((Layout(layout), comment));
    }
    (comments, Layout(gap))
}

/// The lines of `text`, of which there is at least one, however they end.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|part| part.split(['\r', '\n']))
}
