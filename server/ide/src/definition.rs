//! Go to definition.

use tilelp_engine::predicate_of;
use tilelp_syntax::{Indicator, ItemKind, Located, Shape, Subterm};

use crate::{Place, Snapshot};

impl Snapshot {
    /// For a call, a head or `name/arity`, the predicate's first clause, or else its declaration.
    /// For a variable, its first occurrence.
    pub fn definition(&self, offset: u32) -> Option<Place> {
        let item = self.source().item_at(offset)?;
        let touched = touched(item, offset)?;
        if let Shape::Variable(variable) = touched.last()?.shape() {
            let is_it =
                |it: &Subterm<'_>| matches!(it.shape(), Shape::Variable(v) if v == variable);
            let first = touched[0].descendants().find(is_it)?;
            return Some(self.place(item, first.span()));
        }
        let predicate = match (self.call_at(item, offset), &item.kind) {
            (Some(call), _) => call.predicate,
            (None, ItemKind::Clause(clause)) if touched.last()?.id() == clause.head().id() => {
                predicate_of(clause)?
            }
            (None, _) => touched.iter().rev().find_map(|&it| indicator(it))?,
        };
        self.first_head(&predicate).or_else(|| self.declaration(&predicate))
    }

    pub(crate) fn first_head(&self, predicate: &Indicator) -> Option<Place> {
        let item = self.program().first_clause(predicate)?;
        let ItemKind::Clause(clause) = &item.kind else { return None };
        Some(self.place(item, clause.head().span()))
    }

    fn declaration(&self, predicate: &Indicator) -> Option<Place> {
        self.source().non_clauses().find_map(|item| {
            let ItemKind::Directive(term) = &item.kind else { return None };
            let mention = term.nodes().find(|&it| indicator(it).as_ref() == Some(predicate))?;
            Some(self.place(item, mention.span()))
        })
    }
}

/// The subterms of an item that the cursor touches, from the whole term inwards.
fn touched(item: Located<'_>, offset: u32) -> Option<Vec<Subterm<'_>>> {
    let offset = offset.checked_sub(item.offset)?;
    let term = match &item.item.kind {
        ItemKind::Clause(clause) => &clause.term,
        ItemKind::Goal(goal) => &goal.term,
        ItemKind::Directive(term) => term,
        _ => return None,
    };
    let inwards = std::iter::successors(Some(term.root()), |outer| {
        outer.arguments().iter().rev().find(|inner| inner.span().touches(offset))
    });
    Some(inwards.collect())
}

/// The predicate that `name/arity` or `name//arity` names.
pub(crate) fn indicator(term: Subterm<'_>) -> Option<Indicator> {
    let plain = term.matches("/").map(|parts| (parts, 0));
    let ([name, arity], hidden) = plain.or_else(|| Some((term.matches("//")?, 2)))?;
    match (name.shape(), arity.shape()) {
        (Shape::Atom(name), Shape::Integer(arity)) => {
            Some(Indicator::new(name, usize::try_from(arity).ok()? + hidden))
        }
        _ => None,
    }
}
