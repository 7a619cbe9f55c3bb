//! The occurrences of a variable. They are found word by word, so a syntax error hides none.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use tilelp_syntax::{ItemKind, LexemeClass, Located, Span, lexemes};

use crate::Snapshot;

/// A variable of a clause, a goal or a claim.
pub(crate) struct VariableUses {
    pub(crate) name: SmolStr,
    /// The occurrence at the cursor.
    pub(crate) touched: Span,
    /// In order, with those in a tile's claims and in pinned answers.
    pub(crate) uses: Vec<Span>,
    /// The names of the variables beside it.
    pub(crate) others: FxHashSet<SmolStr>,
    /// Where the clause, the goal or the claim starts.
    start: u32,
    /// The answers that are pinned under its goal.
    pub(crate) pinned: Option<Span>,
}

impl VariableUses {
    /// The first occurrence that is not in a tile's claims.
    pub(crate) fn first(&self) -> Span {
        self.uses.iter().copied().find(|it| it.start >= self.start).unwrap_or(self.touched)
    }
}

impl Snapshot {
    /// The variable that the cursor touches.
    pub(crate) fn variable_at(&self, offset: u32) -> Option<VariableUses> {
        let (mut all, start, pinned) = match self.equiv_annotation_at(offset) {
            Some(it) => (self.variables_in(it.claim), it.claim.start, None),
            None => {
                let near = self.source().items_around(Span::new(offset, offset));
                let answered =
                    near.filter(|&it| pinned(it).is_some_and(|it| it.touches(offset))).last();
                let item = answered.or_else(|| self.annotated_item_at(offset))?;
                (self.variables_of(item), item.offset, pinned(item))
            }
        };
        let (touched, name) = all.iter().find(|(span, _)| span.touches(offset))?.clone();
        let others =
            all.extract_if(.., |(span, it)| *it != name || name == "_" && *span != touched);
        let others = others.map(|(_, name)| name).collect();
        let uses = all.into_iter().map(|(span, _)| span).collect();
        Some(VariableUses { name, touched, uses, others, start, pinned })
    }

    fn variables_of(&self, item: Located<'_>) -> Vec<(Span, SmolStr)> {
        let span = item.place(item.span);
        let mut own = self.variables_in(span);
        // A commented goal may stand inside a clause.
        if self.source().items_around(span).any(|it| it.index > item.index && it.offset < span.end)
        {
            own.retain(|(it, _)| {
                self.source().item_at(it.start).is_none_or(|it| it.index == item.index)
            });
        }
        let claims = self.annotation_of(item).into_iter().flat_map(|it| &it.claims);
        let claimed = claims.flat_map(|it| self.variables_in(it.value));
        let answered = pinned(item).into_iter().flat_map(|it| self.variables_in(it));
        claimed.chain(own).chain(answered).collect()
    }

    fn variables_in(&self, span: Span) -> Vec<(Span, SmolStr)> {
        let text = without_pin_marks(&self.document().slice(span));
        let variables = lexemes(&text).into_iter().filter(|it| it.class == LexemeClass::Variable);
        variables.map(|it| (it.span.shifted(span.start), text[it.span.range()].into())).collect()
    }
}

/// Where the answers under a goal are.
pub(crate) fn pinned(item: Located<'_>) -> Option<Span> {
    let ItemKind::Goal(goal) = &item.kind else { return None };
    Some(item.place(goal.pinned.as_ref()?.span))
}

/// Pinned answers as code, with every byte in its place. Other text stays as it is.
pub(crate) fn without_pin_marks(text: &str) -> String {
    if text.starts_with("%@") { text.replace("%@", "  ") } else { text.into() }
}
