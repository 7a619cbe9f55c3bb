//! What a program's text mentions anywhere, as counts, so that an edit can add and subtract.

use rustc_hash::FxHashMap;
use tilelp_proofs::is_destructive;
use tilelp_syntax::{Indicator, Item, ItemKind, LIST, Shape, Subterm, Term};

use super::project::Loading;
use super::specifications::{read_indicator, specifications};
use crate::builtins::Builtin;

/// Something that running the text may do.
#[derive(Clone, Copy, Debug, Hash)]
pub(super) enum Deed {
    /// Assert a clause that is not written out.
    AssertAnything,
    /// Load a file other than by a plain directive.
    Load,
    /// Change a term in place.
    Destroy,
    /// Call a built-in that has state.
    UseState,
}

impl Deed {
    pub(super) const ALL: [Self; 4] =
        [Self::AssertAnything, Self::Load, Self::Destroy, Self::UseState];
}

#[derive(Clone, Default)]
pub(super) struct Census {
    /// The predicates that the text may create as it runs.
    asserted: FxHashMap<Indicator, isize>,
    deeds: [isize; Deed::ALL.len()],
}

impl Census {
    pub(super) fn may(&self, deed: Deed) -> bool {
        self.deeds[deed as usize] != 0
    }

    pub(super) fn asserts(&self, predicate: &Indicator) -> bool {
        self.asserted.contains_key(predicate)
    }

    pub(super) fn asserted(&self) -> impl Iterator<Item = &Indicator> {
        self.asserted.keys()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.asserted.is_empty() && !Deed::ALL.into_iter().any(|deed| self.may(deed))
    }

    /// Counts an item so many `times` more.
    pub(super) fn count(&mut self, item: &Item, times: isize) {
        self.note(Deed::Load, loads_unread(&item.kind), times);
        term_of(item).into_iter().flat_map(Term::nodes).for_each(|it| self.count_term(it, times));
    }

    fn count_term(&mut self, term: Subterm<'_>, times: isize) {
        let Some((name, arguments)) = term.callable() else { return };
        self.note(Deed::Destroy, is_destructive(name), times);
        self.note(Deed::UseState, is_stateful(name, arguments.len()), times);
        match (name, arguments.len()) {
            ("assert" | "asserta" | "assertz" | "retractall", 0) => {
                self.note(Deed::AssertAnything, true, times);
            }
            _ if let Some(head) = asserted_head(term) => {
                self.note(Deed::AssertAnything, matches!(head.shape(), Shape::Variable(_)), times);
                head.indicator().into_iter().for_each(|it| self.assert(it, times));
            }
            ("dynamic", 1) => {
                for declared in specifications(arguments.at(0)).map(read_indicator) {
                    self.note(Deed::AssertAnything, declared.is_none(), times);
                    declared.into_iter().for_each(|it| self.assert(it, times));
                }
            }
            _ => {}
        }
    }

    fn note(&mut self, deed: Deed, holds: bool, times: isize) {
        self.deeds[deed as usize] += isize::from(holds) * times;
    }

    fn assert(&mut self, predicate: Indicator, times: isize) {
        let count = self.asserted.remove(&predicate).unwrap_or(0) + times;
        self.asserted.extend((count != 0).then_some((predicate, count)));
    }
}

/// Whether a term of this name and arity may come to use state.
pub(super) fn is_stateful(name: &str, arity: usize) -> bool {
    Builtin::may_be_stateful(super::modules::written_name(name), arity)
}

/// The term of a clause, a directive or a goal.
pub(super) fn term_of(item: &Item) -> Option<&Term> {
    match &item.kind {
        ItemKind::Clause(clause) => Some(&clause.term),
        ItemKind::Directive(term) => Some(term),
        ItemKind::Goal(goal) => Some(&goal.term),
        _ => None,
    }
}

/// Linking follows only the directives that do nothing but load.
fn loads_unread(item: &ItemKind) -> bool {
    let is_load = |goal: Subterm<'_>| {
        goal.matches::<2>(LIST).is_none()
            && Loading::of(goal).is_some_and(|it| it.wanted().next().is_some())
            || goal.callable().is_some_and(|(name, _)| name.ends_with("_foreign_library"))
    };
    match item {
        ItemKind::Clause(clause) => clause.body().is_some_and(|it| it.descendants().any(is_load)),
        ItemKind::Directive(term) => {
            let mut others = term.root().operands(",").filter(|&it| Loading::of(it).is_none());
            others.any(|it| it.descendants().any(is_load))
        }
        ItemKind::Goal(goal) => {
            goal.term.nodes().any(is_load)
                || goal.term.root().operands(",").any(|it| it.matches::<2>(LIST).is_some())
        }
        _ => false,
    }
}

/// The head of the clause that a goal adds, or makes room for.
pub(super) fn asserted_head(goal: Subterm<'_>) -> Option<Subterm<'_>> {
    let ("assert" | "asserta" | "assertz" | "retractall", arguments) = goal.callable()? else {
        return None;
    };
    let unqualified = |it| Subterm::matches(it, ":").map_or(it, |[_, inner]| inner);
    let clause = unqualified(arguments.iter().next()?);
    Some(unqualified(clause.matches(":-").map_or(clause, |[head, _]| head)))
}
