//! The page of a predicate's semantics.

use tilelp_engine::{Bound, predicate_of};
use tilelp_syntax::{Indicator, ItemKind, Located, Span};

use super::{Job, Page, View};
use crate::page::{Ink, Part, Piece};
use crate::{Listing, Style};

/// How often the user may double the bound.
const DOUBLINGS: usize = 5;

impl View {
    /// The page of these semantics, as it is printed.
    pub fn of_semantics(predicate: &Indicator, listings: &Result<[Listing; 4], String>) -> Self {
        let mut view = Self::still(Span::default());
        view.list(predicate, listings);
        view
    }

    /// For the call under the cursor if the file defines it, or else for the item's own predicate.
    pub(super) fn semantics(&mut self, job: Job<'_>, item: Located<'_>, offset: u32) -> Option<()> {
        let Job { snapshot, limits, cancellation } = job;
        let is_defined = |it: &Indicator| snapshot.program().clauses(it).next().is_some();
        let called = snapshot.call_at(item, offset).map(|call| call.predicate).filter(is_defined);
        let predicate = called.or_else(|| match &item.kind {
            ItemKind::Clause(clause) => predicate_of(clause),
            _ => {
                let calls = snapshot.calls(item).into_iter().map(|call| call.predicate);
                calls.min_by_key(|it| !is_defined(it))
            }
        })?;
        let listings =
            snapshot.semantics(&predicate, self.bound(), Style::Readable, limits, cancellation);
        self.list(&predicate, &listings);
        Some(())
    }

    fn list(&mut self, predicate: &Indicator, listings: &Result<[Listing; 4], String>) {
        self.entitle(&format!("The semantics of {predicate}"));
        let back = self.page_button("back", "Back", Page::Tile);
        let is_partial = listings.iter().flatten().any(|it| it.stopped.is_some());
        let further = self.further(is_partial);
        self.buttons(std::iter::once(back).chain(further));
        if let Err(why) = listings {
            self.say(Ink::Plain, format!("Unknown: {why}."));
        }
        for Listing { title, entries, stopped, .. } in listings.iter().flatten() {
            let mut lines: Vec<_> = entries.iter().map(|it| vec![Ink::Term.on(it)]).collect();
            lines.push(vec![match stopped {
                None if entries.is_empty() => Ink::Good.on("complete: it is empty"),
                None => Ink::Good.on("complete"),
                Some(why) => Ink::Faint.on(format!("… incomplete: {why}")),
            }]);
            self.parts.extend([Part::Heading((*title).into()), Part::Listing(lines)]);
        }
    }

    pub(super) fn bound(&self) -> Bound {
        let (mut bound, doublings) = (Bound::default(), self.state.doublings.min(DOUBLINGS));
        (bound.steps, bound.entries) = (bound.steps << doublings, bound.entries << doublings);
        bound
    }

    /// The button that doubles the bound, if that may tell more.
    pub(super) fn further(&mut self, is_partial: bool) -> Option<Piece> {
        (is_partial && self.state.doublings < DOUBLINGS)
            .then(|| self.button("further", "Look further", |state| state.doublings += 1))
    }
}
