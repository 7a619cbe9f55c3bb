//! The comments that belong to an item.

use tilelp_syntax::{LexemeClass, Located, Span, lexemes};

use crate::Snapshot;
use crate::variables::pinned;
use crate::workspace::Member;

impl Snapshot {
    /// An item with its annotations, the comments directly above it, and the one that ends its last
    /// line.
    pub(crate) fn with_comments(&self, item: Located<'_>) -> Span {
        let (document, span) = (self.document(), item.place(item.span));
        let above = before(&self.members().all[0], item.index);
        let mut start = above.iter().find(|&&it| self.annotates_next(it)).unwrap_or(&span).start;
        for comment in above[..above.partition_point(|it| it.start < start)].iter().rev() {
            let is_shebang = document.slice(*comment).starts_with("#!");
            if is_shebang || line_breaks(&document.slice(Span::new(comment.end, start))) > 1 {
                break;
            }
            start = comment.start;
        }
        let line_end = document.line_span(span.end).end;
        let rest = document.slice(Span::new(span.end, line_end.max(span.end)));
        Span::new(start, if is_remark(&rest) { line_end } else { span.end })
    }

    /// Whether a comment holds for the next item, even past blank lines.
    fn annotates_next(&self, comment: Span) -> bool {
        let mut allowances = self.annotations().allowances.iter();
        self.tile_annotation_at(comment.start).is_some()
            || allowances.any(|it| !it.is_for_file && comment.touches(it.span.start))
    }
}

/// Whether the rest of a line is a comment, and not a goal.
pub(crate) fn is_remark(rest: &str) -> bool {
    rest.trim_start().starts_with('%') && !rest.trim_start().starts_with("%?-")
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
        pinned(item).unwrap_or(item.place(item.span)).end.min(end)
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
