//! The text between two tokens, cut into layout and comments.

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
        let length =
            if rest.starts_with("/*") { block_length(rest) } else { rest.find(['\r', '\n']) };
        let comment;
        (comment, gap) = rest.split_at(length.unwrap_or(rest.len()));
        comments.push((Layout(layout), comment));
    }
    (comments, Layout(gap))
}

/// The length of the block comment that starts `text`. They nest.
fn block_length(text: &str) -> Option<usize> {
    let mut depth = 1;
    let inside = text.as_bytes()["/*".len()..].array_windows().position(|pair| {
        depth += i32::from(pair == b"/*") - i32::from(pair == b"*/");
        depth == 0
    })?;
    Some(inside + "/**/".len())
}

/// The lines of `text`, of which there is at least one, however they end.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|part| part.split(['\r', '\n']))
}
