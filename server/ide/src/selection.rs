//! Ever larger selections around the cursor.

use tilelp_syntax::{LIST, Span, Subterm};

use crate::Snapshot;
use crate::variables::pinned;

/// The most terms that are given around one place.
const MOST_TERMS: usize = 50;

impl Snapshot {
    /// The name that the cursor touches, the terms around it, its item, and a goal with its answers.
    /// Each holds the one before.
    pub fn selections(&self, offset: u32) -> Vec<Span> {
        let (cursor, mut spans) = (Span::new(offset, offset), Vec::new());
        let passages = self.main_file().passages(cursor);
        if let Some(passage) = passages.filter(|it| it.place(it.term.root()).touches(offset)).last()
        {
            let inwards = std::iter::successors(Some(passage.term.root()), |outer| {
                outer.arguments().iter().rev().find(|&inner| passage.place(inner).touches(offset))
            });
            let terms: Vec<_> = inwards.collect();
            spans.extend(
                terms.last().and_then(|&it| passage.name_span(it)).filter(|it| it.touches(offset)),
            );
            let inner =
                terms.array_windows().rev().filter(|&&[outer, inner]| !continues(outer, inner));
            let outwards = inner.map(|&[_, inner]| inner).take(MOST_TERMS).chain([terms[0]]);
            spans.extend(outwards.map(|it| passage.place(it)));
        }
        if let Some(item) = self.source().item_at(offset) {
            let span = item.place(item.span);
            spans.extend([span].into_iter().chain(pinned(item).map(|it| it.cover(span))));
        }
        spans.dedup_by(|outer, inner| outer == inner || outer.cover(*inner) != *outer);
        spans
    }
}

/// Whether `inner` is only the rest of a list, a conjunction or a disjunction.
fn continues(outer: Subterm<'_>, inner: Subterm<'_>) -> bool {
    [LIST, ",", ";"].into_iter().any(|name| {
        outer.matches(name).is_some_and(|[_, rest]| rest.id() == inner.id())
            && inner.matches::<2>(name).is_some()
    })
}
