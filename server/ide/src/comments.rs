//! The comments that belong to an item.

use tilelp_syntax::{ItemKind, Located, SourceFile, Span};

use crate::{Document, Snapshot};

impl Snapshot {
    /// An item with the comments directly above it, and the one that ends its last line.
    pub(crate) fn with_comments(&self, item: Located<'_>) -> Span {
        let (document, span) = (self.document(), item.place(item.span));
        let above = above(document, self.source(), item);
        let mut start = span.start;
        for comment in above.iter().rev() {
            if line_breaks(&document.slice(Span::new(comment.end, start))) > 1 {
                break;
            }
            start = comment.start;
        }
        let line_end = document.line_span(span.end).end;
        let rest = document.slice(Span::new(span.end, line_end.max(span.end)));
        let is_remark = rest.trim_start().starts_with('%') && !rest.trim_start().starts_with("%?-");
        Span::new(start, if is_remark { line_end } else { span.end })
    }
}

/// The comments between an item and the one before it, but for those on that one's last line.
pub(crate) fn above(document: &Document, source: &SourceFile, item: Located<'_>) -> Vec<Span> {
    let end = item.place(item.span).start;
    let earlier = (0..item.index).rev().map(|index| source.get(index));
    let mut start = None;
    // A commented goal may stand inside a clause, which then ends after it.
    for before in earlier.take(2) {
        let pinned = match &before.kind {
            ItemKind::Goal(goal) => goal.pinned.as_ref().map(|it| it.span),
            _ => None,
        };
        start = start.max(Some(before.place(pinned.unwrap_or(before.span)).end.min(end)));
    }
    let gap = document.slice(Span::new(start.unwrap_or(0), end));
    let first_line = start.map_or(0, |_| gap.find(['\n', '\r']).unwrap_or(gap.len()));
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(open) = gap[at..].find(['%', '/']).map(|it| at + it) {
        let rest = &gap[open..];
        let length = match rest.strip_prefix("/*") {
            Some(inside) => inside.find("*/").map(|it| it + "/**/".len()),
            None => rest.find(['\n', '\r']),
        };
        at = open + length.unwrap_or(rest.len());
        if open >= first_line && (rest.starts_with('%') || rest.starts_with("/*")) {
            found.push(Span::new(open as u32, at as u32).shifted(start.unwrap_or(0)));
        }
    }
    found
}

/// How many lines end in `text`.
pub(crate) fn line_breaks(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}
