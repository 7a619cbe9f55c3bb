//! The parts of a document that can be folded away.

use std::cmp::Reverse;

use tilelp_syntax::{LexemeClass, Span, lexemes};

use crate::occurrences::EVERYWHERE;
use crate::variables::pinned;
use crate::{Snapshot, SymbolKind};

/// Two lines or more that belong together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    /// From 1.
    pub first_line: usize,
    /// From 1.
    pub last_line: usize,
    /// What they are.
    pub kind: FoldKind,
}

/// What a [`Fold`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    /// A clause, a predicate's clauses, a directive, or a goal with its answers.
    Code,
    /// A block comment, or line comments with no blank line between.
    Comment,
    /// Directives that load files.
    Imports,
    /// A unit of tests.
    Unit,
}

impl Snapshot {
    /// In order, each before those inside it.
    pub fn folds(&self) -> Vec<Fold> {
        let outline = self.outline();
        let symbols = outline.iter().flat_map(|it| std::iter::once(it).chain(&it.children));
        let symbols = symbols.map(|it| {
            self.fold(
                it.place.span,
                if it.kind == SymbolKind::Unit { FoldKind::Unit } else { FoldKind::Code },
            )
        });
        let items = self.source().items().map(|item| {
            let span = item.place(item.span);
            self.fold(pinned(item).map_or(span, |it| it.cover(span)), FoldKind::Code)
        });
        let mut folds: Vec<_> =
            self.import_folds().into_iter().chain(symbols).chain(items).collect();
        folds.extend(self.comment_folds());
        folds.retain(|it| it.first_line < it.last_line);
        folds.sort_by_key(|it| (it.first_line, Reverse(it.last_line)));
        folds.dedup_by_key(|it| (it.first_line, it.last_line));
        folds
    }

    fn fold(&self, span: Span, kind: FoldKind) -> Fold {
        let [first_line, last_line] = [span.start, span.end].map(|it| self.document().line(it));
        Fold { first_line, last_line, kind }
    }

    fn import_folds(&self) -> Vec<Fold> {
        let imports = self.source().non_clauses().filter(|it| tilelp_engine::is_import(it));
        joined(imports.map(|it| self.fold(it.place(it.span), FoldKind::Imports)))
    }

    fn comment_folds(&self) -> Vec<Fold> {
        let (document, mut comments) = (self.document(), Vec::new());
        for (next, gap) in self.main_file().gaps(EVERYWHERE) {
            let before = next.checked_sub(1).map(|it| self.source().get(it));
            let start =
                before.and_then(pinned).map_or(gap.start, |it| it.end.clamp(gap.start, gap.end));
            let text = document.slice(Span::new(start, gap.end));
            if text.trim().contains(['\n', '\r']) {
                let found =
                    lexemes(&text).into_iter().filter(|it| it.class == LexemeClass::Comment);
                let found = found.map(|it| self.fold(it.span.shifted(start), FoldKind::Comment));
                // One that ends a line of code belongs to that line.
                comments
                    .extend(found.filter(|it| start == 0 || it.first_line > document.line(start)));
            }
        }
        joined(comments.into_iter())
    }
}

/// Joins the folds that follow one another with no line between.
fn joined(folds: impl Iterator<Item = Fold>) -> Vec<Fold> {
    let mut folds: Vec<_> = folds.collect();
    folds.dedup_by(|next, last| {
        let adjoins = next.first_line <= last.last_line + 1;
        last.last_line = if adjoins { next.last_line } else { last.last_line };
        adjoins
    });
    folds
}
