//! The comments that belong to an item.

use tilelp_syntax::{ItemKind, LexemeClass, Located, Span, lexemes};

use crate::Snapshot;
use crate::workspace::Member;

impl Snapshot {
    /// An item with the comments directly above it, and the one that ends its last line.
    pub(crate) fn with_comments(&self, item: Located<'_>) -> Span {
        let (document, span) = (self.document(), item.place(item.span));
        let above = before(&self.members().all[0], item.index);
        let mut start = span.start;
        for comment in above.iter().rev() {
            let is_shebang = document.slice(*comment).starts_with("#!");
            if is_shebang || line_breaks(&document.slice(Span::new(comment.end, start))) > 1 {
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

/// The comments before the item at `index`, or before the end, that follow the last line of the item
/// before that.
pub(crate) fn before(file: &Member, index: usize) -> Vec<Span> {
    let Member { document, source, .. } = file;
    let end = (index < source.len()).then(|| source.get(index).offset);
    let end = end.unwrap_or(document.text().len_bytes() as u32);
    // A commented goal may stand inside a clause, which then ends after it.
    let ends = (index.saturating_sub(2)..index).map(|index| {
        let item = source.get(index);
        let pinned =
            if let ItemKind::Goal(goal) = &item.kind { goal.pinned.as_ref() } else { None };
        item.place(pinned.map_or(item.span, |it| it.span)).end.min(end)
    });
    let (start, first_line) = ends.max().map_or((0, 0), |it| (it, document.line_span(it).end));
    let gap = lexemes(&document.slice(Span::new(start, end))).into_iter();
    let comments =
        gap.filter(|it| it.class == LexemeClass::Comment).map(|it| it.span.shifted(start));
    comments.filter(|it| it.start >= first_line).collect()
}

/// How many lines end in `text`.
pub(crate) fn line_breaks(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}
