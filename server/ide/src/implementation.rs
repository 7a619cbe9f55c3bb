//! Go to implementation: the clauses whose tiles can be pasted on a call.

use tilelp_engine::{Cancellation, Limits, Origin, derive_by_hand};
use tilelp_syntax::{ItemKind, Located};

use crate::{Place, Snapshot};

impl Snapshot {
    /// The heads that unify with the call at `offset`, as it is written. A closure or a
    /// nonterminal, whose arguments are not all written, has every head of its predicate, and so
    /// does a call of another file's.
    pub fn implementations(&self, offset: u32) -> Option<Vec<Place>> {
        let program = self.program();
        let call = self.call_at(self.source().item_at(offset)?, offset)?;
        let head = |item: Located<'_>| match &item.kind {
            ItemKind::Clause(clause) => Some(self.place(item, clause.head().span())),
            _ => None,
        };
        let all: Vec<_> = program.clauses(&call.predicate).filter_map(head).collect();
        let is_imported =
            program.clauses(&call.predicate).any(|it| it.index >= self.source().len());
        if all.is_empty() || is_imported || call.term.indicator().as_ref() != Some(&call.predicate)
        {
            return Some(all);
        }
        let (limits, never) = (Limits::default(), Cancellation::default());
        let start = derive_by_hand(program, call.term, &[], &limits, &never).ok()?;
        let candidates = start.candidates(program, 0, &limits, &never).ok()?;
        let fitting = candidates.iter().filter(|it| it.missing.is_none());
        let heads = fitting.filter_map(|it| match it.tile.origin {
            Origin::Clause(index) => head(self.source().get(index)),
            _ => None,
        });
        Some(heads.collect())
    }
}
